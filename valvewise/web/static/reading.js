// The panel that shows how files were read. Choices are remembered for each layout, which the server tells by its headings.
import { $, $$, bodyOf, call, stored, waiting } from "./page.js";

const place = $("#reading");
let current = null;

/** The form's entries with the choices among them. What the form itself says wins. */
function withChoices(entries, choices) {
  const made = choices.flatMap(Object.entries).filter(([, value]) => value);
  const own = new Map(entries);
  const options = made.filter(([key]) => key[0] === "@" && !own.get(key.slice(1))).map(([key, value]) => [key.slice(1), value]);
  const lines = made.filter(([key]) => key[0] !== "@").map(([key, value]) => `${key}=${value}`);
  return [...entries, ...options, ["columns", [...lines, own.get("columns") ?? ""].join("\n")]];
}

export function forgetReading() {
  current = null;
  place.replaceChildren();
}

/** Show how the files are read. `go` is given the entries to work with: at once, unless a doubt is new to this browser. */
export async function readFirst(entries, go, onChange, onError) {
  const mine = (current = {});
  waiting(place);
  const first = await call("reading", bodyOf(entries));
  const keys = first.files.map((file) => `reading.${file.layout}`);
  const choices = keys.map((key) => stored.get(key, {}));
  const chosen = () => withChoices(entries, choices);

  function goOn() {
    for (const list of $$("[data-until-worked]", place)) list.remove();
    $("details", place).open = false;
    return go(chosen());
  }

  async function show(answer) {
    const asked = (mine.asked = {});
    answer ??= await call("reading", bodyOf(chosen()));
    if (current !== mine || mine.asked !== asked) return null;
    place.innerHTML = answer.html;
    const own = (select) => choices[select.closest("[data-file]").dataset.file];
    for (const [at, select] of $$("select", place).entries()) {
      select.value = own(select)[select.dataset.key] ?? new Map(entries).get(select.dataset.key.replace(/^@/, "")) ?? "";
      if (select.selectedIndex < 0) select.value = "";
      select.addEventListener("change", () => {
        own(select)[select.dataset.key] = select.value;
        onChange();
        show().then(() => $$("select", place)[at]?.focus(), onError);
      });
    }
    $("[data-go-on]", place)?.addEventListener("click", () => {
      for (const select of $$("select", place)) own(select)[select.dataset.key] ??= "";
      for (const [at, key] of keys.entries()) stored.set(key, choices[at]);
      goOn();
    });
    return answer;
  }

  const answer = await show(choices.some((own) => Object.values(own).some(Boolean)) ? null : first);
  if (!answer) return;
  if (answer.files.every((file, at) => file.doubts.every((key) => Object.hasOwn(choices[at], key)))) await goOn();
  else $("select", place).focus();
}
