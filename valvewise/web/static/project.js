// The pages of projects: their forms, the search of the tags, and the name under which changes are recorded.
import { $, $$, bodyOf, call, complain, stored, waiting } from "./page.js";
import { reload, setUpForm, tellWhatHappened } from "./forms.js";
import { forgetReading, readFirst } from "./reading.js";
import { setUpResult } from "./result.js";

const ticked = () => $$("[data-award]:checked").map((box) => box.dataset.award);

/** Files are shown as they were read, and wait there if something about them is in doubt. */
function readThenSend(form, body, send) {
  const failed = (error) => {
    forgetReading();
    complain($(".status", form), error);
  };
  $(".status", form).replaceChildren();
  readFirst([...body], (entries) => send(bodyOf(entries)), () => {}, failed).catch(failed);
}

for (const form of $$("[data-do]")) {
  setUpForm(form, (body, send) => {
    if (form.dataset.do === "document") for (const box of $$("#writing select")) body.set(box.name, box.value);
    if ($("[data-ticked]", form)) for (const tag of ticked()) body.append("tag", tag);
    if ($(".drop input", form)?.files.length) readThenSend(form, body, send);
    else send(body);
  });
}
for (const box of $$("[data-award]")) {
  box.addEventListener("change", () => {
    for (const button of $$("[data-ticked]")) button.textContent = ticked().length ? button.dataset.ticked : button.dataset.plain;
  });
}
for (const button of $$("[data-tick-all]")) {
  const boxes = $$("[type=checkbox]", button.closest("fieldset"));
  button.addEventListener("click", () => {
    const all = boxes.every((box) => box.checked);
    for (const box of boxes) box.checked = !all;
  });
}
for (const picker of $$(".drop input")) {
  picker.addEventListener("change", () => ($(".names", picker.parentElement).textContent = [...picker.files].map((file) => file.name).join(", ")));
}
for (const select of $$("select[data-go]")) select.addEventListener("change", () => (location.href = select.value));
$("#user")?.addEventListener("input", ({ target }) => {
  document.cookie = `valvewise_user=${encodeURIComponent(target.value.trim())}; path=/; max-age=31536000; samesite=lax`;
});

function setUpSieve(sieve) {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const rows = $$("#rows tr").map((row) => [row, plain(row.textContent), row.dataset.is.split(" ")]);
  const [search, chips, key] = [$("input", sieve), $$("[data-only]", sieve), `sieve.${new URLSearchParams(location.search).get("name")}`];
  // Coming back from a tag finds the list as it was left.
  const earlier = performance.getEntriesByType("navigation")[0]?.type === "back_forward" ? stored.get(key, {}) : {};
  let only = chips.some((chip) => chip.dataset.only === earlier.only) ? earlier.only : "";
  search.value = earlier.text ?? "";
  const sift = () => {
    const wanted = plain(search.value).split(/\s+/);
    for (const [row, text, kinds] of rows) row.hidden = (only && !kinds.includes(only)) || !wanted.every((word) => text.includes(word));
    for (const chip of chips) chip.setAttribute("aria-pressed", chip.dataset.only === only);
    $("#none").hidden = rows.some(([row]) => !row.hidden);
    stored.set(key, { only, text: search.value });
  };
  search.addEventListener("input", sift);
  for (const chip of chips) {
    chip.addEventListener("click", () => {
      only = chip.dataset.only;
      sift();
    });
  }
  sift();
}

async function recommend(place) {
  waiting(place);
  try {
    place.innerHTML = (await call("project/recommendation", bodyOf(Object.entries(place.dataset)))).html;
  } catch (error) {
    complain(place, error);
  }
}

if ($("#recommendation")) recommend($("#recommendation"));
addEventListener("pageshow", ({ persisted }) => persisted && reload($("[data-sent]"))); // what is stored may have changed
if ($("#sieve")) setUpSieve($("#sieve"));
setUpResult(document);
tellWhatHappened();
