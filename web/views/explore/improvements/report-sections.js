/** The ranking's chart and the table of cases, for the printed report. */

import { h } from "../../../dom.js";
import { engine } from "../../../engine/client.js";
import { loadPlot } from "../../../engine/libraries.js";
import { store } from "../../../state/store.js";
import { dataTable } from "../../charts/data-table.js";
import { drawChart } from "../../charts/draw.js";
import { describeRanking } from "./ranking.js";
import { describeStress } from "./stress.js";

/** @import { State } from "../../../state/types.js" */
/** @import { Content, Plot } from "../../charts/content.js" */

/** The top bars across half a page, in pixels. */
const CHART_AREA = { width: 400, height: 190 };

/**
 * Get ready to print. The function that it gives makes a section for each result in the store.
 * @param {{compute?: boolean, signal?: AbortSignal}} [options] `compute` first works out those
 *   that are missing, which takes some seconds.
 * @returns {Promise<(state: State) => HTMLElement[]>}
 */
export async function printedAdvice({ compute = false, signal } = {}) {
  const missing = compute ? [find("improvements", signal), find("stress", signal)] : [];
  const [Plot] = await Promise.all([loadPlot().catch(() => null), ...missing]);
  signal?.throwIfAborted();
  return ({ improvements, stress, scenario }) =>
    [
      improvements && describeRanking(improvements, scenario),
      stress && describeStress(stress, scenario),
    ].flatMap((content) => (content ? [section(content, Plot)] : []));
}

/** The report stands without a result that cannot be had. @param {"improvements" | "stress"} operation @param {AbortSignal} [signal] */
async function find(operation, signal) {
  const { scenario, designKey, [operation]: known } = store.get();
  if (known) return;
  const options = { signal, lane: /** @type {const} */ ("background") };
  const result = await engine.run(operation, { scenario }, options).catch(() => null);
  if (result && store.get().designKey === designKey) store.set({ [operation]: result });
}

/** @param {Content} content @param {Plot | null} Plot */
function section({ title, lead, caption, chart, table, body }, Plot) {
  const picture = chart && Plot && drawChart(Plot, chart, CHART_AREA).picture;
  return h(
    "section",
    { class: "advice" },
    h("h2", {}, title),
    h("p", {}, lead),
    picture || body || (table && dataTable(title, { ...table, data: table.data.slice(0, 5) })),
    h("p", { class: "muted" }, caption),
  );
}
