// The answer beside the form. From an edit until its own answer comes, no verdict is shown.

import { calc, changed, requestFor, setIn } from "./draft.js";
import { fieldNamed, fillIn, goToField, showDefaults, showErrors } from "./form.js";
import { all, make, on, one, patch, replace, reveal } from "./page.js";
import { ask } from "./server.js";
import { relight } from "./sketch.js";

/** Milliseconds without an edit before slower work starts. */
const PAUSE = 300;

const pane = one("#answer");
let request = null;
let version = 0;
let isAsking = false;
let view = "summary";
let workingVersion = -1;

export function showVerdict({ look, word, figure = "", said = "" }) {
  pane.dataset.look = look;
  const parts = one("#verdict").children;
  [word, figure, said].forEach((text, at) => (parts[at].textContent = text));
  pane.dispatchEvent(new CustomEvent("verdict", { detail: { look, word } }));
}

/** Whatever is on its way is no longer wanted. */
export function withdraw() {
  version += 1;
  request = null;
  showVerdict({ look: "pending", word: "Working…" });
  one("#changes").inert = true;
  one("#working").classList.add("stale");
}

export function clearAnswer() {
  for (const holder of all("#refusal, #changes, #summary, #working")) holder.replaceChildren();
}

const isInForm = (field) => !/^(project|schedule)\b/.test(field) || fieldNamed(field);

export function showRefusal(reply) {
  const count = new Set(reply.fields.map((each) => each.field).filter(isInForm)).size;
  const said = count ? `${count} ${count > 1 ? "fields need" : "field needs"} attention` : "";
  showVerdict({ look: "none", word: "NO RESULT", said });
  for (const each of all("#summary .findings")) each.remove();
  for (const each of all("#working, #changes")) each.replaceChildren();
  one("#refusal").innerHTML = reply.refused;
  addBoxes(reply.fields);
  showErrors(reply.fields);
}

/** A place that the job gives for a check can be refused, and must then be within reach. */
function addBoxes(fields) {
  for (const [name, where] of Object.entries(calc()?.values.elsewhere ?? {})) {
    const field = `elsewhere/${name}`;
    if (!fields.some((each) => each.field === field) || document.getElementById(`where-${name}`)) continue;
    const input = make("input", { id: `where-${name}`, value: where });
    const label = make("label", { htmlFor: input.id }, `Where ${name} is checked`);
    const box = make("div", { className: "elsewhere" }, label, input, make("p", { className: "wrong" }));
    input.dataset.elsewhere = name;
    box.dataset.field = field;
    one("#refusal").append(box);
  }
}

/** One request is out at a time, and the reply to one that has been overtaken is dropped. */
export async function answer(next = requestFor()) {
  withdraw();
  request = next;
  if (isAsking) return;
  isAsking = true;
  let mine, reply;
  do {
    mine = version;
    reply = await ask("answer", request);
  } while (request && mine !== version);
  isAsking = false;
  if (!request) return;
  if (reply.refused) return showRefusal(reply);
  one("#refusal").replaceChildren();
  replace(one("#summary"), reply.html, patch);
  nameSymbols(one("#summary"));
  showVerdict(reply.standing);
  showErrors([]);
  if (!("joint" in request)) showDefaults(reply.defaults);
  relight();
  offerChanges(mine, reply.standing.look);
  if (view === "working") setTimeout(() => mine === version && fetchWorking(), PAUSE / 3);
}

/** A screen reader may pass over a link within a formula, or find no name for it. */
function nameSymbols(holder) {
  for (const link of all("mi > a", holder)) {
    link.ariaLabel = link.textContent;
    link.closest("math").setAttribute("role", "group");
  }
}

async function offerChanges(mine, look) {
  const holder = one("#changes");
  if (!["fail", "outside"].includes(look) || "joint" in request) return holder.replaceChildren();
  if (!holder.children.length) holder.append(make("p", { className: "waiting" }, "Looking for a change that passes…"));
  await new Promise((resolve) => setTimeout(resolve, PAUSE));
  const reply = mine === version && (await ask("least_changes", request));
  if (mine !== version) return;
  holder.innerHTML = reply.html ?? "";
  holder.inert = false;
}

async function fetchWorking() {
  const [mine, holder] = [version, one("#working")];
  if (workingVersion === mine || !request || ["pending", "none"].includes(pane.dataset.look)) return;
  const reply = await ask("working", { ...request, room: one("#shown").clientWidth / 16 - 6 });
  if (mine !== version || workingVersion === mine) return;
  workingVersion = mine;
  holder.innerHTML = reply.html ?? reply.refused;
  nameSymbols(holder);
  holder.classList.remove("stale");
}

export function showView(name) {
  if (name !== view) one("#shown").scrollTop = 0;
  view = name;
  const isOfTable = (each) => ["mapping", "joints"].includes(each);
  for (const button of all("[data-view]")) {
    one(`#${button.dataset.view}`).hidden = button.dataset.view !== name;
    button.ariaPressed = String(button.dataset.view === name);
    button.hidden = isOfTable(button.dataset.view) !== isOfTable(name);
  }
  one("#changes").hidden = name !== "summary";
  return name === "working" && fetchWorking();
}

export const isShowing = (name) => view === name;

/** A symbol leads to its step or, if it is an input, to its field. */
async function follow(anchor) {
  const isInput = !/^c1-\d/.test(anchor) && request && !("joint" in request);
  if (isInput && goToField(`inputs/${anchor.slice(3)}`)) return;
  await showView("working");
  const step = document.getElementById(anchor);
  if (!step) return;
  one("#working .sought")?.classList.remove("sought");
  step.classList.add("sought");
  step.tabIndex = -1;
  reveal(step);
  step.focus({ preventScroll: true });
  step.scrollIntoView({ block: step.offsetHeight > innerHeight / 2 ? "start" : "center" });
}

on("#views", "click", "[data-view]", (button) => showView(button.dataset.view));
on("body", "click", "#shown a, .problems a", (link, event) => {
  event.preventDefault();
  if (link.dataset.goesTo) goToField(link.dataset.goesTo);
  else if (link.hash) follow(decodeURIComponent(link.hash.slice(1)));
});
on("#changes", "click", "[data-input]", ({ dataset }) => fillIn(dataset.input, dataset.typed));
on("#shown", "input", "[data-elsewhere]", (input) => {
  setIn(calc().values, "elsewhere", input.dataset.elsewhere, input.value.trim());
  if (!Object.keys(calc().values.elsewhere ?? {}).length) delete calc().values.elsewhere;
  changed();
});
