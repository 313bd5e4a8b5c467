/** The objective over total servers and total buffer places: the paper's Figure 5. */

import { number } from "../../format.js";
import { applyDesign } from "../../state/actions.js";
import { goalOf, isSameAllocation } from "../../state/read.js";
import { textWidth } from "../charts/draw.js";
import { follow } from "./follow.js";
import { designColumns, objectiveLabel } from "./measures.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Content, Pane, Plot, Rows, Size } from "../charts/types.js" */
/** @import { Start } from "./index.js" */
/** @import { Design } from "./measures.js" */
/** @typedef {Design & {total_servers: number, total_buffers: number, feasible: boolean, designs: number}} Cell */
/** @typedef {{model: string, points: Cell[], best: Design, description: string, rows: Rows}} Landscape */

const LEAST_ROW = 14;
const MARGINS = { marginTop: 20, marginRight: 8, marginBottom: 34, marginLeft: 40 };

/** @type {Start} */
export function start(figure) {
  return follow(figure, {
    operation: "landscape",
    dependsOn: "questionKey",
    present: (/** @type {Landscape} */ landscape, state) =>
      landscape.points.length > 0 ? describe(landscape, state) : null,
  }).dispose;
}

/** @param {Landscape} landscape @param {State} state @returns {Content} */
function describe(landscape, { scenario }) {
  const { model, points, description, rows } = landscape;
  const missed = points.some(({ feasible }) => !feasible);
  const shade = `${objectiveLabel(scenario)}: stronger colour is better`;
  return {
    title: `Best design for each total of servers and buffers (${model} model)`,
    caption: `${description} Choose a cell to load its design.`,
    rows,
    table: {
      data: points,
      columns: [
        ...designColumns(scenario),
        { label: "Designs tried", cell: ({ designs }) => number(designs) },
        ...(missed
          ? [
              {
                label: "Meets the goal",
                cell: (/** @type {Cell} */ cell) => (cell.feasible ? "Yes" : "No"),
              },
            ]
          : []),
      ],
      pick: { label: "Load", run: ({ servers, buffers }) => applyDesign(servers, buffers) },
    },
    chart: {
      legend: [
        { label: shade, shape: "block", color: "var(--accent)" },
        { label: "Best", shape: "frame", color: "var(--text)" },
      ],
      panes: [(Plot, size) => plot(Plot, size, landscape, scenario)],
    },
  };
}

/** @param {number[]} values */
function ascending(values) {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Every value if there is room for its label, else every few. @param {number[]} values @param {number} fitting */
function thinned(values, fitting) {
  return values.filter((_, index) => index % Math.ceil(values.length / fitting) === 0);
}

/** @param {Plot} Plot @param {Size} size @param {Landscape} landscape @param {Scenario} scenario @returns {Pane} */
function plot(Plot, size, { points, best }, scenario) {
  const place = { x: "total_buffers", y: "total_servers" };
  const across = ascending(points.map((cell) => cell.total_buffers));
  const up = ascending(points.map((cell) => cell.total_servers));
  const edges = MARGINS.marginTop + MARGINS.marginBottom;
  const height = Math.max(size.height, Math.min(up.length, 12) * LEAST_ROW + edges);
  const width = size.width - MARGINS.marginLeft - MARGINS.marginRight;

  // Shading by rank keeps near-ties apart, where a few terrible designs would wash them out.
  const ranked = ascending(points.flatMap((cell) => (cell.feasible ? [cell.objective ?? 0] : [])));
  if (goalOf(scenario) === "budget") ranked.reverse();
  const strength = (/** @type {Cell} */ cell) =>
    cell.feasible
      ? 0.1 + 0.9 * (1 - ranked.indexOf(cell.objective ?? 0) / ranked.length) ** 3
      : 0.03;

  const figure = (/** @type {Cell} */ cell) => (cell.feasible ? number(cell.objective, 3) : "×");
  const widest = Math.max(...points.map((cell) => textWidth(figure(cell))));
  const legible = widest + 3 < width / across.length && (height - edges) / up.length >= 12;
  /** @param {boolean} strong */
  const figures = (strong) =>
    Plot.text(points, {
      ...place,
      filter: (cell) => strength(cell) > 0.8 === strong && (legible || !cell.feasible),
      text: figure,
      fill: strong ? "var(--on-accent)" : "var(--text)",
    });
  return {
    spots: points.map((datum) => ({ x: datum.total_buffers, y: datum.total_servers, datum })),
    options: {
      ...MARGINS,
      height,
      padding: 0,
      round: false,
      x: { label: "Buffer places in all, ΣB", tickSize: 0, ticks: thinned(across, width / 28) },
      y: {
        label: "Servers in all, Σc",
        labelAnchor: "top",
        tickSize: 0,
        reverse: true,
        ticks: thinned(up, (height - edges) / 12),
      },
      opacity: { type: "identity" },
      marks: [
        Plot.cell(points, { ...place, fill: "var(--accent)", fillOpacity: strength, inset: 0.5 }),
        Plot.cell(points, {
          ...place,
          filter: (cell) => isSameAllocation(cell, best),
          stroke: "var(--text)",
          strokeWidth: 2.5,
        }),
        figures(true),
        figures(false),
      ],
    },
  };
}
