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

/** Show a question's screen or, with the replies to it, the next. `how` says what this does to the browser's history. */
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
    if (reply !== null) stored.set("typing", null);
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
  const first = $(".question [aria-invalid]", place) ?? $(".question :is(input:not([data-field=name]), select), [data-focus]", place);
  first.focus({ preventScroll: !first.ariaInvalid });
  if (moved && place.getBoundingClientRect().top < 0) place.scrollIntoView();
}

/** By box; an empty one is "I don't know". */
function replies(form) {
  const found = {};
  for (const box of $$("[name]", form)) {
    const value = ["radio", "checkbox"].includes(box.type) && !box.checked ? "" : box.value.trim();
    found[box.name] = [found[box.name], value].filter(Boolean).join(", ");
  }
  return found;
}

function setUpQuestion(form) {
  const { key } = form.dataset;
  const typing = stored.get("typing", null);
  for (const box of typing?.key === key && typing.boxes ? $$("[name]", form) : []) {
    const text = typing.boxes[box.name];
    if (text === undefined) continue;
    if (box.type === "checkbox") box.checked = text.split(", ").includes(box.value);
    else if (box.type === "radio") box.checked = text === box.value;
    else box.value = text;
    if (text) box.closest("tr")?.removeAttribute("hidden");
  }
  if (form.dataset.kind === "cases") setUpTable(form);
  form.addEventListener("input", () => stored.set("typing", { key, boxes: replies(form) }));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!place.hasAttribute("aria-busy")) go(key, "push", replies(form));
  });
}

const FIGURE = /^([-+]?[\d.,][\d.,\s]*)(.*)$/;
const USUAL_NAMES = { 1: ["normal"], 2: ["min", "max"], 3: ["min", "normal", "max"] };
const kindOf = (box) => box.dataset.field.replace(/^p[12]$/, "pressure");
const unitOf = (box) => box.value.trim().match(FIGURE)?.[2];

/** A grey value is the one that an empty cell will take, and a bare number is given the unit before it. */
function setUpTable(form) {
  const cells = $$("[data-field]:not([data-field=name])", form);
  const cell = (row, field) => $(`[data-field=${field}]`, row);
  const showDefaults = () => {
    for (const box of $$("[data-field]", form)) box.placeholder = "";
    const rows = $$("tbody tr", form).filter((row) => cells.some((box) => row.contains(box) && box.value.trim()));
    const size = (row) => parseFloat(cell(row, "flow").value.replace(/\s/g, "").replace(",", "."));
    const units = new Set(rows.map((row) => unitOf(cell(row, "flow"))).filter(Boolean));
    const ranked = units.size > 1 || rows.map(size).some(isNaN) ? rows : [...rows].sort((one, other) => size(one) - size(other));
    rows.forEach((row, place) => {
      cell(row, "name").placeholder = USUAL_NAMES[rows.length]?.[ranked.indexOf(row)] ?? place + 1;
      for (const field of place ? ["p1", "p2", "temperature"] : []) {
        const above = cell(rows[place - 1], field);
        cell(row, field).placeholder = above.value.trim() || above.placeholder;
      }
    });
  };
  for (const box of cells) {
    box.addEventListener("change", () => {
      const before = cells.slice(0, cells.indexOf(box)).findLast((other) => kindOf(other) === kindOf(box) && unitOf(other));
      if (before && unitOf(box) === "") box.value = `${box.value.trim()} ${unitOf(before)}`;
      showDefaults();
    });
  }
  form.addEventListener("input", showDefaults);
  $("[data-add]", form).addEventListener("click", ({ target }) => {
    const row = $("tr[hidden]", form);
    row?.removeAttribute("hidden");
    if (row) cell(row, "flow").focus();
    target.hidden = !$("tr[hidden]", form);
  });
  showDefaults();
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
