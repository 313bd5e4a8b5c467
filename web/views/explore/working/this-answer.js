/** The working of whatever gave the answer on the page: a model, a closed form or a simulation. */

import { interval, number, rateUnit, timeUnit } from "../../../format.js";
import { store } from "../../../state/store.js";
import { isSimulated, shownEvaluation } from "../../../state/trust.js";
import { dataTable } from "../../charts/data-table.js";
import { explainMissing } from "../figure-job.js";
import { BLOCKING, closedFormSheet } from "./answer-sheets.js";
import { STAGES } from "./method-stages.js";
import { besideFormulas, stationSheet } from "./worksheet.js";

/** @import { Evaluation, Scenario, Simulation } from "../../../state/types.js" */
/** @import { Content } from "../../charts/content.js" */
/** @import { Start } from "../index.js" */
/** @import { Sheet } from "./worksheet.js" */
/** @typedef {Simulation & {warm_up: number, duration: number, seed: number}} Run */

/** @type {Record<string, Sheet>} */
const SHEETS = {
  blocking: BLOCKING,
  published: STAGES.published,
  gem: { ...STAGES.eliminate, caption: "“The paper’s method” has the stages before this one." },
};

/** @type {[string, string][]} */
const BATCH_MEANS = [
  ["m = (x_{1} + … + x_{20}) / 20", "the run after its warm-up, cut into 20 batches"],
  ["m ± 2.09 s / √20", "the 95% interval, widened for rare events and for correlated batches"],
  ["T = L / θ", "the time in the network, by Little’s law; assembled jobs are timed"],
];

/** @type {Start} */
export function start(figure) {
  return store.watch(["evaluation", "plan", "searching", "stale", "error"], (state) => {
    const evaluation = state.stale ? null : shownEvaluation(state);
    if (evaluation) figure.show(describe(evaluation, state.scenario));
    else explainMissing(figure, state);
  });
}

/** @param {Evaluation} evaluation @param {Scenario} scenario @returns {Content} */
function describe(evaluation, scenario) {
  if (isSimulated(evaluation)) return simulated(/** @type {Run} */ (evaluation), scenario);
  const { model, closed_form, stations, throughput } = evaluation;
  const sheet = closed_form ? closedFormSheet(closed_form) : SHEETS[model];
  const units = `Rates are ${rateUnit(scenario)}${closed_form ? `, and times in ${timeUnit(scenario)}` : ""}`;
  const repairs = model === "blocking" && !closed_form && stations.some(({ down }) => down > 0);
  const remark = `${repairs ? "Long repairs are added around the chains. " : ""}${units}: θ\u00a0=\u00a0${number(throughput, 6)}.`;
  return { ...stationSheet(sheet, stations, remark), lead: `${sheet.title}.` };
}

/** @param {Run} run @param {Scenario} scenario @returns {Content} */
function simulated(run, scenario) {
  const title = "The simulation: one long run, in batches";
  /** @param {string} label @param {"throughput" | "wip" | "cycle_time"} measure */
  function estimated(label, measure) {
    const [value, { low, high }] = [run[measure], run[`${measure}_interval`]];
    return { label, value, text: interval(value, Math.max(high - value, value - low)) };
  }
  /** @param {string} label @param {number} value */
  const exact = (label, value) => ({ label, value, text: number(value) });
  const data = [
    exact("Arrivals", run.arrivals),
    exact("Left out as warm-up", run.warm_up),
    exact(`Simulated time (${timeUnit(scenario)})`, run.duration),
    estimated(`Throughput, θ (${rateUnit(scenario)})`, "throughput"),
    estimated("Work in process, L", "wip"),
    estimated(`Time in the network, T (${timeUnit(scenario)})`, "cycle_time"),
  ];
  const table = dataTable(title, {
    data,
    columns: [
      { label: "This run", text: true, cell: ({ label }) => label },
      { label: "Value", cell: ({ text }) => text },
    ],
  });
  table.style.setProperty("--name-width", "16rem");
  return {
    title,
    lead: `${title}.`,
    caption: `The network is played out job by job, with the seed ${run.seed}.`,
    rows: [["figure", "value"], ...data.map(({ label, value }) => [label, value])],
    body: besideFormulas(BATCH_MEANS, table),
  };
}
