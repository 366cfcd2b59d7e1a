// The pages that work files: a valve list, or a review. The files are kept in the browser, so a reload works them again.
import { $, $$, bodyOf, call, complain, copyOf, element, events, example, list, progressText, waiting, words } from "./page.js";
import { offerKeeping } from "./forms.js";
import { forgetReading, readFirst } from "./reading.js";
import { offerDownloads, setUpResult } from "./result.js";

const form = $("#files");
const pickers = $$("[type=file]", form);
const outcome = $("#outcome");
const progress = $("#progress");
let files = {};
let worked = null; // the entries that the results on the page came from
let running = null;

/** Read this page's files from IndexedDB or, given some, write them. Without storage the page works all the same. */
function kept(value) {
  return new Promise((resolve) => {
    const opening = indexedDB.open("valvewise", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = () => resolve(null);
    opening.onsuccess = () => {
      const store = opening.result.transaction("files", "readwrite").objectStore("files");
      const request = value === undefined ? store.get(location.pathname) : store.put(value, location.pathname);
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => resolve(null);
    };
  }).catch(() => null);
}

const options = () => [...new FormData(form)].filter(([, value]) => typeof value === "string");
const ready = () => pickers.every((picker) => files[picker.name]?.length);

function showNames() {
  for (const place of $$("[data-names]")) place.textContent = (files[place.dataset.names] ?? []).map((file) => file.name).join(", ");
}

function clearResults() {
  running?.abort();
  outcome.hidden = true;
  for (const id of ["rows", "counts", "problems", "warnings", "detail"]) document.getElementById(id)?.replaceChildren();
}

function summarize() {
  const groups = new Map();
  for (const mark of $$("#rows [data-count]")) groups.set(mark.textContent, [...(groups.get(mark.textContent) ?? []), mark]);
  const total = ([text, marks]) => element("span", { className: marks[0].className, textContent: `${text}: ${marks.length}` });
  $("#counts").replaceChildren(...[...groups].map(total));
}

async function work() {
  clearResults();
  showNames();
  kept({ files, options: options() });
  forgetReading();
  if (!ready()) return;
  const entries = [...options(), ...Object.entries(files).flatMap(([name, own]) => own.map((file) => [name, file]))];
  const fail = (error) => {
    forgetReading();
    complain($("#problems"), error);
  };
  await readFirst(entries, run, clearResults, fail).catch(fail);
}

async function run(entries) {
  clearResults();
  const mine = (running = new AbortController());
  worked = entries;
  const bar = $("progress", progress);
  bar.removeAttribute("value");
  $("span", progress).textContent = words.working;
  progress.hidden = false;
  try {
    for await (const event of events("list", bodyOf(worked), mine.signal)) {
      if (mine.signal.aborted) break;
      if (event.total) {
        Object.assign(bar, { max: event.total, value: 0 });
        list($("#warnings"), event.warnings, "warnings");
      }
      if (event.worked) bar.value = event.worked;
      if (event.html) {
        outcome.hidden = false;
        $("#rows").insertAdjacentHTML("beforeend", event.html);
      }
      if (event.vendors) $("#vendors").replaceChildren(...event.vendors.map((vendor) => new Option(vendor, vendor)));
      $("span", progress).textContent = progressText(bar.value, bar.max);
    }
    if (!mine.signal.aborted) $("h2", outcome).focus();
  } catch (error) {
    if (!mine.signal.aborted) complain($("#problems"), error);
  }
  if (running !== mine) return;
  progress.hidden = true;
  summarize();
  if (!outcome.hidden && bar.value < bar.max) $("#counts").prepend(`(${progressText(bar.value, bar.max)})`);
}

async function take(names, sources) {
  try {
    for (const [place, name] of names.entries()) files[name] = await Promise.all(sources[place]);
    await work();
  } catch (error) {
    complain($("#problems"), error);
  }
}

for (const picker of pickers) {
  picker.addEventListener("change", () => {
    const copies = [...picker.files].map(copyOf);
    picker.value = ""; // so that the same file can be chosen again after a correction
    if (copies.length) take([picker.name], [copies]);
  });
}
$("[data-examples]").addEventListener("click", ({ target }) => {
  take(pickers.map((picker) => picker.name), target.dataset.examples.split(" ").map((name) => [example(name)]));
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (ready()) work();
  else pickers.find((picker) => !files[picker.name]?.length).click();
});
$("#forget").addEventListener("click", () => {
  files = {};
  form.reset();
  work();
});
$("#stop").addEventListener("click", () => running.abort());
$("#rows").addEventListener("click", async ({ target }) => {
  if (!target.dataset.open) return;
  const detail = $("#detail");
  waiting(detail);
  try {
    detail.innerHTML = (await call("result", { file: target.dataset.open, job: bodyOf(worked).get("job") })).html;
    setUpResult(detail);
    $("[data-focus]", detail).focus({ preventScroll: true });
  } catch (error) {
    complain(detail, error);
  }
  detail.scrollIntoView();
});
for (const downloads of $$(".downloads")) offerDownloads(downloads, () => bodyOf(worked));
for (const keeping of $$(".keeping")) offerKeeping(keeping, (body) => worked.forEach((entry) => body.append(...entry)));

const earlier = await kept();
if (earlier && !Object.keys(files).length) {
  files = earlier.files;
  for (const [name, value] of earlier.options) form.elements[name].value = value;
  work();
}
