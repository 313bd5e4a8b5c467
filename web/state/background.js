/** What is worked out in the background about a design once it has been evaluated. */

import { DEFAULTS } from "../catalog.js";
import { engine } from "../engine/client.js";
import { follow, pause } from "./follow.js";
import { problemOf } from "./problems.js";
import { showsProposal, todayOf } from "./proposal.js";
import { allocationOf, hasLimits, isSameAllocation, modelOf, payingMoves } from "./read.js";
import { canRefine, refinesUnasked } from "./search.js";
import { store } from "./store.js";
import { goalStanding, isSimulated, needsNoCheck } from "./trust.js";

/** @import { Plan, Scenario, State, Verification } from "./types.js" */

/** A run of edits, such as a held arrow key, should not start a simulation each. */
const SETTLE_MS = 200;
/** Beyond this size, a search is too much work to start unasked. */
const MOST_STATIONS_TO_SEARCH = 40;
/** The same for a search by simulation. */
const MOST_STATIONS_TO_REFINE = 12;

export function startChecks() {
  const settledKey = (/** @type {State} */ { stale, searching, checksOff, designKey }) =>
    stale || searching || checksOff ? null : designKey;
  follow(settledKey, findMarginals);
  follow(settledKey, verify);
}

/**
 * @param {string} operation @param {{scenario: Scenario, model?: string, plan?: Plan}} args @param {AbortSignal} signal
 * @param {(interim: any) => void} [onProgress]
 */
async function inBackground(operation, args, signal, onProgress) {
  await pause(SETTLE_MS, signal);
  store.set({ checking: store.get().checking + 1 });
  try {
    return await engine.run(operation, args, { signal, onProgress, lane: "background" });
  } finally {
    store.set({ checking: store.get().checking - 1 });
  }
}

/** @param {State} state @param {AbortSignal} signal */
async function verify(state, signal) {
  if (state.verification?.final || needsNoCheck(state)) return;
  const show = (/** @type {Verification} */ verification) => store.set({ verification });
  // Naming the model that answered spares Python from finding a simulated answer again.
  const args = { scenario: state.scenario, model: state.evaluation?.model };
  try {
    show(await inBackground("verify", args, signal, show));
  } catch (error) {
    signal.throwIfAborted();
    store.set({ checkFailure: problemOf(error).message });
  }
}

/** @param {State} state @param {AbortSignal} signal */
async function findMarginals(state, signal) {
  if (state.marginals) return;
  // Where Python has none, the evaluation stands without them.
  const found = await inBackground("marginals", { scenario: state.scenario }, signal).catch(
    () => null,
  );
  signal.throwIfAborted();
  const marginals = found?.stations ?? [];
  store.set({ marginals });
  const isAsOpened = state.undoLabel === null && !state.plan && !state.origin.lessonLink;
  if (isAsOpened && (state.origin.link || showsProposal(state))) await retrace(signal);
}

/** Whether a search could well arrive at the design on show, and soon. @param {State} state */
function isWorthRetracing(state) {
  const { scenario, evaluation, marginals } = state;
  const size = scenario.stations.length;
  if (size > MOST_STATIONS_TO_SEARCH || modelOf(scenario)?.desktop_only) return false;
  if (isSimulated(evaluation) && !mayRefine(scenario)) return false;
  if (showsProposal(state)) return true;
  if (mayRefine(scenario)) return goalStanding(state)?.met !== false;
  return payingMoves(marginals ?? []).length === 0;
}

/** Only a search tells which limits bind, so they are worth its simulation too. @param {Scenario} scenario */
function mayRefine(scenario) {
  return hasLimits(scenario) && scenario.stations.length <= MOST_STATIONS_TO_REFINE;
}

/**
 * A link or saved work holds a design, but not what the search said of it: that it is the best or
 * the nearest, and which limits bind. If the search arrives at the same design, say so again.
 * @param {AbortSignal} signal
 */
async function retrace(signal) {
  // The check comes first, and may show that the design is no answer.
  if (hasLimits(store.get().scenario))
    await store.until(
      (now) => signal.aborted || now.verification?.final || now.checkFailure || needsNoCheck(now),
    );
  signal.throwIfAborted();
  const state = store.get();
  if (!isWorthRetracing(state)) return;
  const scenario = { ...todayOf(state), method: DEFAULTS.method };
  /** @param {string} operation @param {Plan} [plan] @returns {Promise<Plan | null>} */
  const search = (operation, plan) =>
    inBackground(operation, { scenario, plan }, signal).catch(() => null);
  const isShown = (/** @type {Plan | null} */ plan) =>
    plan !== null && isSameAllocation(plan, allocationOf(state.scenario));
  const first = await search("optimize");
  const goesOn = first && canRefine(first) && mayRefine(scenario) && refinesUnasked(scenario);
  const plan = [goesOn ? await search("refine", first) : null, first].find(isShown);
  signal.throwIfAborted();
  if (!plan) return;
  const verification = plan.refinement?.verification;
  store.set({ plan: { ...plan, retraced: true }, ...(verification && { verification }) });
}
