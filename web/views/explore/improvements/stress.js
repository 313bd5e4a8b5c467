/** How the design holds up when demand or service times are not as assumed. */

import { h } from "../../../dom.js";
import { fixedPercent } from "../../../format.js";
import { manualLink } from "../../../manual.js";
import { store } from "../../../state/store.js";
import { dataTable } from "../../charts/data-table.js";
import { shorten } from "../../charts/label-width.js";
import { throughputColumn, timeColumn } from "../chart-parts.js";
import { followJob } from "../figure-job.js";
import { sources } from "./sources.js";

/** @import { Scenario } from "../../../state/types.js" */
/** @import { Column, Content } from "../../charts/content.js" */
/** @import { Start } from "../index.js" */
/** @import { Stress, StressCase } from "./improvement-types.js" */

const TITLE = "How it holds up";

/** @type {Start} */
export function start(figure) {
  figure.setControls(manualLink("improvements.md#how-a-design-holds-up", "how it holds up"));
  return followJob(figure, {
    operation: "stress",
    dependsOn: "designKey",
    present: (/** @type {Stress} */ found, { scenario }) => describeStress(found, scenario),
    onFinished: (stress) => store.set({ stress }),
  }).dispose;
}

/** @param {Stress} found @param {Scenario} scenario @returns {Content} */
export function describeStress({ cases, summary, rows }, scenario) {
  const table = dataTable(TITLE, {
    data: cases,
    columns: columns(cases, scenario),
    remark: ({ overloaded, verdict }) =>
      overloaded && h("span", { class: "verdict danger", title: overloaded }, verdict),
  });
  table.classList.add("stress-table");
  const by = sources(cases);
  const caveats = new Set(cases.flatMap((each) => each.caveats));
  return {
    title: TITLE,
    lead: summary,
    caption: [`The same design, not optimised again${by && `, by ${by}`}.`, ...caveats].join(" "),
    rows,
    body: table,
  };
}

/** @param {StressCase[]} cases @param {Scenario} scenario @returns {Column<StressCase>[]} */
function columns(cases, scenario) {
  const flows = cases.map(({ throughput }) => ({ throughput: throughput ?? 0 }));
  const flow = throughputColumn(flows, 4, scenario);
  const wait = timeColumn("Longest mean wait", cases, (each) => each.longest_wait, scenario);
  const mostLost = Math.max(...cases.map((each) => each.loss_fraction ?? 0));
  /** @type {(Column<StressCase> | false)[]} */
  const all = [
    { label: "Case", text: true, cell: ({ label }) => label },
    cases.some(({ verdict, overloaded }) => verdict && !overloaded) && {
      label: "Goal and limits",
      text: true,
      cell: ({ holds, verdict }) =>
        h("span", { class: ["verdict", holds && "good", holds === false && "danger"] }, verdict),
    },
    { label: flow.label, cell: ({ throughput }) => flow.cell({ throughput: throughput ?? 0 }) },
    mostLost > 1e-9 && {
      label: "Lost",
      cell: (each) => fixedPercent(each.loss_fraction ?? 0, mostLost < 0.1 ? 2 : 1),
    },
    timeColumn("Time in the network", cases, (each) => each.cycle_time, scenario),
    cases.some((each) => each.longest_wait) && wait,
    scenario.stations.length > 1 &&
      cases.some((each) => each.longest_wait) && {
        label: "At",
        text: true,
        cell: ({ longest_wait_at }) => shorten(longest_wait_at ?? "", 110),
      },
  ];
  return all.filter((column) => column !== false);
}
