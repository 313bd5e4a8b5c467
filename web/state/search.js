/** Running, refining and cancelling the search. One runs at a time. */

import { engine } from "../engine/client.js";
import { setAllocation } from "./edits.js";
import { pause } from "./follow.js";
import { readTyped } from "./json-text.js";
import { problemOf } from "./problems.js";
import { latestPlan, propose, showDesign, todayOf } from "./proposal.js";
import { modelOf } from "./read.js";
import { store } from "./store.js";

/** @import { Plan, Scenario, State } from "./types.js" */

/**
 * @typedef {object} Run
 * @property {AbortController} controller
 * @property {string} merge The step of Undo that its designs join.
 * @property {State} [asked] The state whose question it answers.
 */

/** @type {Run | null} */
let running = null;
let runs = 0;

const IDLE = { searching: false, refining: false };
/** Long enough for the browser to draw a frame. */
const FRAME_MS = 20;

// An answer to a question that has since changed must never be shown.
store.watch(["designKey", "origin", "typed"], ({ designKey, origin, typed }) => {
  const asked = running?.asked;
  if (!asked || (asked.designKey === designKey && asked.origin === origin && typed === null))
    return;
  stop();
  store.set({ ...IDLE, plan: null });
});

function stop() {
  running?.controller.abort();
  running = null;
}

/**
 * Show the plan's design as the proposal, with its results, in one instant.
 * @param {Plan} plan @param {string} merge @param {Partial<State>} activity
 */
function apply(plan, merge, activity) {
  const evaluated = structuredClone(store.get().scenario);
  setAllocation(evaluated, plan);
  const { evaluation } = plan;
  const marginals = plan.marginals.length > 0 ? plan.marginals : null;
  const results = evaluation && { evaluation, evaluated, marginals, stale: false, error: null };
  const verification = plan.refinement?.verification;
  propose("Optimize", (draft) => setAllocation(draft, plan), {
    merge,
    patch: { ...activity, plan, ...results, ...(verification && { verification }) },
  });
}

/** End the run with this plan. @param {Plan} plan @param {Run} run */
function finish(plan, { merge }) {
  const release = engine.hold();
  stop();
  apply(plan, merge, IDLE);
  // The nearest design to an impossible request is no advice. It waits aside.
  if (plan.obstacle) showDesign("today");
  // A cancelled plan comes without measures, so the engine is busy until they are there.
  store.until((state) => !state.stale || state.error || state.plan !== plan).then(release);
}

/** Wait until a link being opened, or JSON being typed, has become the scenario, and may be answered. */
async function inputSettled() {
  await store.until(({ origin, concealed }) => !origin.pending && !concealed);
  await readTyped();
}

/** Run a job that streams plans. @param {string} operation @param {object} args @param {Run} run @returns {Promise<Plan>} */
async function stream(operation, args, { controller: { signal } }) {
  const onProgress = (/** @type {Plan} */ plan) =>
    store.set({ plan, refining: plan.refinement !== null });
  const plan = await engine.run(operation, args, { signal, onProgress, lane: "search" });
  signal.throwIfAborted();
  // The diagram draws the design first and the other views follow, so that neither task is long.
  store.set({ plan });
  await pause(FRAME_MS, signal);
  return plan;
}

/**
 * The engine stays busy from the first instant until the page shows the outcome.
 * @param {(scenario: Scenario, run: Run) => Promise<Plan>} search Starts from today's design.
 * @param {Partial<State>} starting
 * @param {string} [merge]
 */
async function start(search, starting, merge = `search-${++runs}`) {
  const release = engine.hold();
  stop();
  /** @type {Run} */
  const run = { controller: new AbortController(), merge };
  const { signal } = run.controller;
  running = run;
  store.set({ searching: true, refusal: null, ...starting });
  try {
    await inputSettled();
    signal.throwIfAborted();
    run.asked = store.get();
    if (run.asked.typed !== null) return cancel();
    finish(await search(todayOf(run.asked), run), run);
  } catch (error) {
    if (signal.aborted) return;
    stop();
    store.set({ ...IDLE, plan: null, refusal: problemOf(error) });
  } finally {
    release();
  }
}

/** Whether simulation could still change a plan. @param {Plan | null} plan */
export function canRefine(plan) {
  if (!plan?.done || plan.refinement) return false;
  return !(plan.confirmed && (plan.obstacle || plan.evaluation?.closed_form));
}

/** The paper's models and the exact one are chosen for their own answers. @param {Scenario} scenario */
export function refinesUnasked(scenario) {
  const model = modelOf(scenario);
  return !model?.from_paper && !model?.desktop_only;
}

/**
 * Propose the model's best design, and go on to refine it by simulation, as one step of Undo.
 * @param {{merge?: string, refines?: boolean}} [options] Without `refines`, the model decides.
 */
export function optimize({ merge, refines } = {}) {
  /** @param {Scenario} scenario @param {Run} run */
  async function search(scenario, run) {
    const plan = await stream("optimize", { scenario }, run);
    if (!canRefine(plan) || !(refines ?? refinesUnasked(scenario))) return plan;
    run.asked = undefined; // This edit is the search's own, and must not end it.
    apply(plan, run.merge, { refining: true });
    run.asked = store.get();
    return stream("refine", { scenario, plan }, run);
  }
  return start(search, { plan: null, refining: false }, merge);
}

/** Search on by simulation from the model's plan, which is found first if there is none. */
export function refine() {
  return canRefine(latestPlan(store.get())) ? refinePlan() : optimize({ refines: true });
}

/** @param {string} [merge] */
function refinePlan(merge) {
  if (!store.get().plan) showDesign("proposal");
  const { plan } = store.get();
  /** @param {Scenario} scenario @param {Run} run */
  const search = (scenario, run) => stream("refine", { scenario, plan }, run);
  return start(search, { refining: true }, merge);
}

/** Take up the refinement that `optimize` was told to leave out. @param {string} merge */
export function resumeRefinement(merge) {
  const state = store.get();
  if (!state.searching && canRefine(latestPlan(state)) && refinesUnasked(state.scenario))
    refinePlan(merge);
}

/** Stop the search and keep its best design so far. */
export function cancel() {
  const { plan } = store.get();
  if (plan && running) return finish(plan, running);
  stop();
  store.set(IDLE);
}
