/** What the search has to say: obstacles, notes, what would change, and what one more step would do. */

import { button, h } from "../../dom.js";
import { amount, count, interval, money, perUnit, signed } from "../../format.js";
import { changesOf, latestPlan } from "../../state/proposal.js";
import { isPenalized, payingMoves, total } from "../../state/read.js";
import { store } from "../../state/store.js";
import { isAskable, isSimulated, notesOf, shownScenario } from "../../state/trust.js";
import { rateScale } from "../../units.js";
import { callout, disclosure } from "../../widgets.js";
import { atStation, capitalized, isPriced, nounsOf } from "../../words.js";
import { moveLabel } from "../results/marginals.js";
import { figureTable } from "./figure-table.js";

/** @import { Change, Refinement, Resource, Scenario, State } from "../../state/types.js" */

const MOST_CHANGES_LISTED = 200;

/** @param {Change} change @param {Resource} resource */
function changeCell(change, resource) {
  const [before, after] = [change[`${resource}_before`], change[`${resource}_after`]].map(amount);
  return before === after
    ? h("span", { class: "muted" }, after)
    : h("span", {}, h("span", { class: "muted" }, `${before} → `), h("strong", {}, after));
}

/** A column for each kind of unit that changes. @param {Change[]} changes @param {Scenario} scenario */
function changeTable(changes, scenario) {
  const { server, place } = nounsOf(scenario);
  const heads = { servers: server.many, buffers: scenario.place_name ? place.many : "places" };
  const resources = /** @type {const} */ (["servers", "buffers"]).filter((resource) =>
    changes.some((change) => change[`${resource}_before`] !== change[`${resource}_after`]),
  );
  const rows = changes
    .slice(0, MOST_CHANGES_LISTED)
    .map((change) => [
      change.station,
      ...resources.map((resource) => changeCell(change, resource)),
    ]);
  return figureTable(["Station", ...resources.map((each) => capitalized(heads[each]))], rows);
}

/** @param {Refinement} refinement @param {Scenario} scenario @param {boolean} isTold Whether its message is shown already. */
function simulatedDesigns({ designs, message }, scenario, isTold) {
  const [scale, priced] = [rateScale(scenario), isPriced(scenario)];
  const rows = designs.map((design, place) => [
    place === 0 ? "Chosen" : "Other",
    priced ? money(design.cost, scenario) : total([...design.servers, ...design.buffers]),
    interval(design.throughput * scale, design.half_width * scale),
  ]);
  const table = figureTable(["Design", priced ? "Cost" : "Units", "Throughput"], rows);
  return h(
    "div",
    { class: "detail" },
    disclosure("How simulation chose", !isTold && h("p", { class: "hint" }, message), table),
  );
}

/** Why a request is impossible, what the search assumed, and what refining found. @param {State} state */
export function planNotes(state) {
  const scenario = shownScenario(state);
  const plan = latestPlan(state);
  if (!plan) return null;
  const { obstacle, refinement, done, confirmed } = plan;
  const doubt = confirmed ? "" : " Simulation has not confirmed this.";
  const reason = obstacle && callout(confirmed ? "error" : "warning", obstacle.reason + doubt);
  if (!state.plan) return reason; // The rest is about the proposal, which is not on show.
  // The badge and the check tell of a success, so its details can stay folded.
  const needsWords = refinement && !(done && confirmed);
  return [
    reason,
    ...notesOf(plan)
      .filter((note) => note !== obstacle?.reason && note !== refinement?.message)
      .map((note) => callout("info", note)),
    needsWords && callout(done ? "warning" : "info", refinement.message),
    refinement && done && simulatedDesigns(refinement, scenario, !confirmed),
  ];
}

/** How the proposal on show differs from today's design. @param {State} state */
export function proposedChanges(state) {
  const changes = changesOf(state);
  const unlisted = changes.length - MOST_CHANGES_LISTED;
  if (changes.length === 0) return null;
  return [
    h("h3", {}, `What changed at ${count(changes.length, "station")}`),
    changeTable(changes, shownScenario(state)),
    unlisted > 0 && h("p", { class: "hint" }, `The exported results list ${unlisted} more.`),
  ];
}

/** "+0.12 parts per hour". @param {number} change @param {Scenario} scenario */
export function flowChange(change, scenario) {
  const jobs = nounsOf(scenario).job.many;
  return `${signed(change * rateScale(scenario))} ${jobs} ${perUnit(scenario)}`;
}

/** It would give a lesson's answer away. @param {State} state */
export function nextStep(state) {
  const { marginals, evaluation, plan, origin } = state;
  const scenario = shownScenario(state);
  const isLesson = origin.lesson || origin.lessonLink;
  if (!marginals?.length || !evaluation || isLesson || !isAskable(scenario)) return null;
  if (latestPlan(state)?.obstacle) return null; // No single step reaches what no design can.
  const [best] = payingMoves(marginals);
  const { server, place } = nounsOf(scenario);
  const source = isSimulated(evaluation) ? ", in simulation" : ", by the model";
  const basis = evaluation.closed_form ? "" : source;
  const price = isPriced(scenario) ? (best?.marginal.cost_change ?? 0) : 0;
  const cost = price
    ? `, for ${money(Math.abs(price), scenario, 3)} ${price > 0 ? "more" : "less"}`
    : "";
  const text = best
    ? `${moveLabel(best.move, scenario)} ${atStation(scenario, best.station)} would help${basis}: ${flowChange(best.marginal.throughput_change, scenario)}${cost}.`
    : `No single ${server.one} or ${place.one}, added or removed, ${isPenalized(scenario) ? "would pay" : "would better meet the goal"}${basis}.`;
  const onclick = () => store.set({ dock: "marginals" });
  return [
    // A refinement has already weighed the single steps, and better than the model can.
    !(plan?.done && plan.refinement) && h("p", {}, text),
    button({ label: "See each station’s marginals", kind: "link small", onclick }),
  ];
}
