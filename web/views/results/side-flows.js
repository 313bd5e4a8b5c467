/** Scrap, giving up and swaps. Each is shown only where it happens. */

import { rate, rateText } from "../../format.js";
import { total } from "../../state/read.js";
import { isSimulated } from "../../state/trust.js";

/** @import { Evaluation, Scenario, StationMeasures } from "../../state/types.js" */

const FLOWS = /** @type {const} */ ([
  { key: "scrap_rate", label: "Scrap" },
  { key: "abandon_rate", label: "Gave up" },
]);

/** The side flows that any of the stations has. @param {StationMeasures[]} stations */
export function sideFlows(stations) {
  return FLOWS.filter(({ key }) => stations.some((station) => station[key] > 0));
}

/** A table's column for each. @param {StationMeasures[]} stations @param {Scenario} scenario */
export function sideFlowColumns(stations, scenario) {
  return sideFlows(stations).map(({ key, label }) => ({
    label,
    cell: (/** @type {StationMeasures} */ station) =>
      station[key] ? rate(station[key], scenario, 2) : "–",
  }));
}

/** @param {Evaluation | null} evaluation */
export function swapRate(evaluation) {
  return isSimulated(evaluation) ? evaluation.swap_rate : 0;
}

/** The whole network's, as labels and figures. @param {Evaluation} evaluation @param {Scenario} scenario @returns {[string, string][]} */
export function sideFlowFacts(evaluation, scenario) {
  const { stations } = evaluation;
  const rates = [
    ...FLOWS.map(({ key, label }) => ({ label, rate: total(stations.map((each) => each[key])) })),
    { label: "Swaps", rate: swapRate(evaluation) },
  ];
  return rates
    .filter((flow) => flow.rate > 0)
    .map((flow) => [flow.label, rateText(flow.rate, scenario, 3)]);
}

/** @param {Evaluation | null} evaluation */
export function swapWarning(evaluation) {
  return swapRate(evaluation) > 0
    ? "In a swap, jobs that block each other in a loop all move at once. A real line may lock up there; more room in the loop makes it rarer."
    : null;
}
