// A force table: map its columns, run its rows, and open the working of a joint.

import { answer, clearAnswer, isShowing, showRefusal, showVerdict, showView, withdraw } from "./answer.js";
import { calc, changed, isSchedule, job, requestFor, setIn } from "./draft.js";
import { startJob } from "./files.js";
import { FED, showDefaults, showErrors } from "./form.js";
import { all, make, notify, notifyRefusal, on, one, replace } from "./page.js";
import { ask, follow, upload } from "./server.js";

const CARRIED = "*";
let running = null;
let results = null;
let joint = null;

const schedule = () => job.draft.values.schedule;

/** A job of single cases stays as it is: the table gets a new job, with a copy of the calc. */
export async function dropTable(file) {
  if (!calc()) return;
  const reply = await upload(file);
  if (reply.refused) return notifyRefusal("file", "The table was not read.", reply);
  const table = { token: reply.token, name: file.name };
  if (isSchedule()) {
    job.table = table;
    return changed();
  }
  const from = job.name;
  const values = { ...structuredClone(job.draft.values), schedule: {} };
  const stem = `${from.replace(/\.toml$/i, "")}-schedule`;
  await startJob(stem, { values, calcs: [structuredClone(calc())] }, { table, hasLeftovers: true });
  notify("schedule", `This is a new job for the table, with a copy of the calc. ${from} is as you left it.`);
}

export function leaveTable() {
  running?.abort();
  running = results = joint = null;
  for (const each of all("#show-joints, #joint-tag, #no-table, #progress")) each.hidden = true;
  for (const holder of all("#columns, #joints")) holder.replaceChildren();
}

export async function runTable() {
  const isInJoint = joint !== null && one("#shown").contains(document.activeElement);
  if (!running) showView(schedule().inputs ? "joints" : "mapping");
  running?.abort();
  const mine = (running = new AbortController());
  const request = { ...requestFor(), dropped: job.table ? [job.table.token] : [] };
  if (!isInJoint && !isShowing("mapping")) showJoints();
  results = null;
  withdraw();
  one("#no-table").hidden = Boolean(job.table);
  for (const input of all("[data-option]:not(:focus)")) input.value = schedule()[input.dataset.option] ?? "";
  if (!job.table) {
    for (const holder of all("#columns, #joints, #refusal")) holder.replaceChildren();
    showErrors([]);
    showFed(Object.keys(schedule().inputs ?? {}));
    return showVerdict({ look: "none", word: "NO RESULT", said: "It needs its table" });
  }
  const columns = await ask("columns", request);
  if (running !== mine) return;
  replace(one("#columns"), columns.html ?? "");
  showFed(all("#columns [data-part=input]").map((select) => select.value));
  if (columns.refused) one("#reading").open = true;
  one("#confirm-forces")?.toggleAttribute("hidden", !job.hasLeftovers);
  if (one("#columns [data-from-table], #confirm-forces:not([hidden])")) {
    showRefusal({ refused: "", fields: [] });
    one("#joints").replaceChildren();
    showJoints("mapping");
    return showVerdict({ look: "none", word: "NO RESULT", said: "Choose where some inputs come from" });
  }
  const reply = await follow("joints", request, mine.signal, (share) => {
    Object.assign(one("#progress"), { value: share, hidden: share === 1 });
    showVerdict({ look: "pending", word: "Working…", figure: `${Math.floor(share * 100)}%` });
  });
  if (running !== mine) return;
  one("#progress").hidden = true;
  replace(one("#joints"), reply.html ?? "");
  if (reply.refused && joint === null) showView("mapping");
  if (reply.refused) return showRefusal(reply);
  results = reply;
  one("#refusal").replaceChildren();
  showErrors([]);
  if (joint === null) showVerdict(reply.standing);
  else showJoint();
}

/** Its verdict must not be taken for that of the table. */
function showJoint() {
  const link = one(`#joint-${joint}`);
  if (!link) {
    showJoints();
    return showVerdict(results.standing);
  }
  const name = make("b", {}, `${one("b", link).textContent}, ${one("cite", link).textContent}`);
  one("#joint-tag").replaceChildren(name, `The whole table: ${results.standing.word}`);
  one("#joint-tag").hidden = one("#show-joints").hidden = false;
  answer({ run: results.run, joint });
}

const showFed = (names) => showDefaults(Object.fromEntries(names.map((name) => [name, FED])));

function showJoints(view = "joints") {
  joint = null;
  one("#joint-tag").hidden = one("#show-joints").hidden = true;
  showView(view);
}

/** An input that a column gives leaves the form, and comes back if the column stops giving it. */
function setAside(key) {
  const each = calc();
  if (key in (each.values.inputs ?? {}) && !each.example.includes(key)) job.aside[key] = each.values.inputs[key];
  setIn(each.values, "inputs", key, "");
  each.example = each.example.filter((other) => other !== key);
}

function unmap(key) {
  setIn(schedule(), "inputs", key, "");
  if (!(key in job.aside)) return;
  setIn(calc().values, "inputs", key, job.aside[key]);
  delete job.aside[key];
  job.hasLeftovers = true;
}

function remap(row) {
  const { heading, bare, key } = row.dataset;
  const [name, sign, unit] = ["input", "sign", "unit"].map((part) => one(`[data-part=${part}]`, row)?.value.trim());
  const carried = [schedule().carry ?? []].flat().filter((each) => each !== heading && each !== bare);
  if (key && key !== name) unmap(key);
  setIn(job.draft.values, "schedule", "carry", name === CARRIED ? [...carried, heading] : carried);
  if (name && name !== CARRIED) {
    const column = unit ? `${bare} [${unit}]` : heading;
    setAside(name);
    setIn(schedule(), "inputs", name, (sign ?? "{}").replace("{}", () => column));
  }
  changed("form");
}

on("#columns", "input", "[data-part]", (control) => remap(control.closest("tr")));
on("#columns", "change", "[data-list]", ({ dataset }) => {
  const ticked = all(`#columns [data-list=${dataset.list}]:checked`);
  setIn(job.draft.values, "schedule", dataset.list, ticked.flatMap((box) => JSON.parse(box.value)));
  changed();
});
on("#columns", "click", "[data-from-table]", (button) => {
  JSON.parse(button.dataset.fromTable).forEach(setAside);
  one("#shown").focus();
  changed("form");
});
on("#columns", "click", "#confirm-forces", () => {
  job.hasLeftovers = false;
  one("#shown").focus();
  changed();
});
on("#columns", "click", "[data-unmap]", (button) => {
  unmap(button.dataset.unmap);
  one("#shown").focus();
  changed("form");
});
on("#reading", "input", "[data-option]", (input) => {
  setIn(job.draft.values, "schedule", input.dataset.option, input.value.trim());
  changed();
});
on("#joints", "click", "[data-joint]", (link) => {
  if (!results) return;
  joint = Number(link.dataset.joint);
  clearAnswer();
  showView("summary");
  showJoint();
  one("#show-joints").focus();
});
one("#show-joints").onclick = () => {
  const link = one(`#joint-${joint}`);
  withdraw();
  clearAnswer();
  showJoints();
  if (results) showVerdict(results.standing);
  else runTable();
  link?.focus();
};
one("#table-file").onchange = ({ target }) => {
  if (target.files.length) dropTable(target.files[0]);
  target.value = "";
};
