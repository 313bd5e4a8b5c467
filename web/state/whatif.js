/** Moving a parameter of the whole network, as the sliders do. Python's `vary` says what changes. */

import { engine } from "../engine/client.js";
import { toast } from "../toast.js";
import { setAllocation, takeVaried } from "./edits.js";
import { problemOf } from "./problems.js";
import { propose, showDesign } from "./proposal.js";
import { optimize, resumeRefinement } from "./search.js";
import { store } from "./store.js";

/** @import { Scenario, State } from "./types.js" */
/** @typedef {{value: number, label: string, gesture: string, searches: boolean}} Request */

/** An arrow key lets go after every step, so refinement waits this long for the next. */
const REST_MS = 400;

/** The latest value asked of each parameter, until it is the scenario's. @type {Map<string, Request>} */
const waiting = new Map();
/** The gesture under way: the scenario before it, and the state that its last move left. */
let last = { gesture: "", start: store.get().scenario, left: store.get() };
let moves = 0;
let searchesAgain = true;
/** The search that the last move started. */
let searched = Promise.resolve();

/** A parameter's value, or the one that it is about to have. NaN if it has none. @param {string} parameter */
export function parameterValue(parameter) {
  return waiting.get(parameter)?.value ?? Number(store.get().parameters[parameter]);
}

/**
 * Set a parameter, and either search again by the model alone or show today's design under it.
 * A gesture is one step of Undo. While Python is busy, a later value replaces an earlier one, so a
 * drag builds no queue.
 * @param {string} parameter @param {Request} request
 */
export async function moveParameter(parameter, request) {
  moves += 1;
  searchesAgain = request.searches;
  const isUnderWay = waiting.size > 0;
  waiting.set(parameter, request);
  if (isUnderWay) return;
  const release = engine.hold();
  for (const [name, next] of waiting) {
    await apply(name, next).catch((error) => toast(problemOf(error).message, { tone: "error" }));
    const newest = waiting.get(name) ?? next;
    waiting.delete(name);
    if (newest !== next) waiting.set(name, newest);
  }
  // A slider whose value was refused goes back.
  store.set({ parameters: { ...store.get().parameters } });
  release();
}

/** @param {State} one @param {State} other */
function isSameQuestion(one, other) {
  return one.origin === other.origin && one.questionKey === other.questionKey;
}

/** @param {string} parameter @param {Request} request */
async function apply(parameter, { value, label, gesture, searches }) {
  const asked = store.get();
  // Every move starts from where the gesture did, so that passing through zero loses no proportions.
  const goesOn = gesture === last.gesture && isSameQuestion(asked, last.left);
  const start = goesOn ? last.start : asked.scenario;
  const varied = await engine.run("vary", { scenario: start, parameter, value });
  // An edit or an Undo that came meanwhile is the later wish.
  if (!isSameQuestion(asked, store.get())) return waiting.clear();
  const { plan, searching, parameters } = store.get();
  const bestSoFar = searches && searching && plan;
  const move = (/** @type {Scenario} */ draft) => {
    if (bestSoFar) setAllocation(draft, bestSoFar);
    takeVaried(draft, varied, parameter);
  };
  const patch = { parameters: { ...parameters, [parameter]: value } };
  (bestSoFar ? propose : store.edit)(label, move, { merge: gesture, patch });
  last = { gesture, start, left: store.get() };
  if (searches) searched = optimize({ merge: gesture, refines: false });
  else showDesign("today");
}

/** The slider was let go: refine the design that it ended on, unless it moves again. */
export async function releaseParameter() {
  const [release, releasedAt] = [engine.hold(), moves];
  await new Promise((resolve) => setTimeout(resolve, REST_MS));
  await store.until(() => waiting.size === 0);
  await searched;
  if (searchesAgain && moves === releasedAt && isSameQuestion(store.get(), last.left))
    resumeRefinement(last.gesture);
  release();
}
