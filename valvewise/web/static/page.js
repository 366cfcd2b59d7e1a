// What every page shares: calls to the server, storage in the browser, and the language and units switches.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
export const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
export const words = document.body.dataset;
const EVENTS = "application/x-ndjson";

/** What went wrong, as lines that are ready to show. */
export class Refusal extends Error {
  constructor(lines) {
    super(lines.join("\n"));
    this.lines = lines;
  }

  static of({ errors }, status) {
    const placed = (error) => (error.file || error.place ? error.line : error.message);
    const named = (error) => (/[.[_]/.test(error.field) ? error.line : placed(error));
    return Object.assign(new Refusal(errors.map(placed)), { status, named: errors.map(named) });
  }
}

async function send(action, body, signal, Accept = "application/json") {
  const { lang, dataset } = document.documentElement;
  const json = !(body instanceof FormData);
  const response = await fetch(`ui/${action}?lang=${lang}&units=${dataset.units}`, {
    method: "POST",
    headers: json ? { Accept, "Content-Type": "application/json" } : { Accept },
    body: json ? JSON.stringify(body) : body,
    signal,
  });
  if (!response.ok) throw Refusal.of(await response.json(), response.status);
  return response;
}

export async function call(action, body) {
  return (await send(action, body)).json();
}

/** The events of a long job, as they come. A stream that breaks off is an error, never a shorter list. */
export async function* events(action, body, signal) {
  const response = await send(action, body, signal, EVENTS);
  if (!response.headers.get("Content-Type").startsWith(EVENTS)) return yield { answer: await response.json() };
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const lines = read.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.errors) throw Refusal.of(event, event.status);
      if (event.done) return;
      yield event;
    }
  }
  throw new Refusal([words.offline]);
}

export function list(place, lines, kind) {
  const items = lines.map((line) => element("li", { textContent: line }));
  const whole = element("ul", { className: kind });
  whole.append(...items);
  place.replaceChildren(...(items.length ? [whole] : []));
}

/** With `byField`, as under a form of many boxes, a line starts with the field that it is about. */
export function complain(place, error, byField = false) {
  list(place, error instanceof Refusal ? (byField && error.named) || error.lines : [words.offline], "problems");
}

export const progressText = (done, total) => words.progress.replace("%done", done).replace("%total", total);

export function waiting(place) {
  place.replaceChildren(element("p", { className: "waiting", textContent: words.working }));
}

/** Each tab has its own copy; a new tab starts from the last that was saved. Storage may be off or full. */
export const stored = {
  get(key, otherwise) {
    try {
      return JSON.parse(sessionStorage.getItem(`valvewise.${key}`) ?? localStorage.getItem(`valvewise.${key}`)) ?? otherwise;
    } catch {
      return otherwise;
    }
  },
  set(key, value) {
    for (const name of ["sessionStorage", "localStorage"]) {
      try {
        window[name].setItem(`valvewise.${key}`, JSON.stringify(value));
      } catch {
        continue;
      }
    }
  },
};

export function saveAs(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** A file that came in base64. It may be too large for an array of its characters. */
export function saveEncoded({ name, content }) {
  const text = atob(content);
  const bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  saveAs(name, bytes);
}

/** A copy, since the browser will not read a file again once it has been edited on disk. */
export async function copyOf(file) {
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Refusal([`${file.name}: ${words.unreadable}`]);
  }
}

export function bodyOf(entries) {
  const body = new FormData();
  for (const [name, value] of entries) body.append(name, value);
  return body;
}

export const withFile = (file) => bodyOf([["services", file]]);

export async function example(name) {
  const response = await fetch(`example?name=${encodeURIComponent(name)}`);
  if (!response.ok) throw new Refusal([`${name}: ${response.statusText}`]);
  return new File([await response.blob()], name);
}

// Changing the language or the units keeps the rest of the address.
for (const link of $$("[data-prefer]")) {
  link.addEventListener("click", () => {
    const address = new URL(location);
    for (const [name, value] of new URLSearchParams(link.getAttribute("href").split("#")[0].split("?")[1])) {
      address.searchParams.set(name, value);
    }
    link.href = address;
  });
}
// The server has remembered them by now; left in the address, they would undo a later choice on going back.
const here = new URL(location);
if (navigator.cookieEnabled && (here.searchParams.has("lang") || here.searchParams.has("units"))) {
  here.searchParams.delete("lang");
  here.searchParams.delete("units");
  history.replaceState(history.state, "", here);
}
