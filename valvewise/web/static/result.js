// A result on a page: its tabs, charts, "why not?" and downloads. On a project's page it is the stored one.
import { offerKeeping, withCopies } from "./forms.js";
import { $, $$, bodyOf, call, complain, events, list, progressText, saveAs, saveEncoded, stored, waiting, words } from "./page.js";

const CHART_DELAY = 500; // ms: a result that is about to be replaced needs no charts
const view = { tab: null, open: {} }; // kept while the result is replaced

/** Make a form of download buttons work. `files` gives the input as FormData. */
export function offerDownloads(form, files) {
  const heading = stored.get("heading", {});
  for (const box of $$("[data-heading]", form)) {
    box.value = heading[box.name] ?? box.value;
    box.addEventListener("input", () => stored.set("heading", { ...stored.get("heading", {}), [box.name]: box.value }));
  }
  let busy = false;
  form.addEventListener("submit", async (submitted) => {
    submitted.preventDefault();
    if (busy) return;
    busy = true;
    const status = $(".status", form);
    status.textContent = words.working;
    try {
      const body = files();
      const kind = submitted.submitter?.value ?? "pdf";
      const asked = kind === "form" ? { kind: "xlsx", own_form: true } : { kind, form: "" };
      const given = [...Object.entries(stored.get("heading", {})), ...(await withCopies(form)), ...Object.entries(asked)];
      for (const [name, value] of given) body.set(name, value);
      let total = 0;
      for await (const event of events("report", body)) {
        total = event.total ?? total;
        if (event.worked) status.textContent = event.worked < total ? progressText(event.worked, total) : words.writing;
        if (!event.name) continue;
        saveEncoded(event);
        list(status, event.warnings, "warnings");
      }
    } catch (error) {
      complain(status, error);
    }
    busy = false;
  });
}

function setUpTabs(result) {
  const tabs = $$("[role=tab]", result);
  const show = (chosen) => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      $(`#${tab.getAttribute("aria-controls")}`, result).hidden = tab !== chosen;
    }
  };
  tabs.forEach((tab, place) => {
    tab.addEventListener("click", () => {
      view.tab = tab.id;
      show(tab);
    });
    tab.addEventListener("keydown", (event) => {
      const next = { ArrowRight: (place + 1) % tabs.length, ArrowLeft: place - 1, Home: 0, End: -1 }[event.key];
      if (next === undefined) return;
      event.preventDefault();
      tabs.at(next).focus();
      tabs.at(next).click();
    });
  });
  show(tabs.find((tab) => tab.id === view.tab) ?? tabs[0]);
}

function setUpShortList(result, ask) {
  const valves = $$(".valve", result);
  const drawn = new Set();
  const draw = async (valve) => {
    if (drawn.has(valve) || valve.hidden || !valve.isConnected) return;
    drawn.add(valve);
    try {
      $(".charts", valve).innerHTML = (await ask("charts", { rank: Number(valve.dataset.rank) })).html;
    } catch (error) {
      drawn.delete(valve);
      complain($(".charts", valve), error);
    }
  };
  const buttons = $$("[data-show]", result);
  const picked = $(".picked", result);
  const show = (chosen, delay) => {
    for (const valve of valves) valve.hidden = valve !== chosen;
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.show === chosen.dataset.rank);
    setTimeout(draw, delay, chosen);
    if (!picked) return;
    picked.hidden = chosen === valves[0];
    $("[name=candidate]", picked).value = picked.hidden ? "" : chosen.dataset.id;
    $("strong", picked).textContent = $("h3", chosen)?.textContent;
  };
  for (const valve of valves) waiting($(".charts", valve));
  buttons.forEach((button, place) => button.addEventListener("click", () => show(valves[place], 0)));
  if (valves.length) show(valves[Math.max(0, buttons.findIndex((button) => $("[data-chosen]", button)))], CHART_DELAY);
}

function setUpWhyNot(form, ask) {
  const reply = $(".reply", form);
  let latest = 0;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const mine = ++latest;
    waiting(reply);
    try {
      const { html } = await ask("why-not", { candidate: form.candidate.value });
      if (mine === latest) reply.innerHTML = html;
    } catch (error) {
      if (mine === latest) complain(reply, error);
    }
  });
  for (const chip of $$("[data-ask]", form)) {
    chip.addEventListener("click", () => {
      form.candidate.value = chip.textContent;
      form.requestSubmit();
    });
  }
}

function setUpSaving(form, result) {
  const editing = result.closest(".sheet-page") && stored.get("editing", null);
  const more = (body) => {
    body.set("file", result.dataset.file);
    for (const own of $$(".picked input", result)) body.set(own.name, own.value);
    if (editing?.project === body.get("project") && editing.name === result.dataset.name) body.set("version", editing.version);
  };
  offerKeeping(form, more, () => stored.set("editing", null));
}

/** Bring to life the result that has just been put in a place, if there is one. */
export function setUpResult(place) {
  const result = $(".result", place);
  if (!result) return;
  const { file, name, job, project, tag, revision, version } = result.dataset;
  const ask = (action, given) => {
    if (project === undefined) return call(action, { file, job, ...given });
    return call(`project/${action}`, bodyOf(Object.entries({ project, tag, revision, ...given })));
  };
  for (const part of $$("[data-keep]", result)) {
    part.open = view.open[part.dataset.keep] ?? part.open;
    part.addEventListener("toggle", () => (view.open[part.dataset.keep] = part.open));
  }
  setUpTabs(result);
  setUpShortList(result, ask);
  for (const form of $$(".why-not", result)) setUpWhyNot(form, ask);
  if (project === undefined) {
    setUpSaving($(".keeping", result), result);
    offerDownloads($(".downloads", result), () => bodyOf(Object.entries({ services: new File([file], name), job })));
  }
  $("[data-save-service]", result).addEventListener("click", () => saveAs(name, file));
  $("[data-to-sheet]", result)?.addEventListener("click", () => {
    stored.set("editing", project === undefined ? null : { project, name, version });
    if (project !== undefined) stored.set("project", project);
    stored.set("handed", { file, name });
    location.href = "sheet";
  });
}
