// Importing a catalog.
import { $, bodyOf, call, complain, list, waiting } from "./page.js";
import { forgetReading, readFirst } from "./reading.js";

const form = $("#import");
const picker = $("[type=file]", form);
const fail = (error) => {
  $("#reading .waiting")?.remove();
  $("#imported").replaceChildren();
  complain($("#problems"), error);
};

function clear() {
  for (const id of ["problems", "warnings", "imported"]) document.getElementById(id).replaceChildren();
}

async function install(entries) {
  waiting($("#imported"));
  try {
    const { done, warnings } = await call("catalog", bodyOf(entries));
    const page = new DOMParser().parseFromString(await (await fetch("catalogs")).text(), "text/html");
    $(".tiles").replaceWith($(".tiles", page));
    $("#imported").textContent = done;
    list($("#warnings"), warnings, "warnings");
  } catch (error) {
    fail(error);
  }
}

picker.addEventListener("change", () => {
  clear();
  forgetReading();
  $("[data-names]").textContent = picker.files[0]?.name ?? "";
  form.elements.name.placeholder = picker.files[0]?.name.replace(/\.[^.]*$/, "") ?? "";
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  clear();
  if (picker.files.length) readFirst([...new FormData(form)], install, clear, fail).catch(fail);
  else picker.click();
});
