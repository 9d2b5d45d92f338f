// Light the dimension of the field that is under the pointer or has the caret, and the reverse.

import { goToField } from "./form.js";
import { all, on, one } from "./page.js";

let pointed = null;

function nameAt(element) {
  const field = element?.closest?.("#form [data-key]")?.dataset.field.replace("inputs/", "");
  return field ?? element?.closest?.(".sketch [data-name]")?.dataset.name ?? null;
}

export function relight() {
  const name = pointed ?? nameAt(document.activeElement);
  for (const each of all(".sketch [data-name], #form [data-key]")) {
    each.classList.toggle("lit", nameAt(each).split(".")[0] === name);
  }
}

function point(name) {
  pointed = name;
  relight();
}

one("#job").addEventListener("pointermove", ({ target }) => {
  if (nameAt(target) !== pointed) point(nameAt(target));
});
for (const type of ["pointerleave", "focusin", "input"]) one("#job").addEventListener(type, () => point(null));
on("#summary", "click", "[data-name]", (drawn) => goToField(`inputs/${drawn.dataset.name}`));
