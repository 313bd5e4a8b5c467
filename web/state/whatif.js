/** The quantities that the sliders move, each spread over the whole network. */

import { setField, tidy } from "./edits.js";
import { DEFAULTS, numberOr } from "./read.js";
import { scvOf } from "./service.js";

/** @import { Scenario } from "./types.js" */

/** Λ, the total of the outside arrival rates that have a limit. @param {Scenario} scenario */
export function demandOf({ stations }) {
  return tidy(stations.reduce((sum, station) => sum + numberOr(station.arrival_rate, 0), 0));
}

/** Scale every entry alike. @param {Scenario} draft @param {number} demand */
export function setDemand(draft, demand) {
  const factor = demand / demandOf(draft);
  for (const station of draft.stations) {
    const rate = numberOr(station.arrival_rate, 0);
    if (rate > 0) station.arrival_rate = tidy(rate * factor);
  }
}

/** The stations' mean s². @param {Scenario} scenario */
export function variabilityOf({ stations }) {
  return tidy(stations.reduce((sum, station) => sum + scvOf(station), 0) / stations.length);
}

/**
 * Scale every station's s² alike, in the proportions that they have in `shape`.
 * @param {Scenario} draft @param {number} mean @param {Scenario} shape
 */
export function setVariability(draft, mean, shape) {
  const before = variabilityOf(shape);
  for (const station of shape.stations) {
    const share = before > 0 ? scvOf(station) / before : 1;
    setField(draft, station.name, "scv", tidy(mean * share));
  }
}

/** @param {Scenario} scenario */
function pricesOf({ objective }) {
  return [
    numberOr(objective.server_cost, DEFAULTS.server_cost),
    numberOr(objective.buffer_cost, DEFAULTS.buffer_cost),
  ];
}

/** A server's price over a buffer's. @param {Scenario} scenario */
export function priceRatioOf(scenario) {
  const [server, buffer] = pricesOf(scenario);
  return server / buffer;
}

/** Keep the two prices' sum, as the paper's ω and 1 − ω do. @param {Scenario} draft @param {number} ratio */
export function setPriceRatio(draft, ratio) {
  const [server, buffer] = pricesOf(draft);
  const total = Number((server + buffer).toPrecision(10));
  draft.objective.server_cost = (total * ratio) / (ratio + 1);
  draft.objective.buffer_cost = total / (ratio + 1);
}
