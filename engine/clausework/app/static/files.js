// Open, start, save and download jobs, and follow changes to them on disk.

import { changed, contentOf, events, forget, idOf, isEdited, job, keep } from "./draft.js";
import { kept, keptNames, placeIn, take } from "./draft.js";
import { dismiss, notify, notifyRefusal, on, one, question } from "./page.js";
import { ask, download } from "./server.js";

export const addressOf = (name) => `#job=${encodeURIComponent(name)}`;

export async function openJob(name) {
  const unsaved = kept(name);
  if (!unsaved) return reread(name);
  take(name, unsaved.draft, unsaved);
  notify("restored", "These are your unsaved changes.", { "Discard them": discard });
  opened();
}

async function reread(name) {
  const reply = await ask("open", { name });
  if (location.hash !== addressOf(name)) return;
  take(name, reply.draft ?? null, { ...placeIn(name), saved: reply.draft && contentOf(reply.draft) });
  dismiss("disk");
  if (reply.refused) notifyRefusal("disk", `${name} cannot be opened.`, reply);
  opened();
}

function opened() {
  one("#file").value = job.draft?.file ?? job.name;
  events.dispatchEvent(new CustomEvent("change", { detail: "form" }));
}

async function discard() {
  const choice = await question(`Throw away the changes to ${job.name}?`, ["Keep them", "Throw away"]);
  if (choice !== "Throw away") return;
  forget(job.name);
  if (job.draft.digest) return reread(job.name);
  take("", null);
  location.hash = "#home";
}

/** Open a draft that has no file yet, under a name that no job has. */
export async function startJob(stem, draft, rest = {}) {
  const { names = [] } = await ask("jobs");
  const taken = new Set([...names, ...keptNames()].map((each) => each.toLowerCase()));
  let file = `${stem}.toml`;
  for (let count = 2; taken.has(file.toLowerCase()); count += 1) file = `${stem}-${count}.toml`;
  take(file, { values: {}, head: "", tail: "", ...draft, file, digest: "" }, rest);
  keep();
  history.pushState(null, "", addressOf(file));
  dispatchEvent(new HashChangeEvent("hashchange"));
  opened();
}

let saves = 0;
let isSaving = false;

async function save() {
  if (!job.draft || isSaving) return;
  const draft = job.draft;
  const [from, file] = [job.name, draft.file];
  if (file !== from && keptNames().includes(file)) {
    return notify("file", `Nothing was written. ${file} has unsaved changes of its own, so give this job another name.`);
  }
  const sent = { ...structuredClone(draft), digest: file === from ? draft.digest : "" };
  isSaving = true;
  saves += 1;
  let reply = await ask("save", { draft: sent });
  while (reply.changed) {
    const cause = sent.digest ? "has changed on disk since you opened it" : "exists already";
    const text = `${file} ${cause}. To keep both, cancel and give this job another name.`;
    if ((await question(text, ["Cancel", "Replace the file"])) !== "Replace the file") break;
    reply = await ask("save", { draft: { ...sent, digest: reply.changed } });
  }
  isSaving = false;
  if (reply.refused) notifyRefusal("file", "Nothing was written.", reply);
  if (!reply.digest) return;
  forget(from);
  if (job.draft !== draft) return;
  for (const topic of ["file", "disk", "restored"]) dismiss(topic);
  draft.digest = reply.digest;
  Object.assign(job, { name: file, saved: contentOf(sent) });
  if (location.hash === addressOf(from)) history.replaceState(null, "", addressOf(file));
  changed("nothing");
}

async function fetchReport(button) {
  if (one("#confirm-forces:not([hidden])")) {
    return notify("file", "There is no report until you say, under Columns, where the forces come from.");
  }
  const marks = job.draft.calcs.filter((each) => each.example.length).map(idOf);
  const text = `Some values of ${marks.join(", ")} are still those of an example, and the report does not mark them.`;
  if (marks.length && (await question(text, ["Cancel", "Download"])) !== "Download") return;
  const stem = job.draft.file.split("/").pop().replace(/\.toml$/i, "");
  const name = `${stem}.${button.dataset.download}`;
  const dropped = job.table ? [job.table.token] : [];
  dismiss("file");
  button.setAttribute("aria-busy", "true");
  const reply = await download("report", { draft: job.draft, name, dropped }, name);
  button.removeAttribute("aria-busy");
  if (reply) notifyRefusal("file", "There is no report.", reply);
}

let last = {};

/** A change to the rules is always taken up. One to the job is, if nothing would be lost. */
export async function watch() {
  const [name, savesBefore] = [job.name, saves + isSaving];
  const now = await ask("changes_on_disk", { name });
  const isSame = name === job.name && !isSaving && savesBefore === saves;
  if (last.rules !== now.rules && (last.rules || last.refused)) {
    events.dispatchEvent(new Event("rules"));
  }
  const isNews = now.digest !== job.draft?.digest && (now.digest !== last.digest || name !== last.name);
  if (isSame && now.digest && isNews && location.hash === addressOf(name)) {
    if (!isEdited()) reread(name);
    else notify("disk", `${name} has changed on disk.`, { "Drop my changes and load it": discard });
  } else if (isSame && now.digest === "" && job.draft?.digest) {
    job.draft.digest = job.saved = "";
    changed("nothing");
  }
  last = { ...now, name, digest: isSame ? now.digest : null };
  setTimeout(watch, 700);
}

events.addEventListener("change", () => {
  one("#kept").textContent = !job.draft ? "" : isEdited() ? "Not saved" : "Saved";
  one("#kept").classList.toggle("edited", isEdited());
});
one("#save").onclick = save;
one("#file").oninput = ({ target }) => {
  job.draft.file = target.value.trim().replace(/(\.toml)?$/i, (suffix) => suffix || ".toml");
  changed("nothing");
};
one("#file").onchange = ({ target }) => (target.value = job.draft.file);
on("body", "click", "[data-download]", fetchReport);
addEventListener("keydown", (event) => {
  if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s" && !one("#job").hidden) {
    event.preventDefault();
    save();
  }
});
