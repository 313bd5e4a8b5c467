/** The design's figures: two large ones, and the rest as a list. */

import { h } from "../../dom.js";
import { money, number, percent, perUnit, plusMinus, rate, timeText } from "../../format.js";
import { canLose, goalOf, isLocked, isPenalized, modelOf, total } from "../../state/read.js";
import {
  goalStanding,
  interimPlan,
  isAskable,
  isSimulated,
  shownEvaluation,
  shownScenario,
  sourceName,
} from "../../state/trust.js";
import { rateScale } from "../../units.js";
import { atStation, capitalized, counted, isPriced, lossWord, nounsOf } from "../../words.js";
import { caption } from "../fields/input.js";
import { singledOut } from "../results/bottleneck.js";
import { sideFlowFacts } from "../results/side-flows.js";

/** @import { Child } from "../../dom.js" */
/** @import { Allocation, Design, Evaluation, Plan, Scenario, State } from "../../state/types.js" */
/** @typedef {[label: string, value: string, isDetail?: boolean]} Fact */

/** Figures longer than this are set smaller, so that they fit. */
const LONG_FIGURE = 9;
/** A wait is worth a line from this share of the time in the network. */
const NOTABLE_WAIT = 0.02;

/** @param {Child} label @param {HTMLElement} value @param {Child[]} notes */
function headline(label, value, notes) {
  const isLong = (value.textContent ?? "").length > LONG_FIGURE;
  return h(
    "div",
    {},
    h("dt", {}, label),
    h("dd", { class: ["headline-value", isLong && "long"] }, value),
    notes.map((note) => note && h("dd", { class: "hint" }, note)),
  );
}

/** What the cost means for the goal. @param {Design | null} design @param {State} state @returns {Child[]} */
function goalNotes(design, state) {
  if (!design) return ["not known yet"];
  const standing = goalStanding(state);
  if (standing) {
    const { words, basis, met, final } = standing;
    const tone = final && met !== null && (met ? "met" : "missed");
    const marks = { "data-testid": "standing", "data-final": `${final}` };
    return [h("span", { class: ["standing", tone], ...marks }, words, " ", h("span", {}, basis))];
  }
  const scenario = shownScenario(state);
  if (!isPriced(scenario)) return ["no prices given"];
  return [hasObjective(scenario) && "cost plus penalty"];
}

/** Whether there is a Z to show. @param {Scenario} scenario */
export function hasObjective(scenario) {
  return isPenalized(scenario) && isPriced(scenario) && isAskable(scenario);
}

/** Where the figures come from. @param {Evaluation | Plan} design @param {Scenario} scenario */
export function source(design, scenario) {
  const run = "done" in design ? design.refinement?.designs[0] : isSimulated(design) && design;
  if (run) return `simulated, ${plusMinus(run.half_width * rateScale(scenario))}`;
  const formula = "closed_form" in design && design.closed_form;
  return formula ? `Exact, by ${formula}` : sourceName(design.model);
}

/** "5 beds" and "2 chairs", of those that are not unlimited. @param {Allocation} design @param {Scenario} scenario */
export function sizeOf({ servers, buffers }, scenario) {
  const { server, place } = nounsOf(scenario);
  const hasPlaces = buffers.some((amount) => amount < Infinity);
  return [counted(total(servers), server), ...(hasPlaces ? [counted(total(buffers), place)] : [])];
}

/**
 * In place of a cost, the units that the search chooses: servers, unless they are all locked.
 * @param {Design | null} design @param {Scenario} scenario
 * @returns {[label: string, figure: string, rest: Child]}
 */
function unitCount(design, scenario) {
  const { server, place } = nounsOf(scenario);
  if (!design) return [capitalized(server.many), "–", null];
  const [servers, places] = sizeOf(design, scenario);
  if (places && scenario.stations.every((station) => isLocked(station, "servers")))
    return [capitalized(place.many), number(total(design.buffers)), `and ${servers}`];
  const rest = total(design.buffers) > 0 && `and ${places}`;
  return [capitalized(server.many), number(total(design.servers)), rest];
}

/** @param {Evaluation | Plan | null} design @param {Scenario} scenario @param {State} state */
function headlines(design, scenario, state) {
  const isRunning = design !== null && "progress" in design && design.progress < 1;
  const isFinished = !state.searching && !interimPlan(state) && !isRunning;
  /** Scripts read these marks, so only a finished result has them. @param {"objective" | "throughput"} id @param {Child} content */
  const marked = (id, content) =>
    h(
      "span",
      design && isFinished ? { "data-testid": id, "data-value": design[id] ?? "" } : {},
      content,
    );
  const notes = goalNotes(design, state);
  const flow = marked("throughput", rate(design?.throughput, scenario, 5));
  const good = scenario.stations.some(({ scrap }) => scrap) ? "good " : "";
  const flowHeadline = (/** @type {HTMLElement} */ value) =>
    headline(caption("Throughput", "θ"), value, [
      `${good}${nounsOf(scenario).job.many} ${perUnit(scenario)}`,
      design && h("span", { "data-testid": "source" }, source(design, scenario)),
    ]);
  if (goalOf(scenario).objective_is === "throughput") {
    const cost = h("span", {}, money(design?.cost, scenario));
    return [flowHeadline(marked("objective", flow)), headline("Cost", cost, notes)];
  }
  if (!isPriced(scenario)) {
    const [label, figure, rest] = unitCount(design, scenario);
    return [headline(label, marked("objective", figure), [rest, ...notes]), flowHeadline(flow)];
  }
  const [label, value] = hasObjective(scenario)
    ? [caption("Objective", "Z"), design?.objective]
    : ["Cost", design?.cost];
  return [headline(label, marked("objective", money(value, scenario)), notes), flowHeadline(flow)];
}

/** The longest of the stations' mean waits, where it matters. @param {Evaluation} measures @param {Scenario} scenario @returns {Fact[]} */
function waitFacts({ stations, cycle_time }, scenario) {
  const { name, wait } = stations.reduce((most, each) => (each.wait > most.wait ? each : most));
  if (!(wait > NOTABLE_WAIT * cycle_time)) return [];
  const time = timeText(wait, scenario);
  if (stations.length === 1) return [["Mean wait", time, true]];
  return [["Longest mean wait", `${time} ${atStation(scenario, name)}`, true]];
}

/** What the measures say beside the throughput. @param {Evaluation | null} measures @param {Scenario} scenario @returns {Fact[]} */
export function measureFacts(measures, scenario) {
  const lost = measures?.loss_fraction ?? null;
  /** @type {Fact} */
  const loss = [
    capitalized(lossWord(scenario)),
    lost === null ? "–" : `${percent(lost)} of arrivals`,
  ];
  const cap = scenario.conwip ? `, cap ${scenario.conwip}` : "";
  const inside =
    measures && counted(Number(measures.wip.toPrecision(3)), nounsOf(scenario).job) + cap;
  return [
    ...(lost || canLose(scenario) ? [loss] : []),
    ...(measures ? sideFlowFacts(measures, scenario) : []),
    ["Work in process", inside ?? "–", true],
    ["Time in the network", timeText(measures?.cycle_time, scenario, 3), true],
    ...(measures ? waitFacts(measures, scenario) : []),
  ];
}

/** @param {Design | null} design @param {Evaluation | null} measures @param {Scenario} scenario @param {ReturnType<typeof singledOut>} singled @returns {Fact[]} */
function details(design, measures, scenario, singled) {
  /** @type {(Fact | false)[]} */
  const rows = [
    isPriced(scenario) && ["Design", design ? sizeOf(design, scenario).join(", ") : "–"],
    hasObjective(scenario) && ["Cost", money(design?.cost, scenario)],
    ...measureFacts(measures, scenario),
    scenario.stations.length > 1 && [singled?.label ?? "Busiest", singled?.name ?? "–", true],
  ];
  // The paper's own results need the room, and the check and the diagram tell the rest.
  const isBrief = modelOf(scenario)?.from_paper;
  return rows.filter((row) => row !== false).filter(([, , isDetail]) => !(isBrief && isDetail));
}

/** @param {State} state */
export function figures(state) {
  const interim = interimPlan(state);
  const measures = interim ? null : shownEvaluation(state);
  const design = interim ?? measures;
  const scenario = shownScenario(state);
  const isBehind = !interim && (state.error !== null || state.typed !== null);
  const dimmed = (!design || isBehind) && "stale";
  return [
    h("dl", { class: ["headlines", dimmed] }, headlines(design, scenario, state)),
    h(
      "dl",
      { class: ["facts", dimmed] },
      details(design, measures, scenario, measures && singledOut(state)).map(
        ([label, value, isDetail]) =>
          h("div", { class: isDetail && "detail" }, h("dt", {}, label), h("dd", {}, value)),
      ),
    ),
  ];
}
