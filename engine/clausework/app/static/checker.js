// Verify the reports that are dropped, compare the last two, or open the job of one.

import { startJob } from "./files.js";
import { all, copyOf, notify, notifyRefusal, on, one, replace } from "./page.js";
import { ask, download, upload } from "./server.js";

const cards = () => all("#submissions article");
const pair = () => cards().filter((card) => card.dataset.token);
const requestFor = (some) => ({ dropped: some.map((card) => card.dataset.token) });
const nameOf = (card) => one("h3", card).textContent;

export function dropReports(files) {
  for (const file of [...files].slice(-2)) verify(file);
}

async function verify(file) {
  const card = copyOf("#submission").firstElementChild;
  one("h3", card).textContent = file.name;
  one("#submissions").append(card);
  for (const old of cards().slice(0, -2)) old.remove();
  compare();
  const { token, ...dropped } = await upload(file);
  const reply = token ? await ask("verify", { dropped: [token] }) : dropped;
  one(".findings", card).innerHTML = reply.html ?? reply.refused;
  if (reply.refused) return;
  card.dataset.token = token;
  one("[data-act=revise]", card).hidden = false;
  compare();
}

let compared = 0;

async function compare() {
  const [mine, both] = [++compared, pair()];
  if (both.length < 2) return one("#revision").replaceChildren();
  const reply = await ask("compare", requestFor(both));
  if (mine !== compared) return;
  replace(one("#revision"), reply.html ?? reply.refused);
  one("#direction")?.append(`From ${nameOf(both[0])} to ${nameOf(both[1])}.`);
}

const ACTS = {
  forget(card) {
    card.remove();
    one("#reports").focus();
    compare();
  },
  swap() {
    one("#submissions").append(cards()[0]);
    compare();
  },
  async sheet() {
    const reply = await download("comparison", requestFor(pair()), "changes.html");
    if (reply) notifyRefusal("file", "There is no sheet.", reply);
  },
  async revise(card) {
    const reply = await ask("revise", requestFor([card]));
    if (reply.refused) return notifyRefusal("file", "Its job cannot be opened.", reply);
    await startJob(nameOf(card).replace(/\.\w+$/, ""), reply.draft);
    notify("revising", reply.notice);
  },
};

on("#check", "click", "[data-act]", (button) => ACTS[button.dataset.act](button.closest("article")));
one("#reports").onchange = ({ target }) => {
  dropReports(target.files);
  target.value = "";
};
