/** The goal, the prices, and which of servers and buffers may change. */

import { fill, h } from "../../dom.js";
import { rateUnit } from "../../format.js";
import { setLock } from "../../state/edits.js";
import { DEFAULTS, goalOf, isLocked } from "../../state/read.js";
import { store } from "../../state/store.js";
import { demandOf } from "../../state/whatif.js";
import { segmented } from "../../widgets.js";
import { boundInput, caption, group, labelled } from "../fields/input.js";

/** @import { Entered, Goal, Objective, Resource, Scenario, Station } from "../../state/types.js" */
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
const RESOURCES = /** @type {Resource[]} */ (["servers", "buffers"]);

/** Goals and bounds that a click replaced, so that clicking back restores them. */
let setAside = { goals: /** @type {Objective} */ ({}), stations: /** @type {Station[]} */ ([]) };
store.watch(["origin"], () => {
  setAside = { goals: {}, stations: [] };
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
function chooseGoal(goal) {
  store.edit("Change goal", ({ objective }) => {
    Object.assign(setAside.goals, objective);
    for (const name of GOAL_NAMES) delete objective[name];
    objective[goal] = setAside.goals[goal] ?? firstValue(goal);
  });
}

/** @returns {Part} */
export function goalPart() {
  const choice = segmented(
    "Goal",
    GOAL_NAMES.map((goal) => [goal, GOALS[goal].tab]),
    chooseGoal,
  );
  const explanation = h("p", { class: "hint" });
  const rows = GOAL_NAMES.map((goal) => objectiveRow(goal, GOALS[goal].words, GOALS[goal].symbol));
  const prices = [
    objectiveRow("server_cost", "Server price"),
    objectiveRow("buffer_cost", "Buffer price"),
  ];
  const fields = [...rows, ...prices];
  const all = group(
    h(
      "div",
      { class: "stack" },
      choice.element,
      explanation,
      fields.map((row) => row.element),
    ),
    fields,
  );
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

/** @param {Scenario} scenario @param {Resource} resource */
function isAllLocked({ stations }, resource) {
  return stations.length > 0 && stations.every((station) => isLocked(station, resource));
}

/** Give each station back the bounds that it had before all were locked. @param {Scenario} draft @param {Resource} resource */
function release(draft, resource) {
  for (const station of draft.stations) {
    setLock(station, resource, false);
    const before = setAside.stations.find(({ name }) => name === station.name);
    for (const bound of /** @type {const} */ ([`min_${resource}`, `max_${resource}`])) {
      if (before?.[bound] !== undefined) station[bound] = before[bound];
    }
  }
  if (isAllLocked(draft, resource)) {
    for (const station of draft.stations) setLock(station, resource, false);
  }
}

/** @param {Resource | "both"} free */
function chooseScope(free) {
  store.edit("Change locks", (draft) => {
    for (const resource of RESOURCES) if (isAllLocked(draft, resource)) release(draft, resource);
    setAside.stations = structuredClone(draft.stations);
    if (free === "both") return;
    const fixed = free === "servers" ? "buffers" : "servers";
    for (const station of draft.stations) setLock(station, fixed, true);
  });
}

/** @returns {Part} */
export function scopePart() {
  /** @type {[Resource | "both", string][]} */
  const options = [
    ["both", "Both"],
    ["servers", "Servers only"],
    ["buffers", "Buffers only"],
  ];
  const choice = segmented("What may change", options, chooseScope);
  choice.element.classList.add("compact");
  return {
    element: choice.element,
    refresh({ scenario }) {
      const free = RESOURCES.filter((resource) => !isAllLocked(scenario, resource));
      choice.show(free.length === 2 ? "both" : (free[0] ?? null));
    },
  };
}
