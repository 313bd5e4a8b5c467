/** How each station performs. */

import { fixed, number, percent, rateUnit } from "../../format.js";
import { mountGrid } from "./grid.js";

/** @param {number} share */
function share(share) {
  return `${fixed(100 * share, 1)}%`;
}

/** @param {HTMLElement} element */
export function mountMeasures(element) {
  return mountGrid(element, {
    label: "Results by station",
    keys: ["evaluation"],
    rows: ({ evaluation }) => evaluation?.stations ?? null,
    columns: [
      ["Servers", (station) => station.servers],
      ["Buffers", (station) => station.buffers],
      ["Throughput", (station) => number(station.throughput)],
      ["Lost", (station) => (station.loss_rate ? number(station.loss_rate, 2) : "–")],
      ["Busy", (station) => share(station.busy)],
      ["Blocked", (station) => share(station.blocked)],
      ["Idle", (station) => share(station.idle)],
      ["Queue", (station) => fixed(station.queue)],
      ["Full", (station) => percent(station.full, 2)],
    ],
    note: ({ scenario }) =>
      `Throughput and losses are jobs ${rateUnit(scenario)}. Busy, blocked and idle share out the servers’ time. Queue is the mean number waiting.`,
  });
}
