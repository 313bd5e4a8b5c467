/** The choice of goal, and its value. */

import { DEFAULTS, GOALS, LIMITS_GOAL, OBJECTIVE_FIELDS } from "../../catalog.js";
import { fill, h } from "../../dom.js";
import { goalWords } from "../../format.js";
import { tidy } from "../../state/edits.js";
import { goalOf, hasLimits, hasScrapOrAssembly } from "../../state/read.js";
import { store } from "../../state/store.js";
import { asRate, numberBehind, rateScale } from "../../units.js";
import { segmented } from "../../widgets.js";
import { nounsOf } from "../../words.js";
import { group } from "../fields/input.js";
import { holderOf } from "../limits/kinds.js";
import { offers } from "../limits/limit-edits.js";
import { objectiveRow } from "./objective-row.js";

/** @import { Goal } from "../../catalog.js" */
/** @import { Entered, Objective, Scenario } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

/** Goals that a click replaced, so that clicking back restores them. @type {Objective} */
let setAside = {};
store.watch(["origin"], () => {
  setAside = {};
});

const CHOICES = [...GOALS, LIMITS_GOAL];

/** With the user's word for a job. @param {string} text @param {Scenario} scenario */
function inOwnWords(text, scenario) {
  const { one, many } = nounsOf(scenario).job;
  return text.replace(/\bjobs?\b/g, (word) => (word === "job" ? one : many));
}

/** A value that makes a sensible first question. @param {Goal} goal @returns {Entered} */
function firstValue({ name, constrains }) {
  const { parameters, evaluation, scenario } = store.get();
  const lossless = hasScrapOrAssembly(scenario)
    ? Number(evaluation?.throughput) / (1 - (evaluation?.loss_fraction ?? Number.NaN))
    : Number(numberBehind(parameters.arrival_rate, scenario));
  const reachable = 0.98 * lossless || evaluation?.throughput;
  const near = constrains && { cost: evaluation?.cost, throughput: reachable }[constrains];
  // A goal that is taken from today's design must not be missed by its rounding.
  const scale = rateScale(scenario);
  if (constrains === "throughput" && near)
    return asRate(rounded(near * scale, Math.floor) / scale, scenario);
  return DEFAULTS[name] ?? rounded(near || 1, Math.ceil);
}

/** To four figures. @param {number} value Above 0. @param {(value: number) => number} direction */
function rounded(value, direction) {
  const step = 10 ** (Math.floor(Math.log10(value)) - 3);
  return tidy(direction(tidy(value / step)) * step);
}

/** The limits cannot be the goal until there is one, so that choice may add it. @param {Goal} goal */
function chooseGoal(goal) {
  store.edit("Change goal", (draft) => {
    const { objective } = draft;
    Object.assign(setAside, objective);
    for (const { name } of GOALS) delete objective[name];
    if (goal !== LIMITS_GOAL) objective[goal.name] = setAside[goal.name] ?? firstValue(goal);
    else if (!hasLimits(draft)) {
      const [first] = offers(store.get());
      if (first) Object.assign(holderOf(draft, first.station), first.values);
    }
  });
}

/** The goals' inputs, by name. @type {Record<string, HTMLInputElement>} */
const inputs = {};

/** Choose a goal from elsewhere on the page, and go to its value. @param {Goal} goal */
export function askForGoal(goal) {
  store.set({ selection: null }); // The inspector may lie over the question.
  chooseGoal(goal);
  inputs[goal.name].focus();
  inputs[goal.name].select();
}

/** @returns {Part} */
export function goalPart() {
  const choice = segmented(
    "Goal",
    CHOICES.map(({ name, title }) => [name, title]),
    (chosen) => {
      chooseGoal(CHOICES.find(({ name }) => name === chosen) ?? GOALS[0]);
      choice.show(goalOf(store.get().scenario).name);
    },
  );
  const explanation = h("p", { class: "hint aside" });
  const rows = GOALS.map(({ name }) =>
    objectiveRow(name, { words: (scenario) => inOwnWords(OBJECTIVE_FIELDS[name].label, scenario) }),
  );
  for (const [index, { name }] of GOALS.entries()) inputs[name] = rows[index].input;
  const elements = rows.map((row) => row.element);
  const all = group(h("div", { class: "stack" }, choice.element, explanation, elements), rows);
  return {
    element: all.element,
    refresh(state) {
      const goal = goalOf(state.scenario);
      choice.show(goal.name);
      fill(explanation, goalWords(inOwnWords(goal.summary, state.scenario), state.scenario));
      rows.forEach((row, index) => {
        row.element.hidden = GOALS[index] !== goal;
      });
      all.refresh(state);
    },
  };
}
