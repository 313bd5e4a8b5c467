/** The frontier of cost against throughput or waiting. Choosing a point loads its design. */

import { number } from "../../format.js";
import { goalOf, hasScrapOrAssembly, isSameAllocation, isUnlimited } from "../../state/read.js";
import { refinesUnasked } from "../../state/search.js";
import { store } from "../../state/store.js";
import { shownEvaluation, sourceName } from "../../state/trust.js";
import { numberBehind } from "../../units.js";
import { segmented } from "../../widgets.js";
import { isPriced } from "../../words.js";
import { thinned } from "../charts/label-width.js";
import {
  CURRENT,
  costScale,
  currentMark,
  designColumns,
  LOAD_DESIGN,
  throughputScale,
  tick,
  timeColumn,
  timesScale,
  wholeTick,
} from "./chart-parts.js";
import { followJob } from "./figure-job.js";
import { evidence, isUnconfirmed, UNCONFIRMED, verdictColumns } from "./verdicts.js";

/** @import { Design, Evaluation, Scenario, State } from "../../state/types.js" */
/** @import { Column, Content, Key, Pane, Plot, Rows, Size } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @import { Judged } from "./verdicts.js" */
/** @typedef {Design & Judged & {wait?: number, wait_interval?: {low: number, high: number} | null, hollow?: boolean}} Point */
/** @typedef {{model: string, designs: Point[], current: Point | null, complete: boolean, rows: Rows, measure: string, notes: string[]}} Frontier */

/** Losses below this share are drawn on the floor of the logarithmic axis. */
const LEAST_LOSS = 1e-6;

/** @type {"throughput" | "loss" | "wait"} */
let measure = "throughput";

/** @type {Start} */
export function start(figure) {
  const measures = segmented(
    "Vertical axis",
    [
      ["throughput", "Throughput"],
      ["loss", "Loss"],
      ["wait", "Wait"],
    ],
    (value) => {
      measure = value;
      job.update();
    },
  );
  const loss = /** @type {HTMLElement} */ (measures.element.children[1]);
  const unwatch = store.watch(["questionKey"], ({ scenario }) => {
    loss.hidden = !showsLoss(scenario);
    if (loss.hidden && measure === "loss") measure = "throughput";
    measures.show(measure);
  });
  figure.setControls(measures.element);
  const job = followJob(figure, {
    operation: "frontier",
    dependsOn: "questionKey",
    uses: ["evaluation", "stale", "verification"],
    settings: ({ scenario }) =>
      measure === "wait"
        ? { measure, refine: refinesUnasked(scenario) }
        : { measure: "throughput" },
    present: (/** @type {Frontier} */ frontier, state) =>
      frontier.designs.length > 0 ? describe(frontier, state) : null,
  });
  return () => {
    unwatch();
    job.dispose();
  };
}

/** Whether the loss is what the throughput lacks of the arrivals. @param {Scenario} scenario */
function showsLoss(scenario) {
  return !scenario.stations.some(isUnlimited) && !hasScrapOrAssembly(scenario);
}

/** @param {Frontier} frontier @param {State} state @returns {Content} */
function describe(frontier, state) {
  const { model, complete, rows, notes, measure: traced } = frontier;
  const { scenario } = state;
  const { constrains, title } = goalOf(scenario);
  const byWait = traced === "wait";
  const spent = isPriced(scenario) ? "cost" : "size";
  const marksDoubt = byWait && refinesUnasked(scenario);
  const designs = frontier.designs.map((each) => ({
    ...each,
    hollow: marksDoubt && isUnconfirmed(each),
  }));
  const current = currentDesign(frontier, state);
  /** @type {Key[]} */
  const legend = [
    {
      label: `Best ${complete ? "" : "found "}for its ${spent}`,
      shape: "dot",
      color: "var(--accent)",
    },
    ...(designs.some(({ hollow }) => hollow) ? [UNCONFIRMED] : []),
    CURRENT,
  ];
  if (constrains === "cost" || (constrains && !byWait))
    legend.push({ label: title, shape: "dash", color: "var(--text-muted)" });
  const waits = byWait ? [waitColumn(designs, scenario), ...verdictColumns(designs)] : [];
  return {
    title: `${spent === "cost" ? "Cost" : "Size"} against ${byWait ? "waiting" : "throughput"} (${sourceName(model)})`,
    lead: byWait ? waitEvidence(designs, model) : undefined,
    caption: [
      !byWait && `By ${model === "simulation" ? "" : "the "}${sourceName(model)}. `,
      `No ${complete ? "other design" : "design found"} gives ${byWait ? "less waiting" : "more throughput"} for the same ${spent}. `,
      ...notes.map((note) => note && `${note} `),
      designs.some(({ verdict }) => verdict === "undecided") &&
        "For a hollow one, that is too close to call. ",
      "Choose a point to load it.",
    ],
    rows,
    table: {
      data: designs,
      columns: [...designColumns(scenario, designs), ...waits],
      pick: LOAD_DESIGN,
    },
    chart: { legend, panes: [(Plot, size) => plot(Plot, size, designs, current, state)] },
  };
}

/** Whose waits these are. @param {Point[]} designs @param {string} model */
function waitEvidence(designs, model) {
  if (designs.every(({ wait_interval }) => wait_interval))
    return "The waits are simulated, with 95% intervals.";
  const simulated = designs.filter(({ wait_interval }) => wait_interval).length;
  if (simulated === 0) return evidence(designs, model);
  return `${simulated} of ${designs.length} waits are simulated. The others are by the ${sourceName(model)}.`;
}

/** @param {Point[]} designs @param {Scenario} scenario @returns {Column<Point>} */
function waitColumn(designs, scenario) {
  const { label, cell } = timeColumn("Mean wait", designs, ({ wait }) => wait, scenario);
  return {
    label,
    cell(design) {
      const { wait = 0, wait_interval: ends } = design;
      const reach = ends && Math.max(ends.high - wait, wait - ends.low);
      return reach ? `${cell(design)} ± ${cell({ ...design, wait: reach })}` : cell(design);
    },
  };
}

/** The current design, by the same means as the others. @param {Frontier} frontier @param {State} state @returns {Point | null} */
function currentDesign({ designs, current }, state) {
  const { stale, evaluation, verification } = state;
  if (stale || !evaluation) return null;
  if (!designs.some(({ wait_interval }) => wait_interval))
    return { ...evaluation, wait: totalWait(evaluation) };
  const same = [...designs, current].find((each) => each && isSameAllocation(each, evaluation));
  const run =
    (verification?.final && verification.simulated) || shownEvaluation(state) || evaluation;
  return same ?? { ...run, wait: totalWait(run) };
}

/** A job's mean wait at all stations together. @param {Evaluation} evaluation */
function totalWait({ stations, throughput, scrap_rate }) {
  const waiting = stations.reduce((sum, each) => sum + each.wait * each.throughput, 0);
  return waiting / (throughput + scrap_rate || 1);
}

/**
 * The vertical axis, and a design's place on it.
 * @param {Point[]} marked @param {Size} size @param {State} state
 * @returns {{y: (design: {throughput: number, wait?: number}) => number, axis: Pane["options"]["y"]}}
 */
function upright(marked, size, { scenario, evaluation }) {
  const plain = { grid: true, nice: true, tickFormat: tick };
  if (marked[0].wait !== undefined) {
    const waits = marked.map(({ wait }) => wait ?? 0);
    const { label, factor } = timesScale("Mean wait, at all stations together", waits, scenario);
    return { y: ({ wait }) => factor * (wait ?? 0), axis: { ...plain, label, zero: true } };
  }
  const offered = measure === "loss" && evaluation?.arrival_rate;
  if (!offered) {
    const { label, factor } = throughputScale(scenario);
    return { y: ({ throughput }) => factor * throughput, axis: { ...plain, label } };
  }
  /** @param {{throughput: number}} design */
  const y = ({ throughput }) => Math.max(1 - throughput / offered, LEAST_LOSS);
  const label = "Share of arrivals lost (log scale)";
  return { y, axis: { label, type: "log", ...decades(marked.map(y), size) } };
}

/** @param {Plot} Plot @param {Size} size @param {Point[]} designs @param {Point | null} current @param {State} state @returns {Pane} */
function plot(Plot, size, designs, current, state) {
  const { scenario } = state;
  const { name, constrains } = goalOf(scenario);
  const asked = numberBehind(scenario.objective[name], scenario);
  const budget = constrains === "cost" && asked;
  const hasTarget = constrains === "throughput" && designs[0].wait === undefined;
  const targets = hasTarget && asked ? [{ ...designs[0], throughput: asked }] : [];
  const { y, axis } = upright([...designs, ...(current ? [current] : []), ...targets], size, state);
  const { label, factor } = costScale(scenario);
  const x = (/** @type {Point} */ { cost }) => factor * cost;
  const limit = { stroke: "var(--text-muted)", strokeDasharray: "4 2" };
  const dot = { x, y, r: designs.length > 50 ? 2.2 : 3.2 };
  const measured = designs.filter(({ wait_interval }) => wait_interval);
  /** @param {"low" | "high"} side */
  const end = (side) => (/** @type {Point} */ each) =>
    y({ ...each, wait: each.wait_interval?.[side] });
  return {
    spots: designs.map((datum) => ({ x: x(datum), y: y(datum), datum })),
    options: {
      inset: 8,
      x: { label, tickFormat: isPriced(scenario) ? (cost) => number(cost) : wholeTick },
      y: axis,
      marks: [
        Plot.ruleY(targets.map(y), limit),
        budget ? Plot.ruleX([budget], limit) : null,
        Plot.line(designs, { x, y, stroke: "var(--accent)", strokeOpacity: 0.4 }),
        Plot.ruleX(measured, { x, y1: end("low"), y2: end("high"), stroke: "var(--accent)" }),
        Plot.dot(designs, { ...dot, filter: ({ hollow }) => !hollow, fill: "var(--accent)" }),
        Plot.dot(designs, {
          ...dot,
          filter: "hollow",
          fill: "var(--surface)",
          stroke: UNCONFIRMED.color,
        }),
        current && currentMark(Plot, [[x(current), y(current)]]),
      ],
    },
  };
}

/** A tick at each power of ten that the shares span. @param {number[]} shares @param {Size} size */
function decades(shares, { height }) {
  const lowest = Math.floor(Math.log10(Math.min(...shares)));
  const highest = Math.max(Math.ceil(Math.log10(Math.max(...shares))), lowest + 1);
  const ticks = Array.from({ length: 1 + highest - lowest }, (_, i) => Number(`1e${lowest + i}`));
  const tickFormat = (/** @type {number} */ share) =>
    `${share <= LEAST_LOSS ? "≤" : ""}${Number((100 * share).toPrecision(1))}%`;
  return {
    ticks: thinned(ticks, (height - 70) / 16),
    tickFormat,
    grid: true,
    domain: [ticks[0], 10 ** highest],
  };
}
