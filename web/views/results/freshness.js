/** Whether the measures on show are those of the design on show. */

import { isSimulated } from "../../state/trust.js";

/** @import { Evaluation, State } from "../../state/types.js" */

/** The design that was on show when each evaluation arrived. @type {WeakMap<Evaluation, string>} */
const designs = new WeakMap();

/**
 * A simulated estimate that is still narrowing is stale, but not behind: it is this design's.
 * Ask whenever the evaluation changes.
 * @param {State} state
 */
export function isBehind({ evaluation, designKey, stale, error, typed, searching, plan }) {
  if (evaluation && !designs.has(evaluation)) designs.set(evaluation, error ? "" : designKey);
  if (searching && plan) return !plan.evaluation;
  const narrows = isSimulated(evaluation) && designs.get(evaluation) === designKey;
  return stale && !(narrows && error === null && typed === null);
}
