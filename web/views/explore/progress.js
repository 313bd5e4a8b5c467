/** How the search's best design improved as it went. */

import { button } from "../../dom.js";
import { count, number } from "../../format.js";
import { optimize } from "../../state/search.js";
import { store } from "../../state/store.js";
import {
  costColumns,
  objectiveScale,
  penaltyColumns,
  throughputColumn,
  tick,
  wholeTick,
} from "./chart-parts.js";
import { explainMissing } from "./figure-job.js";

/** @import { Plan, Scenario } from "../../state/types.js" */
/** @import { Content, Key, Pane, Plot } from "../charts/content.js" */
/** @import { Scale } from "./chart-parts.js" */
/** @import { Start } from "./index.js" */
/** @typedef {{evaluations: number, objective: number, cost: number, throughput: number, feasible: boolean}} Point */

/** @type {Key} */
const BEST = { label: "Best design so far", shape: "dot", color: "var(--accent)" };
/** @type {Key} */
const SHORT = { label: "Misses the goal", shape: "ring", color: "var(--danger)" };

/** @type {Start} */
export function start(figure) {
  return store.watch(["plan", "searching"], ({ plan, searching, scenario }) => {
    figure.setStatus(searching && "Searching…");
    if (plan?.trace.length) figure.show(describe(plan, scenario));
    else if (searching) figure.expire();
    else if (scenario.stations.length === 0) explainMissing(figure, store.get());
    else
      figure.explain([
        "The current design did not come from a search. Run one to watch it improve.",
        button({ label: "Run the search", onclick: () => optimize() }),
      ]);
  });
}

/** @param {Plan} plan @param {Scenario} scenario @returns {Content} */
function describe(plan, scenario) {
  const trace = /** @type {Point[]} */ (plan.trace);
  const fields = /** @type {const} */ (["evaluations", "objective", "cost", "throughput"]);
  const steering =
    plan.model === "simulation" ? "the formula that steers the simulation" : "the model";
  return {
    title: "Progress of the search",
    caption: `${count(plan.evaluations, "evaluation")} of ${steering}. The last gain came at evaluation ${number(trace.at(-1)?.evaluations)}.${plan.refinement ? " The refinement by simulation that follows is not drawn." : ""}`,
    rows: [
      [...fields, "feasible"],
      ...trace.map((point) => [...fields.map((key) => point[key]), `${point.feasible}`]),
    ],
    table: {
      data: trace,
      columns: [
        { label: "Evaluations", cell: ({ evaluations }) => number(evaluations) },
        ...costColumns(scenario),
        throughputColumn(trace, 6, scenario),
        ...penaltyColumns(scenario),
        { label: "Meets the goal", cell: ({ feasible }) => (feasible ? "Yes" : "No") },
      ],
    },
    chart: {
      legend: trace.every(({ feasible }) => feasible) ? [BEST] : [BEST, SHORT],
      panes: [(Plot) => plot(Plot, trace, plan.evaluations, objectiveScale(scenario))],
    },
  };
}

/** @param {Plot} Plot @param {Point[]} trace @param {number} evaluations @param {Scale} scale @returns {Pane} */
function plot(Plot, trace, evaluations, { label, factor }) {
  const y = (/** @type {Point} */ { objective }) => factor * objective;
  const place = { x: "evaluations", y };
  const values = trace.map(({ objective }) => objective);
  const steep = Math.min(...values) > 0 && Math.max(...values) > 20 * Math.min(...values);
  const line = [...trace, { ...trace.at(-1), evaluations }];
  return {
    spots: trace.map((datum) => ({ x: datum.evaluations, y: y(datum), datum })),
    options: {
      inset: 8,
      x: { label: "Designs evaluated", zero: true, tickFormat: wholeTick },
      y: steep
        ? { label: `${label}, log scale`, type: "log", grid: true, ticks: 4, tickFormat: ",~f" }
        : { label, grid: true, nice: true, tickFormat: tick },
      marks: [
        Plot.line(line, { ...place, curve: "step-after", stroke: BEST.color }),
        Plot.dot(trace, { ...place, filter: "feasible", fill: BEST.color, r: 2.8 }),
        Plot.dot(trace, { ...place, filter: ({ feasible }) => !feasible, stroke: SHORT.color }),
      ],
    },
  };
}
