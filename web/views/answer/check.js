/** The simulation's interval beside the prediction, with the verdict in words. */

import { DEFAULTS } from "../../catalog.js";
import { button, fill, h, svg } from "../../dom.js";
import { latestPlan } from "../../state/proposal.js";
import { modelOf } from "../../state/read.js";
import { canRefine, refine } from "../../state/search.js";
import { store } from "../../state/store.js";
import {
  checkMessage,
  exactFormula,
  goalStanding,
  isOverruled,
  isSimulated,
  needsNoCheck,
  shownEvaluation,
  shownScenario,
  whyUnchecked,
} from "../../state/trust.js";
import { callout } from "../../widgets.js";
import { chooseSetting } from "../question/settings.js";
import { checkTable } from "./check-table.js";

/** @import { State, Verification } from "../../state/types.js" */

/**
 * The scale depends on the error that would matter, not on the interval, so that the interval
 * is seen to narrow.
 * @param {Verification} verification
 */
function gaugeMarks({ predicted, simulated, tolerance }) {
  const middle = (predicted.throughput + simulated.throughput) / 2;
  const reach =
    Math.max(2 * tolerance, 0.8 * Math.abs(predicted.throughput - simulated.throughput)) || 1;
  const place = (/** @type {number} */ value) =>
    Math.min(100, Math.max(0, 50 + (50 * (value - middle)) / reach));
  const low = place(simulated.throughput_interval.low);
  const width = Math.max(place(simulated.throughput_interval.high) - low, 0.8);
  const x = `${place(predicted.throughput)}%`;
  return [
    svg("rect", {
      class: "gauge-interval",
      x: `${low}%`,
      width: `${width}%`,
      y: 5,
      height: 10,
      rx: 3,
    }),
    svg("line", { class: "gauge-prediction", x1: x, x2: x, y1: 1, y2: 19 }),
  ];
}

/** It keeps its height while empty, so that nothing jumps at each edit. @param {State} state */
function picture(state) {
  const { verification, evaluation, stale, searching } = state;
  if (exactFormula(state)) return null;
  const current = stale || searching ? null : evaluation;
  const check = searching ? null : verification;
  const [scenario, shown] = [shownScenario(state), shownEvaluation(state)];
  if (isSimulated(evaluation))
    return checkTable(current, check, scenario, { predicts: false, shown });
  const axis = svg("line", { class: "gauge-axis", x1: 0, x2: "100%", y1: 10, y2: 10 });
  return [
    svg("svg", { class: "gauge", "aria-hidden": true }, axis, check && gaugeMarks(check)),
    checkTable(current, check, scenario, { predicts: true, shown, keyed: true }),
  ];
}

/** @param {State} state @returns {[Parameters<typeof callout>[0], string]} */
function verdictOf(state) {
  const { verification, checksOff, checkFailure, searching, refining, stale, evaluation } = state;
  if (refining) return ["info", "The winner will be checked on fresh random numbers."];
  if (searching) return ["info", "The check follows the search."];
  if (checkFailure) return ["warning", checkFailure];
  if (!verification) {
    if (stale && isSimulated(evaluation)) return ["info", "Simulating…"];
    if (!stale && needsNoCheck(state)) return ["info", whyUnchecked(state)];
    return ["info", checksOff ? "The check was stopped." : "Starting the simulation…"];
  }
  const { verdict, final, target_met, limits_met } = verification;
  if (checksOff && !final && verdict !== "disagrees") return ["info", "The check was stopped."];
  // A model that is far off casts no doubt on figures that it did not give.
  if (verdict === "disagrees" && state.plan?.refinement && !isSimulated(evaluation))
    return ["info", `The answer is the simulation’s, not the model’s. ${checkMessage(state)}`];
  const standing = goalStanding(state);
  const isReassuring =
    final && standing?.met !== null && target_met !== false && limits_met !== false;
  const tone =
    verdict === "disagrees" ? "warning" : verdict !== "undecided" && isReassuring ? "good" : "info";
  return [tone, checkMessage(state)];
}

/** The verdict that scripts read. @param {State} state */
function verdictMark(state) {
  const { verification, searching, stale } = state;
  if (searching || stale) return "running";
  if (verification?.final) return verification.verdict;
  if (exactFormula(state)) return "exact";
  return needsNoCheck(state) ? "simulated" : "running";
}

function stopButton() {
  const element = button({ label: "Stop", kind: "link small" });
  element.addEventListener("click", () => store.set({ checksOff: !store.get().checksOff }));
  store.watch(["verification", "checksOff", "checking", "searching", "stale"], (state) => {
    const { checksOff, checking, searching } = state;
    element.hidden =
      searching || (verdictMark(state) !== "running" && checking === 0 && !checksOff);
    const text = checksOff ? "Run again" : "Stop";
    if (element.textContent !== text) fill(element, text);
  });
  return element;
}

/** The ways to a design that holds up. */
function followUps() {
  const refining = button({
    label: "Refine by simulation",
    kind: "small",
    title: "Search on by simulation, and confirm the winner on fresh random numbers",
    onclick: refine,
  });
  const switching = button({
    label: `Use ${modelOf({})?.label}`,
    kind: "small",
    title: "That model is much closer to simulation",
    onclick: () => chooseSetting("model", DEFAULTS.model),
  });
  const element = h("div", { class: "row wrap follow-ups" }, refining, switching);
  store.watch(["plan", "searching", "verification", "aside"], (state) => {
    const { plan, searching, verification, scenario } = state;
    const isRefinable = canRefine(latestPlan(state)?.obstacle ? latestPlan(state) : plan);
    const isCutShort = plan?.done === false && plan.refinement !== null;
    refining.hidden = !(isRefinable || isCutShort || (isOverruled(state) && !plan?.done));
    switching.hidden = verification?.verdict !== "disagrees" || !modelOf(scenario)?.from_paper;
    element.hidden = searching || (refining.hidden && switching.hidden);
  });
  return element;
}

export function simulationCheck() {
  const figures = h("div", { class: "check-picture" });
  const verdict = h("div", { "data-testid": "verdict" });
  const title = h("h3", {}, "Simulation check");
  const element = h(
    "div",
    { class: "block stack check-block" },
    h("div", { class: "row spread block-head" }, title, stopButton()),
    h("div", { class: "stack check-body" }, figures, verdict),
    followUps(),
  );
  store.watch(
    [
      "verification",
      "checksOff",
      "checkFailure",
      "evaluation",
      "evaluated",
      "stale",
      "error",
      "searching",
      "refining",
      "unsupported",
      "plan",
      "aside",
    ],
    (state) => {
      const mark = verdictMark(state);
      // Beside exact figures a run shows only its own noise.
      const isNeedless = exactFormula(state) && !state.refining && !canRefine(latestPlan(state));
      element.hidden = !state.evaluation || state.error !== null || Boolean(isNeedless);
      element.dataset.verdict = mark;
      fill(title, state.unsupported ? "Simulation" : "Simulation check");
      verdict.role = mark === "running" ? null : "status";
      fill(figures, picture(state));
      fill(verdict, callout(...verdictOf(state)));
    },
  );
  return element;
}
