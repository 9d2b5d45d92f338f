// Choose the page from the address, and keep the form, the list and the answer in step with the job.

import { answer, clearAnswer, isShowing, showVerdict, showView, withdraw } from "./answer.js";
import { dropReports } from "./checker.js";
import { calc, events, hasTwins, isEdited, isSchedule, job, take } from "./draft.js";
import { addressOf, openJob, watch } from "./files.js";
import { showDefaults, showErrors, showForm, showPane } from "./form.js";
import { showHome } from "./home.js";
import { all, dismiss, make, notify, one, question } from "./page.js";
import { showRail } from "./rail.js";
import { ask } from "./server.js";
import { dropTable, leaveTable, runTable } from "./table.js";

const REPORT = /\.(pdf|html?|json|docx|md)$/i;

function route() {
  const name = new URLSearchParams(location.hash.slice(1)).get("job");
  const page = name ? "job" : location.hash === "#check" ? "check" : "home";
  if (name) history.replaceState(null, "", addressOf(name));
  for (const each of ["home", "check"]) one(`#${each}`).hidden = each !== page;
  for (const link of all(".top nav a")) link.ariaCurrent = link.hash === `#${page}` ? "page" : null;
  dismiss();
  if (name !== job.name) take(name ?? "", null);
  showPane("form");
  showView("summary");
  update("form");
  document.title = [name, "Clausework"].filter(Boolean).join(" – ");
  if (page === "home") showHome();
  if (name && !job.draft) openJob(name);
}

let shown = null;

function update(needs) {
  one("#job").hidden = one("#job-bar").hidden = !job.draft;
  one("#example-tag").hidden = !calc()?.example.length;
  if (calc() !== shown || !calc()) {
    shown = calc();
    leaveTable();
    withdraw();
    clearAnswer();
    one("#inputs").scrollTop = one("#shown").scrollTop = 0;
    if (job.draft) showErrors([]);
    showDefaults({});
  }
  showRail();
  if (!job.draft || needs === "nothing") return;
  if (needs === "form") showForm();
  one("#table-button span").textContent = isSchedule() ? (job.table ? "Another table…" : "Choose the table…") : "Run a force table…";
  if (!calc()) return holdBack("");
  if (hasTwins()) return holdBack("Two calcs have the same mark");
  if (isSchedule() && job.draft.calcs.length > 1) return holdBack("A job for a table has only one calc");
  if (isSchedule()) return runTable();
  showView(isShowing("working") ? "working" : "summary");
  answer();
}

function holdBack(said) {
  leaveTable();
  withdraw();
  clearAnswer();
  showVerdict({ look: "none", word: "NO RESULT", said });
}

function dropped(event) {
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  document.body.classList.remove("dragging");
  if (/\.toml$/i.test(files[0].name)) {
    notify("file", "To open a job, put it in the folder that is shown under Jobs.");
  } else if (location.hash === "#check" || REPORT.test(files[0].name)) {
    location.hash = "#check";
    dropReports(files);
  } else if (calc()) {
    dropTable(files[0]);
  } else {
    notify("file", "To run a force table, first open a job or start one, and then drop the table on it.");
  }
}

async function quit() {
  const unsaved = isEdited() ? ` ${job.name} is not saved.` : "";
  if ((await question(`Stop Clausework?${unsaved}`, ["Cancel", "Stop"])) !== "Stop") return;
  await ask("quit");
  withdraw();
  for (const each of all("header, main, #notices")) each.hidden = true;
  document.body.append(make("p", { className: "column" }, "Clausework has stopped. You can close this tab."));
}

events.addEventListener("change", ({ detail }) => update(detail));
events.addEventListener("rules", () => update("form"));
addEventListener("hashchange", route);
addEventListener("drop", dropped);
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dragging"));
one("#quit").onclick = quit;

if (!location.hash && document.body.dataset.job) history.replaceState(null, "", addressOf(document.body.dataset.job));
route();
watch();
