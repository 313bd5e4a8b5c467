/** A sweep's two plots: what the best design is made of, and how good it is. */

import { total } from "../../state/read.js";
import { isPriced, nounsOf } from "../../words.js";
import { thinned } from "../charts/label-width.js";
import {
  CURRENT,
  currentMark,
  objectiveScale,
  resourceKeys,
  series,
  throughputScale,
  tick,
  wholeTick,
} from "./chart-parts.js";
import { UNCONFIRMED } from "./verdicts.js";

/** @import { Scale } from "./chart-parts.js" */
/** @import { Design, Scenario } from "../../state/types.js" */
/** @import { Chart, Key, Pane, Plot, Size } from "../charts/content.js" */
/** @import { Judged } from "./verdicts.js" */
/** @typedef {Design & Judged & {value: number, label: string, feasible: boolean, half_width: number | null, hollow?: boolean, wip?: number}} Point */
/** @typedef {{label: string, ratios: boolean, current: number | null}} Axis Ratios are evenly spaced. */

/** @type {Key} */
export const MISSED = { label: "Goal out of reach", shape: "ring", color: "var(--danger)" };

/** @param {Point[]} points By rising value. @param {Axis} axis @param {Scenario} scenario @returns {Chart} */
export function sweepChart(points, axis, scenario) {
  // A sweep over prices gives prices, also where the scenario has none.
  const scale = objectiveScale(scenario, axis.ratios || isPriced(scenario));
  return {
    legend: [...Object.values(resourceKeys(scenario)), ...markKeys(points, axis)],
    panes: [
      (Plot, size) => amounts(Plot, points, across(points, axis, size), scenario),
      (Plot, size) => outcome(Plot, points, across(points, axis, size), axis, "objective", scale),
    ],
  };
}

/** Over the cap on jobs: what more of them bring, and what they cost in work in process. @type {typeof sweepChart} */
export function capChart(points, axis, scenario) {
  const x = { label: axis.label, inset: 10, tickSpacing: 60, tickFormat: wholeTick };
  return {
    legend: markKeys(points, axis),
    panes: [
      (Plot) => outcome(Plot, points, x, axis, "throughput", throughputScale(scenario)),
      (Plot) =>
        outcome(Plot, points, x, axis, "wip", {
          label: `Work in process (${nounsOf(scenario).job.many})`,
          factor: 1,
        }),
    ],
  };
}

/** @param {Point[]} points @param {Axis} axis */
function markKeys(points, { current }) {
  return [
    ...(points.every(({ feasible }) => feasible) ? [] : [MISSED]),
    ...(points.some(({ hollow }) => hollow) ? [{ ...UNCONFIRMED, color: "var(--text)" }] : []),
    ...(current === null ? [] : [CURRENT]),
  ];
}

/** @param {Point[]} points @param {Axis} axis @param {Size} size @returns {Pane["options"]["x"]} */
function across(points, { label, ratios }, { width }) {
  if (!ratios) return { label, inset: 10, tickSpacing: 60, tickFormat: tick };
  const labels = new Map(points.map((point) => [point.value, point.label]));
  const domain = [...labels.keys()];
  const ticks = thinned(domain, (width - 70) / 32);
  return { label, type: "point", padding: 0.3, domain, ticks, tickFormat: (v) => labels.get(v) };
}

/** @param {Plot} Plot @param {Point[]} points @param {Pane["options"]["x"]} x @param {Scenario} scenario @returns {Pane} */
function amounts(Plot, points, x, scenario) {
  const keys = resourceKeys(scenario);
  /** @param {"servers" | "buffers"} resource @returns {[number, number][]} */
  const totals = (resource) => points.map((point) => [point.value, total(point[resource])]);
  return {
    along: "x",
    spots: points.map((datum) => ({ x: datum.value, y: total(datum.servers), datum })),
    options: {
      x,
      y: {
        label: "Number in the network",
        zero: true,
        grid: true,
        nice: true,
        tickFormat: wholeTick,
      },
      marks: [
        series(Plot, totals("buffers"), keys.buffers),
        series(Plot, totals("servers"), keys.servers),
      ],
    },
  };
}

/**
 * @param {Plot} Plot @param {Point[]} points @param {Pane["options"]["x"]} x
 * @param {Axis} axis @param {"objective" | "throughput" | "wip"} measure @param {Scale} scale
 * @returns {Pane}
 */
function outcome(Plot, points, x, { current }, measure, { label, factor }) {
  const y = (/** @type {Point} */ point) => factor * (point[measure] ?? Number.NaN);
  const place = { x: "value", y };
  const loaded = points.filter(({ value }) => value === current);
  return {
    along: "x",
    spots: points.map((datum) => ({ x: datum.value, y: y(datum), datum })),
    options: {
      x,
      y: { label, zero: true, grid: true, nice: true, tickFormat: tick },
      marks: [
        Plot.line(points, { ...place, stroke: "var(--text)" }),
        Plot.dot(points, {
          ...place,
          filter: ({ hollow }) => !hollow,
          fill: "var(--text)",
          r: 2.5,
        }),
        Plot.dot(points, {
          ...place,
          filter: "hollow",
          fill: "var(--surface)",
          stroke: "var(--text)",
          r: 3,
        }),
        Plot.dot(points, {
          ...place,
          filter: (point) => !point.feasible,
          r: 6,
          stroke: MISSED.color,
        }),
        currentMark(
          Plot,
          loaded.map((point) => [point.value, y(point)]),
        ),
      ],
    },
  };
}
