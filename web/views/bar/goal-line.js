/** On a phone the question is far from Optimize, so a line above the button gives the goal. */

import { DEFAULTS } from "../../catalog.js";
import { byId, fill, h } from "../../dom.js";
import { goalWords, money, number } from "../../format.js";
import { goalOf } from "../../state/read.js";
import { store } from "../../state/store.js";

/** @import { Scenario } from "../../state/types.js" */

/** @param {Scenario} scenario */
function goalSentence(scenario) {
  const { name, statement, constrains } = goalOf(scenario);
  const value = scenario.objective[name] ?? DEFAULTS[name];
  // A target that was typed with its unit needs no other.
  if (typeof value !== "number")
    return goalWords(statement.replace(" {rate_unit}", ""), scenario, value ?? "");
  const shown = constrains === "throughput" ? number(value, 6) : money(value, scenario);
  return goalWords(statement, scenario, shown);
}

/** @param {HTMLElement} run The strip that holds Optimize. */
export function mountGoalLine(run) {
  const words = h("span");
  const onclick = () => byId("question").scrollIntoView();
  const change = h("span", { class: "goal-change" }, "Change");
  run.append(h("button", { type: "button", class: "goal-line detail", onclick }, words, change));
  store.watch(["scenario"], ({ scenario }) => fill(words, goalSentence(scenario)));
}
