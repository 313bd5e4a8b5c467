/** What views ask for when it takes more than an edit. */

import { engine } from "../engine/client.js";
import { toast } from "../toast.js";
import { renameStation, replaceAll, setAllocation } from "./edits.js";
import { problemOf } from "./problems.js";
import { propose } from "./proposal.js";
import { findStation } from "./read.js";
import { store, WORKING_TIMES } from "./store.js";

/** @import { Notice, Problem, Scenario } from "./types.js" */

/** Show a design as the proposal. @param {number[]} servers @param {number[]} buffers @param {string} [label] */
export function applyDesign(servers, buffers, label = "Load design") {
  propose(label, (draft) => setAllocation(draft, { servers, buffers }));
}

/** The query that keeps a lesson's card with a link. @param {string | undefined} lesson */
export function lessonQuery(lesson) {
  return lesson ? `?${new URLSearchParams({ lesson })}` : "";
}

/**
 * A link to the scenario, with the design on show. Rejects while the scenario is invalid.
 * @param {string} [query] A page mode, such as "?embed".
 * @returns {Promise<string>}
 */
export function shareLink(query = "") {
  const base = `${location.origin}${location.pathname}${query}`;
  return engine.run("write", { scenario: store.get().scenario, format: "link", base });
}

/** @param {Scenario} scenario @returns {Promise<Problem | null>} */
function objectionTo(scenario) {
  return engine.run("check", { scenario }).then(() => null, problemOf);
}

/**
 * Make an edit unless Python objects to it, as to a loop with no way out; then show and return the
 * reason. An objection that the scenario already had does not count.
 * @param {string} label
 * @param {(draft: Scenario) => unknown} mutate
 * @returns {Promise<Problem | null>}
 */
export async function tryEdit(label, mutate) {
  const { scenario, origin } = store.get();
  const draft = structuredClone(scenario);
  mutate(draft);
  const objection = await objectionTo(draft);
  if (objection && objection.message !== (await objectionTo(scenario))?.message) {
    toast(objection.message, { tone: "error" });
    return objection;
  }
  if (store.get().origin === origin) store.edit(label, mutate);
  return null;
}

/**
 * Rename a station, keeping it selected. An empty or taken name is refused with the reason.
 * @param {string} name
 * @param {string} typed
 * @returns {Promise<Problem | null>}
 */
export async function rename(name, typed) {
  const newName = typed.trim();
  const { scenario, selection } = store.get();
  if (newName === name) return null;
  if (newName === "" || findStation(scenario, newName)) {
    const draft = structuredClone(scenario);
    renameStation(draft, name, newName);
    return objectionTo(draft);
  }
  const patch = selection?.station === name ? { selection: { station: newName } } : {};
  store.edit("Rename station", (draft) => renameStation(draft, name, newName), { patch });
  return null;
}

/** Apply a notice's one-click fix. @param {Notice} notice */
export async function applyFix({ message, fix, fix_label }) {
  // Stations may have moved since the notice was made, so ask for its fix again.
  const { scenario, remarks } = store.get();
  /** @type {{notices: Notice[], scenario?: Scenario}} */
  const { notices, scenario: read } = await engine
    .run("check", { scenario })
    .catch(() => ({ notices: [] }));
  const fixed = notices.find((notice) => notice.message === message)?.fix ?? fix;
  if (!fixed || store.get().scenario !== scenario) return;
  const patch = { remarks: remarks.filter((remark) => remark.message !== message) };
  // What only confirms an assumption leaves the rest as it was typed, so that the answer stays.
  const settings = Object.entries(fixed).filter(([field]) => WORKING_TIMES.has(field));
  const others = (/** @type {Scenario} */ each) =>
    JSON.stringify(each, (field, value) => (WORKING_TIMES.has(field) ? undefined : value));
  const confirms = read && others(read) === others(fixed);
  const mutate = (/** @type {Scenario} */ draft) =>
    confirms ? Object.assign(draft, Object.fromEntries(settings)) : replaceAll(draft, fixed);
  store.edit(fix_label ?? "Fix", mutate, { patch });
}
