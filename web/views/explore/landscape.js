/** The objective over total servers and total buffer places: the paper's Figure 5. */

import { number } from "../../format.js";
import { goalOf, isSameAllocation } from "../../state/read.js";
import { sourceName } from "../../state/trust.js";
import { textWidth, thinned } from "../charts/label-width.js";
import { designColumns, LOAD_DESIGN, objectiveScale, resourceKeys } from "./chart-parts.js";
import { followJob } from "./figure-job.js";

/** @import { Design, Scenario, State } from "../../state/types.js" */
/** @import { Content, Pane, Plot, Rows, Size } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @typedef {Design & {total_servers: number, total_buffers: number, feasible: boolean, designs: number}} Cell */
/** @typedef {{model: string, points: Cell[], best: Design, description: string, rows: Rows}} Landscape */

const LEAST_ROW = 13;
const MARGINS = { marginTop: 20, marginRight: 8, marginBottom: 34, marginLeft: 40 };

/** @type {Start} */
export function start(figure) {
  return followJob(figure, {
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
  const shade = `${objectiveScale(scenario).label}: stronger colour is better`;
  return {
    title: `Best design for each total of servers and buffers (${sourceName(model)})`,
    caption: `${description} ${scenario.model === "simulation" ? `They are too many to simulate, so the ${model} model stands in. ` : ""}${missed ? "A cross misses the goal. " : ""}Choose a cell to load it.`,
    rows,
    table: {
      data: points,
      columns: [
        ...designColumns(scenario, points),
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
      pick: LOAD_DESIGN,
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

/** @param {Plot} Plot @param {Size} size @param {Landscape} landscape @param {Scenario} scenario @returns {Pane} */
function plot(Plot, size, { points, best }, scenario) {
  const [{ factor }, keys] = [objectiveScale(scenario), resourceKeys(scenario)];
  const place = { x: "total_buffers", y: "total_servers" };
  const across = ascending(points.map((cell) => cell.total_buffers));
  const up = ascending(points.map((cell) => cell.total_servers));
  const edges = MARGINS.marginTop + MARGINS.marginBottom;
  const height = Math.max(size.height, Math.min(up.length, 12) * LEAST_ROW + edges);
  const width = size.width - MARGINS.marginLeft - MARGINS.marginRight;

  // Shading by rank keeps near-ties apart, where a few terrible designs would wash them out.
  const ranked = ascending(points.flatMap((cell) => (cell.feasible ? [cell.objective ?? 0] : [])));
  if (goalOf(scenario).objective_is === "throughput") ranked.reverse();
  const isBest = (/** @type {Cell} */ cell) => cell.feasible && isSameAllocation(cell, best);
  /** Only the best cell is dark enough to need light figures. @param {Cell} cell */
  function strength(cell) {
    if (!cell.feasible) return 0.03;
    const rank = ranked.indexOf(cell.objective ?? 0) / ranked.length;
    return isBest(cell) ? 1 : 0.08 + 0.42 * (1 - rank) ** 2;
  }

  /** @param {number} digits @returns {(cell: Cell) => string} */
  const figure = (digits) => (cell) =>
    cell.feasible ? number(cell.objective && factor * cell.objective, digits) : "×";
  const fits = (/** @type {number} */ digits) =>
    points.every((cell) => textWidth(figure(digits)(cell)) + 3 < width / across.length);
  const digits =
    (height - edges) / up.length >= LEAST_ROW - 1 &&
    [5, 4, 3].slice(goalOf(scenario).objective_is === "throughput" ? 0 : 1).find(fits);
  /** @param {boolean} light */
  const figures = (light) =>
    Plot.text(points, {
      ...place,
      filter: (cell) => isBest(cell) === light && (Boolean(digits) || !cell.feasible),
      text: figure(digits || 3),
      fill: light ? "var(--on-accent)" : "var(--text)",
    });
  return {
    spots: points.map((datum) => ({ x: datum.total_buffers, y: datum.total_servers, datum })),
    options: {
      ...MARGINS,
      height,
      padding: 0,
      round: false,
      x: {
        label: `${keys.buffers.label} in all, ΣB`,
        tickSize: 0,
        ticks: thinned(across, width / 28),
      },
      y: {
        label: `${keys.servers.label} in all, Σc`,
        tickSize: 0,
        reverse: true,
        ticks: thinned(up, (height - edges) / 12),
      },
      opacity: { type: "identity" },
      marks: [
        Plot.cell(points, { ...place, fill: "var(--accent)", fillOpacity: strength, inset: 0.5 }),
        Plot.cell(points, {
          ...place,
          filter: isBest,
          stroke: "var(--text)",
          strokeWidth: 2.5,
        }),
        figures(true),
        figures(false),
      ],
    },
  };
}
