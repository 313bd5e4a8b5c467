/** Labels, columns and marks that several views share. */

import { money, number, rateUnit } from "../../format.js";
import { goalOf } from "../../state/read.js";

/** @import { Allocation, Scenario } from "../../state/types.js" */
/** @import { Column, Key, Plot } from "../charts/types.js" */
/** @typedef {Allocation & {cost: number, throughput: number, objective: number | null}} Design */

/** Longer allocations are given as totals. */
const LISTED_STATIONS = 16;

/** @type {Key} */
export const SERVERS = { label: "Servers", shape: "dot", color: "var(--accent)" };
/** @type {Key} */
export const BUFFERS = { label: "Buffer places", shape: "square", color: "var(--text-muted)" };

/** @param {Scenario} scenario */
export function throughputLabel(scenario) {
  return `Throughput, θ (jobs ${rateUnit(scenario)})`;
}

/** @param {Scenario} scenario */
export function costLabel({ currency }) {
  return currency ? `Cost (${currency})` : "Cost";
}

/** What the goal judges a design by. @param {Scenario} scenario */
export function objectiveLabel(scenario) {
  return {
    penalty: scenario.currency ? `Objective, Z (${scenario.currency})` : "Objective, Z",
    target_throughput: costLabel(scenario),
    budget: throughputLabel(scenario),
  }[goalOf(scenario)];
}

/** @param {number[]} amounts */
export function total(amounts) {
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

/** "7 (3 2 2)". @param {number[]} amounts */
export function spread(amounts) {
  const listed = amounts.length > 1 && amounts.length <= LISTED_STATIONS;
  return `${total(amounts)}${listed ? ` (${amounts.join(" ")})` : ""}`;
}

/** Z, where it is neither the cost nor the throughput. @param {Scenario} scenario */
export function penaltyColumns(scenario) {
  /** @type {Column<{objective: number | null}>} */
  const column = { label: "Objective, Z", cell: ({ objective }) => number(objective, 5) };
  return goalOf(scenario) === "penalty" ? [column] : [];
}

/** @param {Scenario} scenario @returns {Column<Design>[]} */
export function designColumns(scenario) {
  return [
    { label: "Cost", cell: ({ cost }) => money(cost, scenario) },
    { label: "Throughput", cell: ({ throughput }) => number(throughput, 6) },
    ...penaltyColumns(scenario),
    { label: "Servers", cell: ({ servers }) => spread(servers) },
    { label: "Buffer places", cell: ({ buffers }) => spread(buffers) },
  ];
}

/** An axis's figures, as exact as its ticks need. @param {number} value */
export function tick(value) {
  return number(value, 7);
}

/** Ticks for an axis that counts things. @param {number} value */
export function wholeTick(value) {
  return Number.isInteger(value) ? number(value) : "";
}

/**
 * A line with markers, in the style of a legend's key.
 * @param {Plot} Plot @param {[any, number][]} points @param {Key} key
 */
export function series(Plot, points, { shape, color }) {
  const square = shape === "square";
  return [
    Plot.line(points, { stroke: color, strokeDasharray: square ? "4 3" : undefined }),
    Plot.dot(points, { fill: color, r: 3.5, symbol: square ? "square" : "circle" }),
  ];
}
