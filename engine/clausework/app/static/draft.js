// The job that is open, and the copy in the browser's storage that outlives a reload.

const PREFIX = `clausework:${document.body.dataset.store}:`;

/**
 * `name` is the file as it was opened, and `saved` its content then. `table` is the force table
 * that was dropped, and `aside` holds the values that its columns have replaced.
 */
export const job = { name: "", draft: null, saved: "", index: 0, table: null, aside: {} };
export const events = new EventTarget();

export const calc = () => job.draft?.calcs[job.index];
export const isSchedule = () => Boolean(job.draft && "schedule" in job.draft.values);
export const contentOf = ({ file, values, calcs }) => JSON.stringify([file, values, calcs]);
export const isEdited = () => Boolean(job.draft) && contentOf(job.draft) !== job.saved;

/** What the server needs for the answer to one calc. */
export const requestFor = (each = calc()) => ({ values: job.draft.values, calc: each.values });

/** Set a key of one of the job's tables, or take it out if the value is blank. */
export function setIn(holder, table, key, value) {
  const isTable = holder[table]?.constructor === Object;
  if (value === "" || value?.length === 0) {
    if (isTable) delete holder[table][key];
  } else {
    holder[table] = { ...(isTable ? holder[table] : {}), [key]: value };
  }
}

/** Call this after any change. `needs` is "form" if the form must be made again. */
export function changed(needs = "answer") {
  keep();
  events.dispatchEvent(new CustomEvent("change", { detail: needs }));
}

let isKept = true;
addEventListener("beforeunload", (event) => !isKept && isEdited() && event.preventDefault());

export function keep() {
  try {
    if (isEdited()) localStorage.setItem(PREFIX + job.name, JSON.stringify(job));
    else localStorage.removeItem(PREFIX + job.name);
    sessionStorage.setItem(PREFIX + job.name, JSON.stringify({ index: job.index, table: job.table }));
    isKept = true;
  } catch {
    isKept = false;
  }
}

function stored(act, otherwise) {
  try {
    return act() ?? otherwise;
  } catch {
    return otherwise;
  }
}

export const kept = (name) => stored(() => JSON.parse(localStorage.getItem(PREFIX + name)), null);
export const placeIn = (name) => stored(() => JSON.parse(sessionStorage.getItem(PREFIX + name)), {});
export const forget = (name) => stored(() => localStorage.removeItem(PREFIX + name));

export function keptNames() {
  const keys = stored(() => Object.keys(localStorage), []);
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

export function take(name, draft, rest = {}) {
  Object.assign(job, { name, draft, saved: "", index: 0, table: null, aside: {} }, rest);
  job.index = Math.max(0, Math.min(job.index, (draft?.calcs.length ?? 0) - 1));
}

export const idOf = (each) => String(each.values.id || `C${job.draft.calcs.indexOf(each) + 1}`);

/** The next mark in the series of this one that no calc has: J2 after J1. */
export function freeId(like = "C") {
  const taken = new Set(job.draft.calcs.map(idOf));
  const stem = like.replace(/\d+$/, "");
  let number = Number(like.slice(stem.length) || 1);
  while (taken.has(stem + number)) number += 1;
  return stem + number;
}
