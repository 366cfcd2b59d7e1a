// The forms that change a project. Each is sent as it stands; the page is then loaded again, and says what happened.
import { $, $$, complain, copyOf, element, events, list, progressText, saveEncoded, stored, words } from "./page.js";

/** For this tab and the next page only. */
const carried = {
  take(key) {
    try {
      const value = JSON.parse(sessionStorage.getItem(`valvewise.${key}`));
      sessionStorage.removeItem(`valvewise.${key}`);
      return value;
    } catch {
      return null;
    }
  },
  put(key, value) {
    try {
      sessionStorage.setItem(`valvewise.${key}`, JSON.stringify(value));
    } catch {
      return;
    }
  },
};

/** What tells a form from the others, whatever its version. */
const identity = (form) => JSON.stringify([form.dataset.do, ...$$("[type=hidden]:not([name=version])", form).map((box) => box.value)]);
const isTick = (box) => box.type === "checkbox";
/** A tag's tick starts with its version, which may have moved on. */
const keyOf = (box) => (isTick(box) ? `${box.name} ${box.name === "also" ? box.value.replace(/^\d+ /, "") : box.value}` : box.name);
const boxesOf = (form) => $$("input:not([type]), [type=checkbox], textarea, select", form);

function isEdited(box) {
  if (isTick(box)) return box.checked !== box.defaultChecked;
  return box.value !== (box.options ? ($("[selected]", box) ?? box.options[0]).value : box.defaultValue);
}

/** Load the page again. What has been typed in its forms is put back, but for the form that was `sent`. */
export function reload(sent) {
  const edits = (form) => boxesOf(form).filter(isEdited).map((box) => [keyOf(box), isTick(box) ? box.checked : box.value]);
  const drafts = $$("[data-do]").filter((form) => form !== sent).map((form) => ({ form: identity(form), values: edits(form) }));
  carried.put("drafts", drafts.filter(({ values }) => values.length));
  location.reload();
}

function putBack({ form: wanted, values }) {
  const keyed = (form) => new Map(boxesOf(form).map((box) => [keyOf(box), box]));
  const fits = (form) => identity(form) === wanted && values.every(([key, value]) => typeof value === "boolean" || keyed(form).has(key));
  const form = $$("[data-do]").find(fits);
  if (!form) return;
  for (const [key, value] of values) {
    const box = keyed(form).get(key);
    if (box) box[isTick(box) ? "checked" : "value"] = value;
  }
  for (let part = form.closest("details"); part; part = part.parentElement.closest("details")) part.open = true;
  const rank = form.closest(".valve")?.dataset.rank;
  if (rank) $(`[data-show="${rank}"]`).click();
}

function follow(answer, form) {
  // Someone who works down a list of points stays where they are.
  carried.put("told", { ...answer, stay: Boolean(form.closest(".points")) && !answer.warnings?.length });
  if (answer.go && new URL(answer.go, location).href !== location.href) location.href = answer.go;
  else reload(form);
}

/** Somebody else came first. */
function offerReload(status) {
  const again = element("button", { type: "button", textContent: words.reload });
  again.addEventListener("click", () => reload());
  status.append(again);
}

/** The action's answer. Meanwhile `status` counts the tags that have been worked. */
async function perform(form, body, status) {
  const [bar, count] = [element("progress"), element("span")];
  const line = element("div", { className: "progress" });
  line.append(bar, count);
  let last = null;
  for await (const { worked, total, answer } of events(`project/${form.dataset.do}`, body)) {
    last = answer;
    if (!(total > 1)) continue;
    if (!line.isConnected) status.replaceChildren(line);
    Object.assign(bar, { max: total, value: worked });
    count.textContent = progressText(worked, total);
  }
  return last;
}

/** What a form holds. A file that was edited after it was chosen is let go, so that it can be chosen again. */
export async function withCopies(form, submitter) {
  const body = new FormData();
  for (const [name, value] of [...new FormData(form, submitter)]) {
    try {
      body.append(name, value instanceof File ? await copyOf(value) : value);
    } catch (error) {
      form.elements[name].value = "";
      form.elements[name].dispatchEvent(new Event("change"));
      throw error;
    }
  }
  return body;
}

/** `prepare` is given what the form holds and the way to send it; `done` hears of the answer before the page is left. */
export function setUpForm(form, prepare = (body, send) => send(body), done = () => {}) {
  const status = $(".status", form);

  async function send(body) {
    form.setAttribute("aria-busy", true);
    status.textContent = words.working;
    try {
      let answer = await perform(form, body, status);
      if (answer.confirm) {
        body.set("version", answer.version);
        answer = confirm(answer.confirm) ? await perform(form, body, status) : null;
      }
      if (answer && !answer.content) {
        done(answer);
        form.dataset.sent = "";
        return follow(answer, form);
      }
      if (answer) saveEncoded(answer);
      list(status, answer?.warnings ?? [], "warnings");
    } catch (error) {
      complain(status, error, true);
      if (error.status === 409 && !form.closest(".keeping")) offerReload(status);
    }
    form.removeAttribute("aria-busy");
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const question = form.dataset.confirm ?? $("[data-confirm]:checked", form)?.dataset.confirm;
    if (form.hasAttribute("aria-busy") || (question && !confirm(question))) return;
    form.setAttribute("aria-busy", true);
    const body = await withCopies(form, event.submitter).catch((error) => complain(status, error));
    form.removeAttribute("aria-busy");
    if (body) prepare(body, send);
  });
  // The back button may bring the page back as it was left, in the middle of sending.
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    form.removeAttribute("aria-busy");
    status.replaceChildren();
  });
}

let projectNames = null;

/** Offer to save in a project, where the server keeps them for this user. `more` adds what is to be saved. */
export async function offerKeeping(form, more, done) {
  projectNames ??= fetch("project-names").then((response) => (response.ok ? response.json() : null), () => null);
  const names = await projectNames;
  if (!names) return;
  const box = form.elements.project;
  $("datalist", form).append(...names.map((name) => new Option(name)));
  box.value = stored.get("project", "");
  box.addEventListener("input", () => stored.set("project", box.value));
  const prepare = (body, send) => {
    more(body);
    send(body);
  };
  setUpForm(form, prepare, done);
  form.hidden = false;
}

/** Say what the last page did, and put back what it could not save. */
export function tellWhatHappened() {
  const told = carried.take("told") ?? {};
  for (const kind of ["notices", "warnings", "problems"]) if ($(`#${kind}`)) list($(`#${kind}`), told[kind] ?? [], kind);
  if (!told.stay && (told.notices?.length || told.warnings?.length)) {
    history.scrollRestoration = "manual";
    addEventListener("load", () => scrollTo(0, 0));
    addEventListener("pagehide", () => (history.scrollRestoration = "auto"));
  }
  for (const draft of carried.take("drafts") ?? []) putBack(draft);
}
