// The list of a job's calcs, each with its verdict: choose, add, copy, reorder and remove them.

import { calc, changed, events, freeId, hasTwins, idOf, isSchedule, job, requestFor } from "./draft.js";
import { showPane } from "./form.js";
import { all, copyOf, notify, on, one } from "./page.js";
import { ask } from "./server.js";

/** By the request that gave it, so that none outlasts an edit. */
let verdicts = new Map();
let isAsking = false;
const keyOf = (each) => JSON.stringify(requestFor(each));

export function showRail() {
  const [list, calcs] = [one("#calcs"), job.draft?.calcs ?? []];
  while (list.children.length < calcs.length) list.append(copyOf("#calc-tab"));
  while (list.children.length > calcs.length) list.lastElementChild.remove();
  const isProject = !one("#project").hidden;
  const hasNoVerdicts = calcs.length > 0 && (isSchedule() || hasTwins());
  all("button", list).forEach((button, index) => {
    const each = calcs[index];
    const verdict = verdicts.get(keyOf(each)) ?? { look: "pending", word: "…" };
    one("b", button).textContent = idOf(each);
    one(".title", button).textContent = each.values.title || "";
    Object.assign(one(".badge", button), { className: `badge ${verdict.look}`, textContent: verdict.word });
    one(".badge", button).hidden = hasNoVerdicts;
    button.ariaCurrent = index === job.index && !isProject ? "true" : null;
  });
  one("#show-project").ariaCurrent = isProject ? "true" : null;
  one("#add").hidden = isSchedule() && calcs.length > 0;
}

async function askForTheOthers() {
  const lacksVerdict = (each) => each !== calc() && !verdicts.has(keyOf(each));
  if (isAsking) return;
  isAsking = true;
  for (let next; !isSchedule() && (next = job.draft?.calcs.find(lacksVerdict)); ) {
    const [known, key] = [verdicts, keyOf(next)];
    const reply = await ask("verdict", requestFor(next));
    known.set(key, reply.standing ?? { look: "none", word: "NO RESULT" });
    showRail();
  }
  isAsking = false;
}

function choose(index) {
  job.index = index;
  showPane("form");
  changed("form");
}

export function addCalc(each, like = "C") {
  fixMarks();
  each.values.id = freeId(like);
  const index = job.draft.calcs.length && job.index + 1;
  job.draft.calcs.splice(index, 0, each);
  choose(index);
}

/** A calc with no mark is known by its place, so it is given that mark before any calc moves. */
function fixMarks() {
  for (const each of job.draft.calcs) each.values.id ||= idOf(each);
}

function move(by) {
  const [calcs, to] = [job.draft.calcs, job.index + by];
  if (to < 0 || to >= calcs.length) return;
  calcs.splice(to, 0, ...calcs.splice(job.index, 1));
  choose(to);
}

const ACTS = {
  copy: () => addCalc(structuredClone(calc()), idOf(calc())),
  up: () => move(-1),
  down: () => move(1),
  remove() {
    const [{ draft, index }, id] = [job, idOf(calc())];
    const [removed] = draft.calcs.splice(index, 1);
    const undo = () => {
      draft.calcs.splice(index, 0, removed);
      choose(draft.calcs.indexOf(removed));
    };
    choose(Math.max(0, Math.min(index, draft.calcs.length - 1)));
    notify("removed", `${id} was removed.`, { Undo: undo });
  },
};

on("#form", "click", "[data-calc]", ({ dataset }) => {
  fixMarks();
  ACTS[dataset.calc]();
  if (["copy", "remove"].includes(dataset.calc)) (one("#calcs [aria-current]") ?? one("#add")).focus();
});
on("#calcs", "click", "button", (button) => choose(all("#calcs button").indexOf(button)));
one("#show-project").onclick = () => showPane("project");
one("#rail").addEventListener("pane", showRail);
one("#answer").addEventListener("verdict", ({ detail }) => {
  if (detail.look !== "pending" && calc() && !isSchedule() && !hasTwins()) {
    verdicts.set(keyOf(calc()), detail);
    askForTheOthers();
  }
  showRail();
});
events.addEventListener("rules", () => (verdicts = new Map()));
