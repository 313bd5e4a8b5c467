/** Labels, columns and marks that several views share. */

import { DEFAULTS } from "../../catalog.js";
import { amount, fixed, money, number, perUnit } from "../../format.js";
import { applyDesign } from "../../state/actions.js";
import { goalOf, isPenalized, isUnlimited, total } from "../../state/read.js";
import { store } from "../../state/store.js";
import { announce } from "../../toast.js";
import { rateScale, timeScale } from "../../units.js";
import { capitalized, counted, isPriced, nounsOf } from "../../words.js";

/** @import { Allocation, Design, Scenario } from "../../state/types.js" */
/** @import { Column, Key, Plot } from "../charts/content.js" */

/**
 * A measure as it is shown: Python's figure times the `factor`.
 * @typedef {{label: string, factor: number}} Scale
 */

/** Longer allocations are given as totals. */
const LISTED_STATIONS = 16;

/** @param {Scenario} scenario @returns {{servers: Key, buffers: Key}} */
export function resourceKeys(scenario) {
  const { server, place } = nounsOf(scenario);
  return {
    servers: { label: capitalized(server.many), shape: "dot", color: "var(--accent)" },
    buffers: { label: capitalized(place.many), shape: "square", color: "var(--text-muted)" },
  };
}

/** @param {Scenario} scenario @returns {Scale} */
export function throughputScale(scenario) {
  const label = `Throughput, θ (${nounsOf(scenario).job.many} ${perUnit(scenario)})`;
  return { label, factor: rateScale(scenario) };
}

/** In a unit that suits the longest. @param {string} name @param {number[]} times @param {Scenario} scenario @returns {Scale} */
export function timesScale(name, times, scenario) {
  const { factor, label } = timeScale(Math.max(0, ...times), scenario);
  return { label: `${name} (${label})`, factor };
}

/** With no prices given, units are counted. @param {Scenario} scenario @returns {Scale} */
export function costScale(scenario, priced = isPriced(scenario)) {
  const { currency } = scenario;
  if (priced) return { label: currency ? `Cost (${currency})` : "Cost", factor: 1 };
  const { server, place } = nounsOf(scenario);
  const label = `${capitalized(server.many)} and ${place.many}`;
  return { label, factor: 1 / Number(DEFAULTS.server_cost) };
}

/** With no prices, each server and place counts as one. */
const UNPRICED_OBJECTIVE = "Units plus penalty";

/** What the goal judges a design by. @param {Scenario} scenario @returns {Scale} */
export function objectiveScale(scenario, priced = isPriced(scenario)) {
  const label = scenario.currency ? `Objective, Z (${scenario.currency})` : "Objective, Z";
  return {
    penalized: { label: priced ? label : UNPRICED_OBJECTIVE, factor: 1 },
    cost: costScale(scenario, priced),
    throughput: throughputScale(scenario),
  }[goalOf(scenario).objective_is];
}

/** "7 (3 2 2)". @param {number[]} amounts */
function spread(amounts) {
  const listed = amounts.length > 1 && amounts.length <= LISTED_STATIONS;
  return `${total(amounts)}${listed ? ` (${amounts.map(amount).join(" ")})` : ""}`;
}

/**
 * A way to write figures with the same decimals, so that they line up in a column.
 * @param {(number | null | undefined)[]} values @param {number} digits Of the largest value.
 * @returns {(value: number | null | undefined) => string}
 */
export function aligned(values, digits) {
  const largest = values.reduce((/** @type {number} */ most, each) => Math.max(most, each ?? 0), 0);
  const decimals = digits - 1 - Math.floor(Math.log10(largest || 1));
  if (decimals > 10 || largest >= 1e12) return (value) => number(value, digits);
  return (value) => fixed(value, Math.max(decimals, 0));
}

/** @param {{throughput: number}[]} data @returns {Column<{throughput: number}>} */
export function throughputColumn(data, digits = 6, scenario = store.get().scenario) {
  const factor = rateScale(scenario);
  const write = aligned(
    data.map(({ throughput }) => factor * throughput),
    digits,
  );
  const label = scenario.time_unit ? `Throughput ${perUnit(scenario)}` : "Throughput";
  return { label, cell: ({ throughput }) => write(factor * throughput) };
}

/**
 * @template T
 * @param {string} name @param {T[]} data @param {(datum: T) => number | null | undefined} read
 * @param {Scenario} scenario @returns {Column<T>}
 */
export function timeColumn(name, data, read, scenario) {
  const times = data.map((datum) => read(datum) ?? 0);
  const { label, factor } = timesScale(name, times, scenario);
  const write = aligned(
    times.map((time) => factor * time),
    4,
  );
  return {
    label,
    cell(datum) {
      const time = read(datum);
      return write(time && factor * time);
    },
  };
}

/** The cost, where prices are given. @param {Scenario} scenario @returns {Column<{cost: number}>[]} */
export function costColumns(scenario) {
  return isPriced(scenario) ? [{ label: "Cost", cell: ({ cost }) => money(cost, scenario) }] : [];
}

/** Z, where it is neither the cost nor the throughput. @param {Scenario} scenario */
export function penaltyColumns(scenario) {
  const label = isPriced(scenario) ? "Objective, Z" : UNPRICED_OBJECTIVE;
  /** @type {Column<{objective: number | null}>} */
  const column = { label, cell: ({ objective }) => number(objective, 5) };
  return isPenalized(scenario) && !scenario.stations.some(isUnlimited) ? [column] : [];
}

/** @param {Scenario} scenario @param {Design[]} designs @returns {Column<Design>[]} */
export function designColumns(scenario, designs) {
  const { servers, buffers } = resourceKeys(scenario);
  /** @type {Column<Design>[]} */
  const counts = [
    { label: servers.label, cell: (design) => spread(design.servers) },
    { label: buffers.label, cell: (design) => spread(design.buffers) },
  ];
  const throughput = throughputColumn(designs, 6, scenario);
  if (!isPriced(scenario)) return [...counts, throughput];
  return [...costColumns(scenario), throughput, ...penaltyColumns(scenario), ...counts];
}

/** "5 servers and 2 waiting places". @param {Allocation} design */
export function inWords({ servers, buffers }, scenario = store.get().scenario) {
  const { server, place } = nounsOf(scenario);
  return `${counted(total(servers), server)} and ${counted(total(buffers), place)}`;
}

/** What choosing a design in a chart or its table does. */
export const LOAD_DESIGN = {
  label: "Load",
  /** @param {Allocation} design */
  run(design) {
    applyDesign(design.servers, design.buffers);
    announce(`Loaded ${inWords(design)}.`);
  },
};

/** @type {Key} */
export const CURRENT = { label: "This design", shape: "diamond", color: "var(--text)" };

/** The mark of the `CURRENT` key. @param {Plot} Plot @param {[any, any][]} points */
export function currentMark(Plot, points) {
  return Plot.dot(points, { symbol: "diamond", r: 6, stroke: CURRENT.color });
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
