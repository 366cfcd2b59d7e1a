// The interview. The answers live here; the address says which question is shown, so back and reload just work.
import { $, $$, call, complain, saveAs, stored, withFile } from "./page.js";
import { setUpResult } from "./result.js";

const place = $("#step");
const problems = $("#problems");
let answers = stored.get("interview", {});
let shown = null;
let latest = 0;

function asked() {
  try {
    const key = decodeURIComponent(location.hash.slice(1));
    return key === "result" || key === "main" ? null : key || null;
  } catch {
    return null;
  }
}

/** Show a question or, with a reply to it, the next. `how` says what this does to the browser's history. */
async function go(at, how, reply = null, given = answers) {
  const mine = ++latest;
  place.setAttribute("aria-busy", true);
  try {
    const step = await call("interview", { answers: given, at, reply });
    if (mine !== latest) return;
    const moved = step.at !== shown?.at;
    shown = step;
    answers = step.answers;
    stored.set("interview", answers);
    if (reply !== null && moved) stored.set("typing", null);
    history[how === "push" && moved ? "pushState" : "replaceState"](null, "", `#${encodeURIComponent(step.at ?? "result")}`);
    problems.replaceChildren();
    place.innerHTML = step.html;
    setUp(moved);
  } catch (error) {
    if (mine === latest) complain(problems, error);
    $(".waiting", place)?.remove();
  }
  if (mine === latest) place.removeAttribute("aria-busy");
}

function setUp(moved) {
  for (const button of $$("[data-go]", place)) button.addEventListener("click", () => go(button.dataset.go, "push"));
  setUpResult(place);
  const form = $(".question", place);
  if (form) setUpQuestion(form);
  const first = $(".question :checked, .question [aria-invalid]", place) ?? $(".question input, [data-focus]", place);
  first.focus({ preventScroll: true });
  if (first.id === "reply" && moved) first.select();
  if (moved && place.getBoundingClientRect().top < 0) place.scrollIntoView();
}

function setUpQuestion(form) {
  const { key } = form.dataset;
  const box = $("#reply", form);
  const choices = $$("[name=choice]", form);
  const reply = (text) => place.hasAttribute("aria-busy") || go(key, "push", text);
  const typing = stored.get("typing", null);
  if (box && typing?.key === key) box.value = typing.text;
  box?.addEventListener("input", () => {
    stored.set("typing", { key, text: box.value });
    for (const choice of choices) choice.checked = false;
  });
  for (const choice of box ? choices : []) {
    choice.addEventListener("change", () => {
      box.value = "";
      stored.set("typing", null);
    });
  }
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    reply(box?.value.trim() || choices.filter((choice) => choice.checked).map((choice) => choice.value).join(", "));
  });
  $("[data-unknown]", form)?.addEventListener("click", () => reply(""));
  $("[data-all]", form)?.addEventListener("click", () => choices.forEach((choice) => (choice.checked = true)));
}

const sureToReplace = () => !Object.keys(answers).length || confirm($("#restart").dataset.confirm);

$("#save").addEventListener("click", () => shown && saveAs(shown.file_name, shown.file));
$("#restart").addEventListener("click", () => {
  if (!sureToReplace()) return;
  stored.set("typing", null);
  go(null, "push", null, {});
});
$("#open").addEventListener("change", async ({ target }) => {
  try {
    const opened = await call("interview-file", withFile(target.files[0]));
    if (sureToReplace()) await go(null, "push", null, opened.answers);
  } catch (error) {
    complain(problems, error);
  }
  target.value = "";
});
addEventListener("popstate", () => location.hash === "#main" || go(asked(), "replace"));
go(asked(), "replace");
