/** How each station performs. */

import { h, icon } from "../../dom.js";
import { amount, decimalsFor, fixed, fixedPercent, perUnit, rate } from "../../format.js";
import { shownEvaluation, sourceName } from "../../state/trust.js";
import { rateScale } from "../../units.js";
import { capitalized, nounsOf } from "../../words.js";
import { mountGrid } from "./grid.js";
import { sideFlowColumns, sideFlows } from "./side-flows.js";
import { shareColumns, sharesInWords, timeShares } from "./time-shares.js";
import { isMissed, waitColumns } from "./wait-columns.js";

/** @import { Child } from "../../dom.js" */
/** @import { State, StationMeasures } from "../../state/types.js" */
/** @typedef {[string, (station: StationMeasures) => Child]} Column */

const SIDE_NOTES = {
  scrap_rate: " A station’s throughput includes its scrap.",
  abandon_rate: " Those that gave up are among the lost.",
};

/** @param {string} figure */
function missed(figure) {
  const name = { role: "img", "aria-label": "Limit missed", title: "Limit missed" };
  return h("span", { class: "missed" }, h("span", name, icon("warning")), figure);
}

/** @param {StationMeasures[]} stations @param {State} state @returns {Column[]} */
function columns(stations, state) {
  const { scenario } = state;
  const { server, place } = nounsOf(scenario);
  /** Figures that share their decimals. @param {"throughput" | "queue" | "wip"} key @param {number} digits @returns {Column[1]} */
  function aligned(key, digits, scale = 1) {
    const values = stations.map((station) => scale * station[key]);
    const decimals = Math.min(decimalsFor(values, digits), key === "throughput" ? 12 : 4);
    return (station) => fixed(scale * station[key], decimals);
  }
  /** @type {Column[]} */
  const waits = waitColumns(stations, scenario).map((column) => [
    column.label,
    (station) =>
      isMissed(state, column, station.name) ? missed(column.cell(station)) : column.cell(station),
  ]);
  // Idle is what the occupancy leaves over, and the table has no room for both.
  const hasOccupancy = waits.some(([label]) => label === "Occupancy");
  const shares = shareColumns(stations).filter(({ label }) => !(hasOccupancy && label === "Idle"));
  return [
    [capitalized(server.many), (station) => amount(station.servers)],
    [
      scenario.place_name ? capitalized(place.many) : "Buffers",
      (station) => amount(station.buffers),
    ],
    ...waits,
    ["Throughput", aligned("throughput", 4, rateScale(scenario))],
    ["Lost", (station) => (station.loss_rate ? rate(station.loss_rate, scenario, 2) : "–")],
    ...[...sideFlowColumns(stations, scenario), ...shares].map(
      ({ label, cell }) => /** @type {Column} */ ([label, cell]),
    ),
    ["Full", (station) => fixedPercent(station.full, 2)],
    ["In buffer", aligned("queue", 3)],
    ["In process", aligned("wip", 3)],
  ];
}

/** @param {HTMLElement} element */
export function mountMeasures(element) {
  return mountGrid(element, {
    label: "Results by station",
    keys: ["evaluation", "plan", "evaluated"],
    rows: (state) => shownEvaluation(state)?.stations ?? null,
    columns,
    note(state) {
      const shown = shownEvaluation(state);
      if (!shown) return "";
      const { job, server } = nounsOf(state.scenario);
      const extra = sideFlows(shown.stations)
        .map(({ key }) => SIDE_NOTES[key])
        .join("");
      return `From the ${sourceName(shown.model)}. The wait includes time blocked upstream; “In buffer” counts only the ${job.many} in the station’s own. Throughput and losses are ${job.many} ${perUnit(state.scenario)}.${extra} ${sharesInWords(timeShares(shown.stations))} share out the time of the ${server.many}.`;
    },
  });
}
