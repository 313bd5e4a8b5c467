/** What is worked out in the background about a design once it has been evaluated. */

import { engine } from "../engine/client.js";
import { follow, pause } from "./follow.js";
import { isSameAllocation, payingMoves } from "./read.js";
import { store } from "./store.js";

/** @import { Plan, Scenario, State, Verification } from "./types.js" */

/** A run of edits, such as a held arrow key, should not start a simulation each. */
const SETTLE_MS = 200;
/** Beyond this size, a search is too much work to start unasked. */
const MOST_STATIONS_TO_CONFIRM = 40;

export function startChecks() {
  const settledKey = (/** @type {State} */ { stale, searching, checksOff, designKey }) =>
    stale || searching || checksOff ? null : designKey;
  follow(settledKey, findMarginals);
  follow(settledKey, verify);
}

/**
 * The answer, or null where Python has none: the evaluation stands without these extras.
 * @param {string} operation @param {{scenario: Scenario}} input @param {AbortSignal} signal
 * @param {(interim: any) => void} [onProgress]
 */
async function inBackground(operation, { scenario }, signal, onProgress) {
  await pause(SETTLE_MS, signal);
  const options = { signal, onProgress, lane: /** @type {const} */ ("background") };
  const answer = await engine.run(operation, { scenario }, options).catch(() => null);
  signal.throwIfAborted();
  return answer;
}

/** @param {State} state @param {AbortSignal} signal */
async function verify(state, signal) {
  if (state.verification?.progress === 1) return;
  const show = (/** @type {Verification} */ verification) => store.set({ verification });
  const verification = await inBackground("verify", state, signal, show);
  if (verification) show(verification);
  else store.set({ checksOff: true });
}

/** @param {State} state @param {AbortSignal} signal */
async function findMarginals(state, signal) {
  if (state.marginals) return;
  const marginals = (await inBackground("marginals", state, signal))?.stations ?? [];
  store.set({ marginals });
  const isAsShared = state.origin.link && state.undoLabel === null;
  if (isAsShared && payingMoves(marginals).length === 0) await confirmShared(state, signal);
}

/**
 * A link holds a design but not its claim to be the best. If the search arrives at the same
 * design, say so as its sender's page did.
 * @param {State} state @param {AbortSignal} signal
 */
async function confirmShared(state, signal) {
  const { scenario, evaluation } = state;
  if (scenario.stations.length > MOST_STATIONS_TO_CONFIRM || scenario.model === "exact") return;
  /** @type {Plan | null} */
  const plan = await inBackground(
    "optimize",
    { scenario: { ...scenario, method: "auto" } },
    signal,
  );
  if (plan && evaluation && isSameAllocation(plan, evaluation)) store.set({ plan });
}
