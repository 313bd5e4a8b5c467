/** The station to single out. */

import { shownEvaluation } from "../../state/trust.js";

/** @import { State } from "../../state/types.js" */
/** @typedef {{name: string, label: "Bottleneck" | "Busiest"}} Singled */

/** The bottleneck, once the ranking of changes has a clear winner; until then the busiest station.
 * @param {State} state @returns {Singled | null} */
export function singledOut(state) {
  const { improvements, searching } = state;
  if (improvements?.bottleneck && improvements.rivals.length === 0 && !searching)
    return { name: improvements.bottleneck, label: "Bottleneck" };
  const name = shownEvaluation(state)?.bottleneck;
  return name ? { name, label: "Busiest" } : null;
}
