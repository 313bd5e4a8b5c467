/** What the search has to say: obstacles, notes, what changed, and what one more step would do. */

import { button, h } from "../../dom.js";
import { amount, count, interval, money, number, percent, signed } from "../../format.js";
import { latestPlan } from "../../state/proposal.js";
import { isPenalized, payingMoves } from "../../state/read.js";
import { store } from "../../state/store.js";
import { isSimulated } from "../../state/trust.js";
import { callout, disclosure } from "../../widgets.js";
import { MOVE_LABELS } from "../results/marginals.js";
import { figureTable } from "./figure-table.js";

/** @import { Change, Plan, Refinement, Resource, Scenario, State } from "../../state/types.js" */

const MOST_CHANGES_LISTED = 200;

/** @param {Change} change @param {Resource} resource */
function changeCell(change, resource) {
  const [before, after] = [change[`${resource}_before`], change[`${resource}_after`]].map(amount);
  return before === after
    ? h("span", { class: "muted" }, after)
    : h("span", {}, h("span", { class: "muted" }, `${before} → `), h("strong", {}, after));
}

/** @param {Change[]} changes */
function changeTable(changes) {
  const rows = changes
    .slice(0, MOST_CHANGES_LISTED)
    .map((change) => [
      change.station,
      changeCell(change, "servers"),
      changeCell(change, "buffers"),
    ]);
  return figureTable(["Station", "Servers", "Buffers"], rows);
}

/** @param {Refinement} refinement @param {Scenario} scenario @param {boolean} isTold Whether its message is shown already. */
function simulatedDesigns({ designs, message }, scenario, isTold) {
  const rows = designs.map((design, place) => [
    place === 0 ? "Chosen" : "Other",
    money(design.cost, scenario),
    interval(design.throughput, design.half_width),
  ]);
  const table = figureTable(["Design", "Cost", "Throughput"], rows);
  return h(
    "div",
    { class: "detail" },
    disclosure("How simulation chose", !isTold && h("p", { class: "hint" }, message), table),
  );
}

/** The design before against the one after, by the same model. @param {Plan} plan @param {Scenario} scenario */
function gain(plan, scenario) {
  const words = gainInWords(plan, scenario);
  const isMixed = plan.refinement && plan.model !== "simulation";
  return words && isMixed
    ? `By the ${plan.model} model: ${words[0].toLowerCase()}${words.slice(1)}`
    : words;
}

/** @param {Plan} plan @param {Scenario} scenario */
function gainInWords({ before, objective, cost, throughput }, scenario) {
  if (!before) return null;
  if (!isPenalized(scenario) || !before.objective || objective === null) {
    return `Cost ${money(before.cost, scenario)} → ${money(cost, scenario)}, throughput ${number(before.throughput)} → ${number(throughput)}.`;
  }
  const share = objective / before.objective - 1;
  const direction = share > 0 ? "up" : "down";
  const digits = Math.abs(share) > 0.99 ? 4 : 2;
  return `The objective is ${direction} ${percent(Math.abs(share), digits)} from ${money(before.objective, scenario)}.`;
}

/** Why a request is impossible, what the search assumed, and what refining found. @param {State} state */
export function planNotes(state) {
  const { scenario } = state;
  const plan = latestPlan(state);
  if (!plan) return null;
  const { obstacle, notes, refinement, done, confirmed } = plan;
  const doubt = confirmed ? "" : " Simulation has not confirmed this.";
  // The badge and the check tell of a success, so its details can stay folded.
  const needsWords = refinement && !(done && confirmed);
  return [
    obstacle && callout(confirmed ? "error" : "warning", obstacle.reason + doubt),
    ...notes
      .filter((note) => note !== obstacle?.reason && note !== refinement?.message)
      .map((note) => callout("info", note)),
    needsWords && callout(done ? "warning" : "info", refinement.message),
    refinement && done && simulatedDesigns(refinement, scenario, !confirmed),
  ];
}

/** @param {State} state */
export function planChanges({ plan, scenario }) {
  if (!plan) return null;
  const { changes } = plan;
  const unlisted = changes.length - MOST_CHANGES_LISTED;
  if (changes.length === 0) {
    const reason = plan.done && !plan.obstacle ? ": the search found no better design" : "";
    return h("p", { class: "muted" }, `Nothing changed${reason}.`);
  }
  return [
    h("h3", {}, `What changed at ${count(changes.length, "station")}`),
    h("p", { class: "hint" }, gain(plan, scenario)),
    changeTable(changes),
    unlisted > 0 && h("p", { class: "hint" }, `The exported results list ${unlisted} more.`),
  ];
}

/** @param {State} state */
export function nextStep({ marginals, scenario, evaluation, plan }) {
  if (!marginals?.length || !evaluation) return null;
  const [best] = payingMoves(marginals);
  const basis = isSimulated(evaluation) ? "in simulation" : "by the model";
  const effect =
    best &&
    `throughput ${signed(best.marginal.throughput_change)}, cost ${signed(best.marginal.cost_change)}`;
  const text = best
    ? `${MOVE_LABELS[best.move]} at ${best.station} would help, ${basis}: ${effect}.`
    : `No single server or buffer, added or removed, ${isPenalized(scenario) ? "would pay" : "would help"} ${basis}.`;
  const onclick = () => store.set({ dock: "marginals" });
  return [
    // A refinement has already weighed the single steps, and better than the model can.
    !(plan?.done && plan.refinement) && h("p", {}, text),
    button({ label: "See each station’s marginals", kind: "link small", onclick }),
  ];
}
