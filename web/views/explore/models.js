/** Every model beside a simulation, on the current design. */

import { button, h } from "../../dom.js";
import { number, percent, signed } from "../../format.js";
import { withoutAdvice } from "../../state/problems.js";
import { modelOf } from "../../state/read.js";
import { isPriced } from "../../words.js";
import { openDesktopHelp } from "../desktop-help.js";
import {
  penaltyColumns,
  throughputColumn,
  throughputScale,
  tick,
  timeColumn,
} from "./chart-parts.js";
import { followJob } from "./figure-job.js";

/** @import { Evaluation, Place, Scenario, Simulation, State, Verdict } from "../../state/types.js" */
/** @import { Column, Content, Pane, Plot, Size } from "../charts/content.js" */
/** @import { Start } from "./index.js" */

/**
 * @typedef {object} Result
 * @property {string} model
 * @property {Evaluation | null} evaluation
 * @property {number | null} [error]
 * @property {Verdict | null} [verdict]
 * @property {string | null} [reason]
 * @property {Place | null} [place]
 */

/** @typedef {{models: Result[], simulated: Simulation}} Comparison */

const SIMULATION = "simulation";
const VERDICTS = {
  agrees: ["good", "Agrees"],
  close: ["good", "Close"],
  undecided: ["", "Too close to call"],
  disagrees: ["warning", "Disagrees"],
};
const FIELDS = /** @type {const} */ ([
  "throughput",
  "loss_fraction",
  "wip",
  "cycle_time",
  "objective",
]);

/** @type {Start} */
export function start(figure) {
  figure.showAs("table");
  return followJob(figure, { operation: "compare", dependsOn: "designKey", present: describe })
    .dispose;
}

/** @param {Comparison} comparison @param {State} state @returns {Content} */
function describe({ models, simulated }, { scenario }) {
  /** @type {Result[]} */
  const results = [{ model: SIMULATION, evaluation: simulated }, ...models];
  return {
    title: "The models against a simulation",
    caption: `Errors are in throughput. The simulation’s is its 95% interval, after ${number(simulated.arrivals)} arrivals.`,
    rows: [
      ["model", ...FIELDS, "half_width", "error", "verdict"],
      ...results.map(({ model, evaluation, error, verdict, reason }) => [
        model,
        ...FIELDS.map((key) => evaluation?.[key] ?? null),
        model === SIMULATION ? simulated.half_width : null,
        error ?? null,
        verdict ?? reason ?? null,
      ]),
    ],
    table: { data: results, columns: columns(scenario, simulated), remark },
    chart: {
      legend: [
        { label: "Predicted", shape: "dot", color: "var(--accent)" },
        { label: "Simulated, with its 95% interval", shape: "diamond", color: "var(--text)" },
      ],
      panes: [(Plot, size) => plot(Plot, size, results, simulated, scenario)],
    },
  };
}

/** @param {Scenario} scenario @param {Simulation} simulated @returns {Column<Result>[]} */
function columns(scenario, simulated) {
  /** @type {Evaluation[]} */
  const evaluations = [simulated];
  /** @param {Column<Evaluation>} column @returns {Column<Result>} */
  const measured = ({ label, cell }) => ({
    label,
    cell: ({ evaluation }) => evaluation && cell(evaluation),
  });
  return [
    { label: "Model", text: true, cell: ({ model }) => nameOf(model) },
    measured(throughputColumn([simulated], 6, scenario)),
    {
      label: "Error",
      cell: (result) =>
        result.model === SIMULATION
          ? `±${percent(simulated.half_width / (simulated.throughput || 1), 2)}`
          : errorOf(result),
    },
    {
      label: "Verdict",
      text: true,
      cell: ({ verdict }) =>
        verdict && h("span", { class: ["badge", VERDICTS[verdict][0]] }, VERDICTS[verdict][1]),
    },
    ...[
      ...(simulated.loss_fraction === null
        ? []
        : [{ label: "Lost", cell: (/** @type {Evaluation} */ e) => percent(e.loss_fraction) }]),
      { label: "Work in process", cell: (/** @type {Evaluation} */ e) => number(e.wip) },
      timeColumn("Time in the network", evaluations, (e) => e.cycle_time, scenario),
      ...(isPriced(scenario) ? penaltyColumns(scenario) : []),
    ].map(measured),
  ];
}

/** @param {string} model */
function nameOf(model) {
  return modelOf({ model })?.label ?? "Simulation";
}

/** @param {Result} result */
function errorOf({ error }) {
  return typeof error === "number" ? `${signed(Math.round(1e5 * error) / 1000, 2)}%` : "";
}

/** Why a model has no figures. Advice to choose another is needless beside the others. @param {Result} result */
function remark({ model, reason, place }) {
  const { desktop_only, takes_unlimited } = modelOf({ model }) ?? {};
  if (place?.field === "arrival_rate" && !takes_unlimited)
    return `It cannot take an unlimited arrival rate, which “${place.station}” has.`;
  if (!reason) return reason;
  if (!desktop_only || withoutAdvice(reason) !== reason) return withoutAdvice(reason);
  const help = button({ label: "How to run it", kind: "small", onclick: openDesktopHelp });
  return h("div", { class: "row wrap" }, "It needs SciPy, so it runs on the desktop only.", help);
}

/** @param {Plot} Plot @param {Size} size @param {Result[]} results @param {Simulation} simulated @param {Scenario} scenario @returns {Pane} */
function plot(Plot, size, results, simulated, scenario) {
  const known = results.filter(({ evaluation }) => evaluation);
  const predicted = known.slice(1);
  const { label, factor } = throughputScale(scenario);
  const x = (/** @type {Result} */ { evaluation }) => factor * (evaluation?.throughput ?? 0);
  const { low, high } = simulated.throughput_interval;
  const middle = factor * simulated.throughput;
  return {
    along: "y",
    spots: known.map((datum) => ({ x: x(datum), y: datum.model, datum })),
    options: {
      height: Math.min(size.height, 320),
      marginLeft: 76,
      x: { label, inset: 36, tickSpacing: 90, tickFormat: tick },
      y: {
        label: "Model",
        type: "point",
        tickSize: 0,
        tickFormat: nameOf,
        domain: known.map(({ model }) => model),
      },
      marks: [
        Plot.rectX([simulated], {
          x1: () => factor * low,
          x2: () => factor * high,
          fill: "var(--idle)",
        }),
        Plot.ruleX([middle], { stroke: "var(--text-muted)" }),
        Plot.ruleY(predicted, {
          y: "model",
          x1: middle,
          x2: x,
          stroke: "var(--accent)",
        }),
        Plot.dot(predicted, { x, y: "model", r: 4.5, fill: "var(--accent)" }),
        Plot.dot([known[0]], {
          x,
          y: "model",
          r: 5,
          symbol: "diamond",
          stroke: "var(--text)",
          fill: "var(--surface)",
        }),
        Plot.text(predicted, {
          x,
          y: "model",
          text: errorOf,
          dy: -13,
          fill: "var(--text)",
          stroke: "var(--surface)",
        }),
      ],
    },
  };
}
