/** A sweep over demand as the planner asks it: how many at each station, as demand grows? */

import { perUnit } from "../../format.js";
import { total } from "../../state/read.js";
import { counted, nounsOf } from "../../words.js";
import { shorten, textWidth, thinned } from "../charts/label-width.js";
import { CURRENT, resourceKeys } from "./chart-parts.js";
import { MISSED } from "./sweep-chart.js";
import { UNCONFIRMED } from "./verdicts.js";

/** @import { Resource, Scenario } from "../../state/types.js" */
/** @import { Chart, Key, Pane, Plot, Size } from "../charts/content.js" */
/** @import { Axis, Point } from "./sweep-chart.js" */
/** @typedef {{name: string, counts: number[]}} Row One count for each point. */

/** More stations than this are added up. */
const MOST_ROWS = 16;
const ROW_HEIGHT = 28;
const FIGURE_HEIGHT = 15;
const MARGINS = { marginTop: 22, marginBottom: 36, marginRight: 10 };

/** From the least demand that can be met to the most. @param {Point[]} points @param {Scenario} scenario */
export function demandLead(points, scenario) {
  const met = points.filter(({ feasible }) => feasible);
  const [first, last] = [met[0], met.at(-1)];
  if (!last || first === last) return undefined;
  const { job, server, place } = nounsOf(scenario);
  /** @param {Point} point */
  function needs({ servers, buffers }) {
    const hasPlaces = met.some((each) => total(each.buffers) > 0);
    const places = hasPlaces ? ` and ${counted(total(buffers), place)}` : "";
    return counted(total(servers), server) + places;
  }
  return `${first.label} ${job.many} ${perUnit(scenario)} need ${needs(first)}; ${last.label} need ${needs(last)}.`;
}

/** @param {Point[]} points By rising demand. @param {Axis} axis @param {Scenario} scenario @returns {Chart} */
export function demandChart(points, axis, scenario) {
  const keys = resourceKeys(scenario);
  /** @type {Key[]} */
  const legend = [];
  if (points.some(({ feasible }) => !feasible)) legend.push({ ...MISSED, shape: "block" });
  if (points.some(({ hollow }) => hollow)) legend.push({ ...UNCONFIRMED, shape: "frame" });
  if (axis.current !== null) legend.push({ ...CURRENT, shape: "frame" });
  const resources = /** @type {Resource[]} */ (["servers", "buffers"]);
  return {
    legend,
    panes: resources
      .map((resource) => ({ key: keys[resource], rows: rowsOf(points, resource, scenario) }))
      .filter(({ rows }, index) => rows.length > 0 || index === 0)
      .map(
        ({ key, rows }) =>
          (Plot, size) =>
            bars(Plot, size, points, rows, axis, key),
      ),
  };
}

/** The stations that have any to count. @param {Point[]} points @param {Resource} resource @param {Scenario} scenario @returns {Row[]} */
function rowsOf(points, resource, { stations }) {
  const rows = stations
    .map(({ name }, i) => ({ name, counts: points.map((point) => point[resource][i]) }))
    .filter(({ counts }) => counts.some((count) => count > 0 && count < Infinity));
  if (rows.length <= MOST_ROWS) return rows;
  return [{ name: "All stations", counts: points.map((point) => total(point[resource])) }];
}

/**
 * A row of bars for each station, scaled to its own most, with the counts above them.
 * @param {Plot} Plot @param {Size} size @param {Point[]} points @param {Row[]} rows
 * @param {Axis} axis @param {Key} key @returns {Pane}
 */
function bars(Plot, size, points, rows, { label, current }, key) {
  const edges = MARGINS.marginTop + MARGINS.marginBottom;
  const height = Math.max(size.height, rows.length * ROW_HEIGHT + edges);
  const tallest = 1 - (FIGURE_HEIGHT * rows.length) / (height - edges);
  const names = rows.map(({ name }) => shorten(name, size.width * 0.25));
  const marginLeft = Math.max(0, ...names.map(textWidth)) + 14;
  const room = size.width - marginLeft - MARGINS.marginRight;
  const cells = rows.flatMap(({ counts }, row) =>
    counts.map((count, x) => {
      const floor = rows.length - 1 - row;
      return { x, count, floor, top: floor + (tallest * count) / Math.max(...counts) };
    }),
  );
  const widest = Math.max(...points.map((point) => textWidth(point.label)));
  const labelled = thinned([...points.keys()], room / (widest + 8));
  const bar = { x: "x", y1: "floor", y2: "top" };
  const color = (/** @type {{x: number}} */ { x }) =>
    points[x].feasible ? key.color : MISSED.color;
  return {
    along: "x",
    spots: points.map((datum, x) => ({ x, y: cells[x]?.floor ?? 0, datum })),
    options: {
      ...MARGINS,
      marginLeft,
      height,
      color: { type: "identity" },
      x: {
        type: "band",
        label,
        domain: [...points.keys()],
        padding: 0.25,
        round: false,
        tickSize: 0,
        ticks: labelled,
        tickFormat: (x) => points[x].label,
      },
      y: {
        label: key.label,
        domain: [0, rows.length || 1],
        tickSize: 0,
        ticks: rows.map((_, row) => row + tallest / 2),
        tickFormat: (y) => names[rows.length - 1 - Math.floor(y)],
      },
      marks: [
        Plot.ruleY([...rows.keys()], { stroke: "var(--line-strong)" }),
        Plot.barY(cells, {
          ...bar,
          filter: ({ x }) => !points[x].hollow,
          fill: color,
        }),
        Plot.barY(cells, { ...bar, filter: ({ x }) => points[x].hollow, stroke: color }),
        Plot.barY(cells, {
          ...bar,
          filter: ({ x }) => points[x].value === current,
          stroke: CURRENT.color,
          strokeWidth: 2,
        }),
        Plot.text(cells, {
          filter: ({ x }) => labelled.includes(x),
          x: "x",
          y: "top",
          text: ({ count }) => String(count),
          dy: -7,
          fill: "var(--text)",
        }),
      ],
    },
  };
}
