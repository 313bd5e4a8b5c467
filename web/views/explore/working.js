/** "Show the working": one stage of the paper's method, applied to the current design. */

import { h } from "../../dom.js";
import { number, rateUnit } from "../../format.js";
import { dataTable } from "../charts/table.js";
import { expandedNetwork } from "./expansion.js";
import { follow } from "./follow.js";
import { STAGES } from "./stages.js";

/** @import { Evaluation, Scenario, StationMeasures } from "../../state/types.js" */
/** @import { Content } from "../charts/types.js" */
/** @import { Start } from "./index.js" */
/** @import { Stage } from "./stages.js" */

/** @type {Start} */
export function start(figure, { id }) {
  const stage = STAGES[id];
  return follow(figure, {
    operation: "evaluate",
    dependsOn: "designKey",
    settings: () => ({ model: stage.model }),
    async present(/** @type {Evaluation} */ evaluation, { scenario }) {
      const content = describe(stage, evaluation, scenario);
      if (stage !== STAGES.expand) return content;
      return { ...content, picture: await expandedNetwork(scenario, evaluation, figure.size) };
    },
  }).dispose;
}

/** Text in which `_{…}` is set low and `^{…}` high. Never for a user's text. @param {string} text */
function typeset(text) {
  return text.split(/([_^]\{.*?\})/).map((part, index) => {
    if (index % 2 === 0) return part;
    return h(part[0] === "_" ? "sub" : "sup", {}, part.slice(2, -1));
  });
}

/** @param {Stage} stage @param {Evaluation} evaluation @param {Scenario} scenario @returns {Content} */
function describe({ title, formulas, figures, caption }, evaluation, scenario) {
  const { stations, throughput, model } = evaluation;
  const working = formulas.flatMap(([formula, meaning]) => [
    h("dt", {}, typeset(formula)),
    h("dd", { class: "hint" }, typeset(meaning)),
  ]);
  const columns = figures.map(([heading, key]) => ({
    label: typeset(heading),
    cell: (/** @type {StationMeasures} */ { details }) => number(details[key]),
  }));
  return {
    title,
    caption: [
      ...typeset(caption),
      ` The ${model} model gives θ = ${number(throughput, 6)} ${rateUnit(scenario)}.`,
    ],
    rows: [
      ["station", ...figures.map(([, key]) => key)],
      ...stations.map(({ name, details }) => [name, ...figures.map(([, key]) => details[key])]),
    ],
    body: h(
      "div",
      { class: "figure-pair working" },
      h("dl", { class: "formulas" }, working),
      dataTable(title, {
        data: stations,
        columns: [{ label: "Station", text: true, cell: ({ name }) => name }, ...columns],
      }),
    ),
  };
}
