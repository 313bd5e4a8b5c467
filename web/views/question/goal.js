/** The goal and the prices. */

import { fill, h } from "../../dom.js";
import { rateUnit } from "../../format.js";
import { DEFAULTS, goalOf } from "../../state/read.js";
import { store } from "../../state/store.js";
import { demandOf } from "../../state/whatif.js";
import { segmented } from "../../widgets.js";
import { boundInput, caption, group, labelled } from "../fields/input.js";

/** @import { Entered, Goal, Objective, Scenario } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

/** @type {Record<Goal, {tab: string, words: string, symbol?: string, explain: (scenario: Scenario) => string}>} */
const GOALS = {
  penalty: {
    tab: "Penalty",
    words: "Penalty per lost job",
    symbol: "α",
    explain: () => "Balance the cost against jobs lost.",
  },
  target_throughput: {
    tab: "Target",
    words: "Target throughput",
    explain: (scenario) => `Least cost for so many jobs ${rateUnit(scenario)}.`,
  },
  budget: { tab: "Budget", words: "Budget", explain: () => "Most throughput for a set cost." },
};
const GOAL_NAMES = /** @type {Goal[]} */ (Object.keys(GOALS));

/** Goals that a click replaced, so that clicking back restores them. @type {Objective} */
let setAside = {};
store.watch(["origin"], () => {
  setAside = {};
});

/** @param {keyof Objective} field @param {string} words @param {string} [symbol] */
function objectiveRow(field, words, symbol) {
  const fallback =
    field === "target_throughput" || field === "budget" ? undefined : DEFAULTS[field];
  const input = boundInput({
    label: words,
    read: ({ objective }) => objective[field] ?? fallback,
    write(draft, value) {
      draft.objective[field] = value ?? "";
    },
    owns: (place) => !place.station && place.field === field,
  });
  return labelled(caption(words, symbol), input);
}

/** A value that makes a sensible first question. @param {Goal} goal @returns {Entered} */
function firstValue(goal) {
  const { scenario, evaluation } = store.get();
  if (goal === "penalty") return DEFAULTS.penalty;
  const reachable = 0.98 * demandOf(scenario) || evaluation?.throughput;
  return Number(((goal === "budget" ? evaluation?.cost : reachable) || 1).toPrecision(4));
}

/** @param {Goal} goal */
export function chooseGoal(goal) {
  store.edit("Change goal", ({ objective }) => {
    Object.assign(setAside, objective);
    for (const name of GOAL_NAMES) delete objective[name];
    objective[goal] = setAside[goal] ?? firstValue(goal);
  });
}

/** @returns {Part} */
export function goalPart() {
  const choice = segmented(
    "Goal",
    GOAL_NAMES.map((goal) => [goal, GOALS[goal].tab]),
    chooseGoal,
  );
  const explanation = h("p", { class: "hint aside" });
  const rows = GOAL_NAMES.map((goal) => objectiveRow(goal, GOALS[goal].words, GOALS[goal].symbol));
  const elements = rows.map((row) => row.element);
  const all = group(h("div", { class: "stack" }, choice.element, explanation, elements), rows);
  return {
    element: all.element,
    refresh(state) {
      const goal = goalOf(state.scenario);
      choice.show(goal);
      fill(explanation, GOALS[goal].explain(state.scenario));
      rows.forEach((row, index) => {
        row.element.hidden = GOAL_NAMES[index] !== goal;
      });
      all.refresh(state);
    },
  };
}

/** @returns {Part[]} */
export function priceParts() {
  return [objectiveRow("server_cost", "Server price"), objectiveRow("buffer_cost", "Buffer price")];
}
