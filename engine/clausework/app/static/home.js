// The folder's jobs, and the gallery from which a job or a further calc is started.

import { events, keptNames } from "./draft.js";
import { addressOf, startJob } from "./files.js";
import { all, make, on, one } from "./page.js";
import { addCalc } from "./rail.js";
import { ask } from "./server.js";

let gallery = null;

export async function showHome() {
  showGallery(one("#home .gallery"));
  const [{ names = [] }, unsaved] = [await ask("jobs"), keptNames()];
  const items = [...new Set([...unsaved, ...names])].map((name) => {
    const tag = unsaved.includes(name) ? [make("span", { className: "tag" }, "not saved")] : [];
    return make("li", {}, make("a", { href: addressOf(name) }, name, ...tag));
  });
  const none = make("li", { className: "faint" }, "There are none yet. Start one below.");
  one("#jobs").replaceChildren(...(items.length ? items : [none]));
}

async function showGallery(holder) {
  if (!holder.children.length) {
    holder.append(make("p", { className: "waiting" }, "Reading the rules. The first time takes a little while…"));
  }
  const mine = (gallery ??= ask("gallery"));
  const reply = await mine;
  if (gallery === mine && holder.shown !== mine) holder.innerHTML = reply.html ?? reply.refused;
  holder.shown = mine;
}

const startOf = async (card) => structuredClone((await gallery).starts[card.dataset.rule]);

on("#home", "click", "[data-rule]", async (card) => {
  const start = await startOf(card);
  start.values.id = "C1";
  startJob(card.dataset.rule.split(".").pop().replaceAll("_", "-"), { calcs: [start] });
});
on("#adding", "click", "[data-rule]", async (card) => {
  one("#adding").close();
  addCalc(await startOf(card));
});
on("body", "input", ".sift", (input) => {
  const words = input.value.toLowerCase().split(/\s+/);
  for (const card of all("[data-rule]", input.parentElement)) {
    const text = `${card.textContent} ${card.dataset.rule}`.toLowerCase();
    card.hidden = !words.every((word) => text.includes(word));
  }
});
one("#add").onclick = () => {
  one("#adding").showModal();
  showGallery(one("#adding .gallery"));
};
events.addEventListener("rules", () => {
  gallery = null;
  for (const holder of all(".gallery")) if (holder.checkVisibility()) showGallery(holder);
});
