// The data sheet: the form is kept in the browser at every key, and the result follows it.
import { $, $$, call, complain, element, example, list, stored, withFile } from "./page.js";
import { setUpResult } from "./result.js";

const PAUSE = 350; // ms without a key before the result is asked for
const EMPTY = { values: {}, cases: [{}], other: "", job: "select" };
const form = $("#sheet");
const outcome = $("#outcome");
const rows = () => $$(".case", form);
const ownBoxes = () => $$("[name]", form).filter((box) => !box.closest(".case") && !["job", "other"].includes(box.name));
const otherKeys = $("textarea[name=other]", form);
let timer = null;
let busy = false;
let edits = 0;
let forms = [];

function valuesOf(boxes) {
  const values = {};
  for (const box of boxes.filter((box) => (box.type === "checkbox" ? box.checked : box.value))) {
    values[box.name] = box.name in values ? `${values[box.name]}, ${box.value}` : box.value;
  }
  return values;
}

function read() {
  const cases = rows().map((row) => valuesOf($$("[name]", row)));
  return { values: valuesOf(ownBoxes()), cases, other: otherKeys.value, job: form.job.value };
}

function fill(boxes, values) {
  for (const box of boxes) {
    const value = values[box.name] ?? "";
    if (box.type === "checkbox") box.checked = value.split(", ").includes(box.value);
    else box.value = value;
    if (value) box.closest("details")?.setAttribute("open", "");
  }
}

function addCase(values) {
  const row = $("#case").content.firstElementChild.cloneNode(true);
  fill($$("[name]", row), values);
  $(".remove", row).addEventListener("click", () => {
    keepForUndo();
    row.remove();
    if (!rows().length) addCase({});
    $("#add-case").focus();
    changed();
  });
  $("#cases").append(row);
  return row;
}

function write(sheet) {
  for (const part of $$("details", form)) part.open = false;
  fill(ownBoxes(), sheet.values);
  fill([otherKeys], sheet);
  form.job.value = sheet.job;
  $("#cases").replaceChildren();
  sheet.cases.forEach(addCase);
  changed(0);
}

function keepForUndo() {
  const sheet = read();
  if (!Object.keys(sheet.values).length && !sheet.cases.some((each) => Object.keys(each).length)) return;
  stored.set("previous-sheet", sheet);
  $("#undo").hidden = false;
}

function replace(sheet) {
  keepForUndo();
  write(sheet);
}

function boxOf(field) {
  const [, row, name] = field.match(/^cases\[(\d+)\]\.?(.*)$/) ?? [];
  if (row) return $$("[name]", rows()[row] ?? form).find((box) => box.name === (name || "flow"));
  const boxes = [...ownBoxes(), otherKeys];
  return boxes.find((box) => box.name === field) ?? boxes.find((box) => box.name.startsWith(`${field}.`));
}

/** An empty box is not marked: it is listed in place of the result, and the user may just not have reached it. */
function mark(problems) {
  for (const note of $$(".problems", form)) note.remove();
  for (const box of $$("[aria-invalid]", form)) ["aria-invalid", "aria-describedby"].forEach((name) => box.removeAttribute(name));
  problems.forEach(({ field, message }, place) => {
    const box = boxOf(field);
    if (!box?.value || box.type === "checkbox") return;
    const note = element("p", { className: "problems", id: `problem-${place}`, textContent: message });
    box.setAttribute("aria-invalid", true);
    box.setAttribute("aria-describedby", note.id);
    box.closest("details")?.setAttribute("open", "");
    box.closest(".fields, details").append(note);
  });
}

/** In grey, the value that the result took for each empty box. */
function showUsed(used) {
  for (const box of $$("input[name]:not([type]), select[name]", form)) {
    const value = used[box.closest(".case") ? `cases.${box.name}` : box.name];
    if (box.options) box.options[0].text = value ? `(${value})` : "–";
    else box.placeholder = value ?? "";
  }
}

/** One request at a time; an answer to a sheet that has changed since is dropped. */
async function update() {
  if (busy) return;
  busy = true;
  const mine = edits;
  try {
    const { html, problems, used } = await call("sheet", read());
    if (mine === edits) {
      outcome.innerHTML = html;
      setUpResult(outcome);
      mark(problems);
      showUsed(used);
      $("#verdict").textContent = $(".headline, h2:not([data-focus])", outcome).textContent;
    }
  } catch (error) {
    complain(outcome, error);
    showUsed({});
  }
  busy = false;
  if (mine !== edits) return update();
  outcome.removeAttribute("aria-busy");
  outcome.inert = false;
}

function changed(pause = PAUSE) {
  edits += 1;
  stored.set("sheet", read());
  outcome.setAttribute("aria-busy", true);
  outcome.inert = true; // a report of the old figures must not be downloaded
  clearTimeout(timer);
  timer = setTimeout(update, pause);
}

async function open(file) {
  try {
    const opened = await call("sheet-file", withFile(await file));
    forms = opened.forms;
    $("#problems").replaceChildren();
    list($("#warnings"), opened.warnings, "warnings");
    $("#services").replaceChildren(...forms.map((each, place) => new Option(each.values.tag, place)));
    $("#services").hidden = forms.length < 2;
    replace(forms[0]);
  } catch (error) {
    complain($("#problems"), error);
  }
}

form.addEventListener("input", ({ target }) => {
  if (target.name === "job" && target.value === "size") $("#valve").open = true;
  changed();
});
form.addEventListener("submit", (event) => event.preventDefault());
outcome.addEventListener("click", ({ target }) => {
  if (target.dataset.field === undefined) return;
  const box = boxOf(target.dataset.field) ?? otherKeys;
  box.closest("details")?.setAttribute("open", "");
  box.focus();
});
$("#add-case").addEventListener("click", () => {
  $("input", addCase({})).focus();
  changed();
});
$("#clear").addEventListener("click", () => replace(EMPTY));
$("#undo").addEventListener("click", () => replace(stored.get("previous-sheet", EMPTY)));
$("#services").addEventListener("change", ({ target }) => replace(forms[target.value]));
$("#examples").addEventListener("change", ({ target }) => target.value && open(example(`${target.value}.yaml`)));
$("#open").addEventListener("change", async ({ target }) => {
  await open(target.files[0]);
  target.value = "";
});

write(stored.get("sheet", EMPTY));
$("#undo").hidden = !stored.get("previous-sheet", null);
const handed = stored.get("handed", null);
const named = new URLSearchParams(location.search).get("example");
if (handed) {
  stored.set("handed", null);
  open(new File([handed.file], handed.name));
} else if (named) {
  history.replaceState(null, "", "sheet");
  open(example(`${named}.yaml`));
}
