// The job that is open, and the copy in the browser's storage that outlives a reload.

const PREFIX = `clausework:${document.body.dataset.store}:`;

/**
 * `name` is the file as it was opened, and `saved` its content then. `table` is the force table
 * that was dropped, and `aside` holds the values that its columns have replaced. `hasLeftovers` says
 * that the form's forces were typed for one case, and are not yet known to be meant for every row.
 */
const blank = () => ({ name: "", draft: null, saved: "", index: 0, table: null, aside: {}, hasLeftovers: false });
export const job = blank();
export const events = new EventTarget();

export const calc = () => job.draft?.calcs[job.index];
export const isSchedule = () => Boolean(job.draft && "schedule" in job.draft.values);
export const contentOf = ({ file, values, calcs }) => JSON.stringify([file, values, calcs]);
export const isEdited = () => Boolean(job.draft) && contentOf(job.draft) !== job.saved;

/** What the server needs for the answer to one calc. */
export const requestFor = (each = calc()) => ({ name: job.name, values: job.draft.values, calc: each.values });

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

function stored(act, otherwise) {
  try {
    return act() ?? otherwise;
  } catch {
    return otherwise;
  }
}

// Each tab keeps its own draft. The copy that outlives the tab is shared, and the last edit has it.
const inTab = (name) => stored(() => sessionStorage.getItem(PREFIX + name), null);
const shared = (name) => stored(() => localStorage.getItem(PREFIX + name), null);
let isKept = true;

addEventListener("beforeunload", (event) => {
  if (isEdited() && !(isKept && shared(job.name) === inTab(job.name))) event.preventDefault();
});

export function keep() {
  try {
    if (!isEdited()) forget(job.name);
    else for (const store of [sessionStorage, localStorage]) store.setItem(PREFIX + job.name, JSON.stringify(job));
    const { index, table, hasLeftovers } = job;
    sessionStorage.setItem(`place:${PREFIX}${job.name}`, JSON.stringify({ index, table, hasLeftovers }));
    isKept = true;
  } catch {
    isKept = false;
  }
}

/** A shared draft that is taken up becomes this tab's own. */
export function kept(name) {
  const text = inTab(name) ?? shared(name);
  if (text) stored(() => sessionStorage.setItem(PREFIX + name, text));
  return stored(() => JSON.parse(text), null);
}

export const placeIn = (name) => stored(() => JSON.parse(sessionStorage.getItem(`place:${PREFIX}${name}`)), {});

export function forget(name) {
  if (shared(name) === inTab(name)) stored(() => localStorage.removeItem(PREFIX + name));
  stored(() => sessionStorage.removeItem(PREFIX + name));
}

export function keptNames() {
  const keys = new Set(stored(() => [localStorage, sessionStorage].flatMap(Object.keys), []));
  return [...keys].filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

export function take(name, draft, rest = {}) {
  Object.assign(job, blank(), { name, draft }, rest);
  job.index = Math.max(0, Math.min(job.index, (draft?.calcs.length ?? 0) - 1));
}

export const idOf = (each) => String(each.values.id || `C${job.draft.calcs.indexOf(each) + 1}`);

export const hasTwins = () => new Set(job.draft.calcs.map(idOf)).size < job.draft.calcs.length;

/** The next mark in the series of this one that no calc has: J2 after J1. */
export function freeId(like = "C") {
  const taken = new Set(job.draft.calcs.map(idOf));
  const stem = like.replace(/\d+$/, "");
  let number = Number(like.slice(stem.length) || 1);
  while (taken.has(stem + number)) number += 1;
  return stem + number;
}
