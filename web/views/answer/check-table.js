/** Throughput, work in process and time in the network: the prediction beside the simulation's interval. */

import { h } from "../../dom.js";
import { interval, number, signed } from "../../format.js";
import { isSimulated } from "../../state/trust.js";
import { rateScale, timeScale } from "../../units.js";
import { figureTable } from "./figure-table.js";

/** @import { Checked, Evaluation, Scenario, Simulation, Verification } from "../../state/types.js" */

/** Each with its label and its significant figures. @type {[Checked, string, number][]} */
const MEASURES = [
  ["throughput", "Throughput", 5],
  ["wip", "In process", 3],
  ["cycle_time", "Time in network", 3],
];

/** @param {Simulation} run @param {Checked} name @param {number} digits @param {number} scale */
function measured(run, name, digits, scale) {
  const { low, high } = run[`${name}_interval`];
  return interval(scale * run[name], scale * Math.max(run[name] - low, high - run[name]), digits);
}

/** A prediction, marked if its error matters. @param {string} text @param {Verification["measures"][number]} [check] */
function judged(text, check) {
  if (!check || check.error === null) return text;
  const title = `${signed(100 * check.error, 2)}% against the simulation`;
  return h(
    check.verdict === "disagrees" ? "strong" : "span",
    { class: check.verdict === "disagrees" && "off", title },
    text,
  );
}

/**
 * A simulated evaluation has no prediction, and is its own run until there is a check.
 * @param {Evaluation | null} evaluation @param {Verification | null} check @param {Scenario} scenario
 * @param {{predicts: boolean, shown: Evaluation | null, keyed?: boolean}} options `shown` has the
 *   answer's own figures, whose units these take. `keyed` adds the gauge's legend.
 */
export function checkTable(evaluation, check, scenario, { predicts, shown, keyed }) {
  const run = check?.simulated ?? (isSimulated(evaluation) ? evaluation : null);
  /** @param {string} key @param {string} label */
  const head = (key, label) => h("span", {}, keyed && h("span", { class: ["key", key] }), label);
  const time = timeScale(shown?.cycle_time ?? 1, scenario);
  const scales = { throughput: rateScale(scenario), wip: 1, cycle_time: time.factor };
  const rows = MEASURES.map(([name, label, digits]) => {
    const verdict = check?.measures.find((each) => each.name === name);
    const predicted = judged(
      number(evaluation && evaluation[name] * scales[name], digits),
      verdict,
    );
    return [
      label,
      ...(predicts ? [predicted] : []),
      run ? measured(run, name, digits, scales[name]) : "–",
    ];
  });
  const corner = h("span", { class: "visually-hidden" }, "Measure");
  const heads = [
    ...(predicts ? [head("prediction", "Model")] : []),
    head("interval", "Simulated, 95%"),
  ];
  return figureTable([corner, ...heads], rows);
}
