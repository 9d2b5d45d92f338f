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
  ghost.replaceChildren(make("span", {}, isBlank ? "" : `${input.value.trimEnd()} `), input.dataset.unit);
  ghost.hidden = !isBlank && !lacksUnit(input);
}

function complete(input) {
  if (lacksUnit(input)) input.value = valueOf(input);
  showUnit(input);
}

on("#inputs", "focusin", "[data-unit]", (input) => {
  const unit = input.value.trim().match(WITH_UNIT)?.[1];
  if (unit && input.dataset.unit && !input.hasAttribute("aria-invalid")) input.dataset.unit = unit;
});
on("#inputs", "focusout", "[data-unit]", complete);
on("#inputs", "keydown", "[data-unit]", (input, event) => event.key === "Enter" && complete(input));

export function typedIn(input) {
  if (!("unit" in input.dataset)) return;
  input.dataset.isTyped = "";
  showUnit(input);
}
