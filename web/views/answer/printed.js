/** The paper's printed result beside ours, for as long as the question is the paper's. */

import { fill, h } from "../../dom.js";
import { fixed, number } from "../../format.js";
import { examples } from "../../state/opening.js";
import { isSameAllocation, total } from "../../state/read.js";
import { keyOf, store } from "../../state/store.js";
import { figureTable } from "./figure-table.js";

/** @import { Evaluation, Printed, Scenario } from "../../state/types.js" */

/** What may differ from the paper's example while the question stays the same. */
const FREE = ["servers", "buffers", "model", "method", "seed"];

/** @param {number[]} amounts */
function listed(amounts) {
  return new Set(amounts).size === 1 ? `${amounts[0]} everywhere` : `(${amounts.join(", ")})`;
}

/** @param {Printed} printed @param {Evaluation} ours */
function comparison(printed, ours) {
  const rows = [
    ["Objective", number(printed.objective), number(ours.objective)],
    [
      "Throughput",
      fixed(printed.throughput, printed.decimals),
      fixed(ours.throughput, printed.decimals),
    ],
    [
      "Servers, buffers",
      ...[printed, ours].map(({ servers, buffers }) => `${total(servers)}, ${total(buffers)}`),
    ],
  ];
  const title = h("span", { class: "table-title" }, `The paper’s Table ${printed.table}`);
  const design = isSameAllocation(printed, ours)
    ? "This is the printed design."
    : `Printed: c\u00a0=\u00a0${listed(printed.servers)}, B\u00a0=\u00a0${listed(printed.buffers)}.`;
  return [
    figureTable([title, "Printed", "Ours"], rows),
    h(
      "p",
      { class: "hint" },
      design,
      ours.model !== "published" && " The paper’s figures come from the “published” model.",
    ),
  ];
}

export function printedResult() {
  const element = h("div", { class: "block stack detail printed-result" });
  const key = (/** @type {Scenario} */ scenario) => keyOf(scenario, FREE);
  examples().then(
    (all) => {
      const byQuestion = new Map(all.map(({ scenario, printed }) => [key(scenario), printed]));
      store.watch(
        ["evaluation", "evaluated", "searching"],
        ({ evaluation, evaluated, searching }) => {
          const printed = evaluated && !searching && byQuestion.get(key(evaluated));
          fill(element, printed && evaluation && comparison(printed, evaluation));
        },
      );
    },
    () => element.remove(),
  );
  return element;
}
