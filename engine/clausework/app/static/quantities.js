// A number that is typed without a unit is shown, and taken, with the unit that stands in its field.

import { all, make, on } from "./page.js";

const DIGIT = String.raw`\d¼-¾⅐-⅞`;
const NUMBER = String.raw`[-+−]?[-\s.,/${DIGIT}]*[${DIGIT}][.,]?(?:[eE][-+]?\d+)?`;
const BARE = new RegExp(`^${NUMBER}$`);
const WITH_UNIT = new RegExp(String.raw`^${NUMBER}\s*([\p{L}°%"]\S*(?: \p{L}+)?)$`, "u");

/** A bare number that came from the file is left so, for the designer to give its unit. */
const lacksUnit = (input) =>
  input.dataset.unit && "isTyped" in input.dataset && BARE.test(input.value.trim());

/** What a field gives to the job. */
export function valueOf(input) {
  const text = input.value.trim();
  if (lacksUnit(input)) return `${text} ${input.dataset.unit}`;
  const isPlain = input.dataset.unit === "" && /^-?(0|[1-9]\d{0,8})(\.\d{0,5}[1-9])?$/.test(text);
  return isPlain ? Number(text) : text;
}

export function showUnits(within) {
  all("[data-unit]", within).forEach(showUnit);
}

function showUnit(input) {
  const ghost = input.nextElementSibling;
  const isBlank = !input.value && !input.placeholder;
  ghost.classList.toggle("waiting-for-number", isBlank);
  const room = isBlank ? "" : `${input.value.trimEnd()} `;
  // Whatever is written is laid out again, and this is done for every field at every answer.
  if (ghost.textContent !== room + input.dataset.unit || !ghost.children.length) {
    ghost.replaceChildren(make("span", {}, room), input.dataset.unit);
  }
  ghost.hidden = !isBlank && !lacksUnit(input);
}

function learnUnit(input) {
  const unit = input.value.trim().match(WITH_UNIT)?.[1];
  if (!unit || !input.dataset.unit) return;
  input.dataset.soundUnit ??= input.dataset.unit;
  input.dataset.unit = unit;
}

/** A unit that came with a value that was refused is not kept. */
export function settleUnit(input, isRefused) {
  if (!input.dataset.soundUnit) return;
  if (isRefused && WITH_UNIT.test(input.value.trim())) input.dataset.unit = input.dataset.soundUnit;
  delete input.dataset.soundUnit;
}

function complete(input) {
  if (lacksUnit(input)) input.value = valueOf(input);
  else if (!input.ariaInvalid) learnUnit(input);
  showUnit(input);
}

on("#inputs", "focusout", "[data-unit]", complete);
on("#inputs", "keydown", "[data-unit]", (input, event) => event.key === "Enter" && complete(input));

/** Rubbing out `20 mm` passes through `20 m`, so only what is put in can change the unit. */
export function typedIn(input, isRubbedOut = false) {
  if (!("unit" in input.dataset)) return;
  if (!isRubbedOut) learnUnit(input);
  input.dataset.isTyped = "";
  showUnit(input);
}
