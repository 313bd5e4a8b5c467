/**
 * Today's design and the proposal. The scenario holds the one on show, and `aside` the other.
 * They share everything but their servers and buffers.
 */

import { carried, designOf, withDesign } from "./designs.js";
import { replaceAll } from "./edits.js";
import { allocationOf, isSameAllocation } from "./read.js";
import { store } from "./store.js";

/** @import { Aside, Change, Scenario, State } from "./types.js" */
/** @typedef {{merge?: string, patch?: Partial<State>}} Options As for `store.edit`. */

/** @param {State} state */
export function showsProposal({ aside }) {
  return aside?.is === "today";
}

/** A link or a file holds one design. Says which, while there are two. @param {State} state */
export function designHeld({ aside }) {
  if (!aside) return "";
  return aside.is === "today"
    ? "It holds the proposal, and not today’s design."
    : "It holds today’s design, and not the proposal.";
}

/** The scenario with today's design, whichever is on show. @param {Pick<State, "scenario" | "aside">} state */
export function todayOf({ scenario, aside }) {
  return aside?.is === "today" ? withDesign(scenario, aside.design) : scenario;
}

/** The plan behind the proposal, also while today's design is on show. @param {State} state */
export function latestPlan({ scenario, aside, plan }) {
  if (plan || aside?.is !== "proposal") return plan;
  return store.resultsOf(withDesign(scenario, aside.design))?.plan ?? null;
}

/** How the design on show differs from today's. @param {State} state @returns {Change[]} */
export function changesOf(state) {
  if (state.searching && state.plan) return state.plan.changes;
  if (!showsProposal(state)) return [];
  const [before, after] = [todayOf(state), state.scenario].map(allocationOf);
  return state.scenario.stations
    .map(({ name }, i) => ({
      station: name,
      servers_before: before.servers[i],
      servers_after: after.servers[i],
      buffers_before: before.buffers[i],
      buffers_after: after.buffers[i],
    }))
    .filter((c) => c.servers_before !== c.servers_after || c.buffers_before !== c.buffers_after);
}

/**
 * An edit whose servers and buffers become the proposal, and are shown. Today's stay as they are.
 * @param {string} label @param {(draft: Scenario) => unknown} mutate @param {Options} [options]
 */
export function propose(label, mutate, options) {
  const today = todayOf(store.get());
  /** @param {Scenario} draft @returns {Aside | null} */
  function aside(draft) {
    const design = carried(designOf(today), today, draft);
    const isSame = isSameAllocation(allocationOf(withDesign(draft, design)), allocationOf(draft));
    return isSame ? null : { is: "today", design };
  }
  store.edit(label, mutate, { ...options, aside });
}

/**
 * An edit whose servers and buffers become today's. It ends any proposal.
 * @param {string} label @param {(draft: Scenario) => unknown} mutate
 */
export function editToday(label, mutate) {
  store.edit(label, mutate, { aside: () => null });
}

/** @param {Aside["is"]} design */
export function showDesign(design) {
  if (store.get().aside?.is === design) store.swap();
}

export function adoptProposal() {
  showDesign("proposal");
  editToday("Adopt the proposal", () => {});
}

export function discardProposal() {
  const today = todayOf(store.get());
  editToday("Discard the proposal", (draft) => replaceAll(draft, today));
}
