/** Text in the JSON editor on its way to becoming the scenario. */

import { engine } from "../engine/client.js";
import { replaceAll } from "./edits.js";
import { problemOf } from "./problems.js";
import { store } from "./store.js";

/** @import { Scenario } from "./types.js" */

const PAUSE_MS = 250;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
/** The text that was last read, and the scenario that it gave. */
let source = { text: "", gave: "" };

/** The text that was typed for this very scenario, if any. @param {Scenario} scenario */
export function textOf(scenario) {
  return JSON.stringify(scenario) === source.gave ? source.text : undefined;
}

/** Hold the text, and read it once the typing pauses. @param {string} typed */
export function typeText(typed) {
  store.set({ typed, stale: true });
  clearTimeout(timer);
  timer = setTimeout(readTyped, PAUSE_MS);
}

/** Read any held text now. If it is refused, it stays held and the state has the error. */
export async function readTyped() {
  clearTimeout(timer);
  const { typed } = store.get();
  if (typed === null) return;
  try {
    const { scenario } = await engine.run("read", { text: typed });
    if (store.get().typed !== typed) return;
    source = { text: typed, gave: JSON.stringify({ ...scenario, routes: scenario.routes ?? [] }) };
    const options = { merge: "typed", patch: { typed: null, error: null } };
    store.edit("Edit JSON", (draft) => replaceAll(draft, scenario), options);
  } catch (error) {
    if (store.get().typed === typed) store.set({ error: problemOf(error) });
  }
}

/** The scenario with everything typed so far. Rejects with the reason if the text is refused. */
export async function settledScenario() {
  await readTyped();
  const { scenario, typed, error } = store.get();
  if (typed !== null && error) throw new Error(error.message);
  return scenario;
}
