/** Waits, service levels and occupancy. The last two are shown only where they say something. */

import { fixedPercent, timeText } from "../../format.js";
import { shownEvaluation } from "../../state/trust.js";

/** @import { Scenario, State, StationMeasures } from "../../state/types.js" */
/** @typedef {{label: string, limit: string, cell: (station: StationMeasures) => string}} WaitColumn */

/** The servers' share of time not idle. @param {StationMeasures} station */
export function occupancyOf({ busy, blocked }) {
  return busy + blocked;
}

/** A table's columns, each with the field that limits it. @param {StationMeasures[]} stations @param {Scenario} scenario @returns {WaitColumn[]} */
export function waitColumns(stations, scenario) {
  const hasLevel = stations.some(({ within_limit }) => typeof within_limit === "number");
  const hasOccupancy =
    scenario.stations.some(({ max_occupancy }) => max_occupancy !== undefined) ||
    (Boolean(scenario.server_name) && stations.some(({ blocked }) => blocked > 0));
  /** @type {(WaitColumn | false)[]} */
  const columns = [
    { label: "Mean wait", limit: "max_wait", cell: ({ wait }) => timeText(wait, scenario) },
    hasLevel && {
      label: "In time",
      limit: "wait_share",
      cell: ({ within_limit }) => (within_limit === null ? "–" : fixedPercent(within_limit)),
    },
    hasOccupancy && {
      label: "Occupancy",
      limit: "max_occupancy",
      cell: (station) => (station.servers === Infinity ? "–" : fixedPercent(occupancyOf(station))),
    },
  ];
  return columns.filter((column) => column !== false);
}

/** A column's figure is marked only if it is the one that misses the limit.
 * @param {State} state @param {WaitColumn} column @param {string} station */
export function isMissed(state, { limit }, station) {
  const checks = shownEvaluation(state)?.limits ?? [];
  return checks.some(
    (each) => each.field === limit && each.station === station && each.met === false,
  );
}
