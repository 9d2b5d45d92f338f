// The form of the open calc and the title block: from the draft to the fields, and back.

import { calc, changed, idOf, isSchedule, job, requestFor, setIn } from "./draft.js";
import { all, copyOf, make, on, one, replace, reveal } from "./page.js";
import { settleUnit, showUnits, typedIn, valueOf } from "./quantities.js";
import { ask } from "./server.js";

export const FED = "from the table";

const form = one("#form");
const cellsIn = (holder) => all("[name]", holder);
const fieldOf = (element) => element.closest("[data-key]");
export const fieldNamed = (name) => one(`[data-field="${CSS.escape(name)}"]`);

let shown = null;
let asked = 0;

/** The form of another calc is emptied at once, so that nothing is typed into the wrong one. */
export async function showForm() {
  const [mine, each] = [++asked, calc()];
  if (shown !== each) form.replaceChildren();
  shown = each;
  showProject();
  if (!each) return form.append(make("p", { className: "faint" }, "This job has no calc yet."));
  const sent = JSON.stringify(requestFor());
  const reply = await ask("form", requestFor());
  if (mine !== asked) return;
  if (sent !== JSON.stringify(requestFor())) return showForm();
  if (reply.refused) {
    if (!form.children.length) form.append(copyOf("#bare-form"));
  } else {
    const isTyping = "isTyped" in document.activeElement.dataset;
    replace(form, reply.html);
    if (isTyping) typedIn(document.activeElement);
  }
  for (const input of all("[data-naming]", form)) input.value = each.values[input.dataset.naming] ?? "";
  all(".cells", form).forEach(numberRows);
  one("#calc-copy").hidden = isSchedule();
  one("#calc-id").placeholder = idOf(each);
  showExample();
  showErrors();
  showDefaults();
}

function showProject() {
  const project = job.draft.values.project ?? {};
  for (const input of all("[data-setting]")) {
    const value = String(project[input.dataset.setting] ?? "");
    if (input.value.trim() !== value) input.value = input.options ? value.toLowerCase() : value;
    if (input.selectedIndex < 0) input.selectedIndex = 0;
  }
}

export function showPane(name) {
  one("#project").hidden = name !== "project";
  form.hidden = name === "project";
  one("#rail").dispatchEvent(new Event("pane"));
}

function showExample() {
  const marked = calc().example;
  for (const field of all("[data-key]", form)) {
    field.classList.toggle("example", marked.includes(field.dataset.key));
  }
  one("#example-note")?.toggleAttribute("hidden", !marked.length);
}

function unmark(keys) {
  const each = calc();
  const had = each.example.length;
  each.example = each.example.filter((key) => !keys.includes(key));
  if (had && !each.example.length && each.values.title === "EXAMPLE") {
    one("#calc-title").value = each.values.title = "";
  }
  showExample();
}

let errors = [];
let defaults = {};

/** Each error stands at its field. That of one column of some rows stands under the rows. */
export function showErrors(found) {
  errors = found ?? errors;
  const twins = job.draft.calcs.filter((each) => calc() && idOf(each) === idOf(calc()));
  const own = twins.length > 1 ? [{ field: "id", text: "Another calc has this mark." }] : [];
  for (const field of all("#job [data-field]")) {
    const at = field.dataset.field;
    const here = [...own, ...errors].filter((each) => each.field === at || each.field.startsWith(`${at}.`));
    one(".wrong", field).textContent = [...new Set(here.map((each) => each.text))].join(" ");
    for (const input of all("input, select", field)) {
      input.ariaInvalid = here.length ? "true" : null;
      if (found) settleUnit(input, here.length > 0);
    }
    if (here.length) reveal(field);
  }
}

/** By the name of each input, what is taken for it while it is blank. */
export function showDefaults(found = defaults) {
  defaults = found;
  for (const input of cellsIn(form)) {
    const taken = defaults[input.name] ?? fieldOf(input).dataset.default;
    if (input.options) {
      const text = taken && taken !== FED ? `${taken} (default)` : taken;
      if (input.options[0].text !== text) input.options[0].text = text;
    } else {
      input.placeholder = taken || (input.list ? "Type to find" : "");
    }
  }
  showUnits(form);
}

export function goToField(name) {
  const field = fieldNamed(name) ?? fieldNamed(name.replace(/\.[^./]*$/, ""));
  const input = field && one("input, select, button", field);
  if (!input) return false;
  if (!name.startsWith("elsewhere/")) showPane(name.startsWith("project/") ? "project" : "form");
  reveal(input);
  input.focus();
  input.select?.();
  return true;
}

export function fillIn(name, typed) {
  const input = one(`[name="${CSS.escape(name)}"]`, form);
  input.value = typed;
  goToField(`inputs/${name}`);
  edited(input);
}

/** Blank rows at the end are no rows. A blank above them is an error, so that nothing slides. */
function givenBy(field) {
  if (field.dataset.form === "one") return valueOf(cellsIn(field)[0]);
  const rows = all(".row", field).map((row) => cellsIn(row).map(valueOf));
  while (rows.at(-1)?.every((value) => value === "")) rows.pop();
  if (field.dataset.form === "list" || !rows.length) return rows.flat();
  const names = cellsIn(one(".row", field)).map((input) => input.name.split(".").pop());
  const named = (value) => Object.fromEntries(names.map((name, at) => [name, value(at)]));
  if (field.dataset.form === "rows") return rows.map((row) => named((at) => row[at]));
  return named((at) => rows.map((row) => row[at]));
}

function commit(field) {
  const { key, others } = field.dataset;
  for (const other of JSON.parse(others)) setIn(calc().values, "inputs", other, "");
  setIn(calc().values, "inputs", key, givenBy(field));
  unmark([key]);
  changed();
}

function edited(input, event) {
  typedIn(input, event?.inputType?.startsWith("delete"));
  commit(fieldOf(input));
}

function numberRows(cells) {
  all(".row", cells).forEach((row, index) => {
    for (const input of cellsIn(row)) input.ariaLabel = `${input.name}, row ${index + 1}`;
    one("button", row).ariaLabel = `Remove row ${index + 1} of ${fieldOf(row).dataset.key}`;
  });
}

function addRow(cells) {
  const last = all(".row", cells).at(-1);
  const row = last.cloneNode(true);
  for (const input of cellsIn(row)) input.value = "";
  last.after(row);
  numberRows(cells);
  showUnits(row);
  cellsIn(row)[0].focus();
}

const ACTS = {
  "add-row": (button) => addRow(button.closest(".cells")),
  "drop-row"(button) {
    const [row, cells, field] = [button.closest(".row"), button.closest(".cells"), fieldOf(button)];
    if (all(".row", cells).length === 1) addRow(cells);
    cellsIn(row.nextElementSibling.matches(".row") ? row.nextElementSibling : row.previousElementSibling)[0].focus();
    row.remove();
    numberRows(cells);
    commit(field);
  },
  "drop-input"(button) {
    setIn(calc().values, "inputs", fieldOf(button).dataset.key, "");
    one("#calc-id").focus();
    changed("form");
  },
  adopt() {
    unmark(calc().example);
    one("#calc-title").focus();
    changed();
  },
};

on("#form", "click", "[data-act]", (button) => ACTS[button.dataset.act](button));
on("#form", "input", "[name]", edited);
on("#form", "keydown", ".row input", (input, event) => {
  const row = input.closest(".row");
  if (event.key !== "Enter" || !input.value) return;
  if (row.nextElementSibling.matches(".row")) cellsIn(row.nextElementSibling)[0].focus();
  else addRow(row.parentElement);
});
// A job from `clausework new` gives blanks. Passing through such a field takes its blank out.
on("#form", "focusout", "[name]", (input) => {
  const given = calc()?.values.inputs?.[fieldOf(input).dataset.key];
  if (shown === calc() && given?.length === 0) commit(fieldOf(input));
});
on("#form", "input", "[data-naming]", (input) => {
  calc().values[input.dataset.naming] = input.value.trim();
  showErrors();
  changed();
});
on("#form", "change", "[data-amendment]", () => {
  const ticked = all("[data-amendment]:checked", form).map((each) => each.value);
  const before = [calc().values.amendments].flat().filter((name) => ticked.includes(name));
  calc().values.amendments = [...new Set([...before, ...ticked])];
  if (!ticked.length) delete calc().values.amendments;
  changed("form");
});
on("#project", "input", "[data-setting]", (input) => {
  setIn(job.draft.values, "project", input.dataset.setting, input.value.trim());
  changed(input.dataset.setting === "units" ? "form" : "answer");
});
one("#inputs").addEventListener("submit", (event) => event.preventDefault());
