// Requests to the server. A reply that cannot be had is a refusal like any other: never an error.

import { make } from "./page.js";

const address = (name) => new URL(name, import.meta.url);

function refusal(text) {
  const problems = make("ul", { className: "problems" }, make("li", {}, text));
  return { refused: problems.outerHTML, fields: [] };
}

const unreachable = () => ({
  ...refusal("Clausework cannot be reached. Start it again, and go on in the tab that it opens. Your unsaved work will be there."),
  isUnreachable: true,
});

async function post(name, body, signal) {
  const response = await fetch(address(name), { method: "POST", body, signal });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

export async function ask(name, request = {}) {
  try {
    return await (await post(name, JSON.stringify(request))).json();
  } catch {
    return unreachable();
  }
}

/** For a request that tells its progress, a line at a time, before its reply. */
export async function follow(name, request, signal, progressed) {
  try {
    const response = await post(name, JSON.stringify(request), signal);
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let text = "", part; !(part = await reader.read()).done; ) {
      const lines = (text + part.value).split("\n");
      text = lines.pop();
      for (const reply of lines.map((line) => JSON.parse(line))) {
        if (!("progress" in reply)) return reply;
        progressed(reply.progress);
      }
    }
  } catch {
    // It was given up, or the server has gone.
  }
  return unreachable();
}

export async function upload(file) {
  const largest = Number(document.body.dataset.largest);
  if (file.size > largest) {
    return refusal(`${file.name} is larger than the limit of ${largest / 1e6} MB.`);
  }
  try {
    return await (await post(`drop?${new URLSearchParams({ name: file.name })}`, file)).json();
  } catch {
    return refusal(`${file.name} could not be read, or Clausework has stopped.`);
  }
}

/** Resolves to the refusal, if there is one. */
export async function download(name, request, fileName) {
  try {
    const response = await post(name, JSON.stringify(request));
    if (response.headers.get("content-type").includes("json")) return await response.json();
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download: fileName }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    return null;
  } catch {
    return unreachable();
  }
}
