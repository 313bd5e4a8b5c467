/** The one-page report: question, answer, simulation check, diagram, stations and link. */

import { DEFAULTS } from "../../catalog.js";
import { h } from "../../dom.js";
import {
  count,
  goalWords,
  money,
  number,
  percent,
  plusMinus,
  rateUnit,
  timeUnit,
} from "../../format.js";
import { goalOf, isLocked, isPenalized, numberOr } from "../../state/read.js";
import {
  checkMessage,
  goalStanding,
  isSimulated,
  needsNoCheck,
  openCaveats,
  shownEvaluation,
  sourceName,
  whySimulated,
} from "../../state/trust.js";
import { checkTable } from "../answer/check-table.js";
import { shorten } from "../charts/label-width.js";
import { diagramSvg } from "../diagram/index.js";
import { inWords } from "../explore/chart-parts.js";
import { sideFlowFacts, swapWarning } from "../results/side-flows.js";
import { drawQr } from "../share/qr.js";
import { stationTables } from "./station-tables.js";

/** @import { Child } from "../../dom.js" */
/** @import { Standing } from "../../state/trust.js" */
/** @import { Evaluation, Scenario, State } from "../../state/types.js" */
/** @typedef {{address: string, encode: typeof import("uqr").encode}} Link */

/** A longer link makes a code too fine to scan from paper. */
const LONGEST_CODED_LINK = 900;

/** About the room for the diagram, in pixels: a long table of stations leaves it only a strip. */
const DIAGRAM_AREA = { width: 690, height: 420 };
const DIAGRAM_STRIP = { width: 690, height: 260 };
const FEW_STATIONS = 10;

/** @param {State} state @param {Link} [link] */
export function report(state, link) {
  const { scenario, stale, searching, plan } = state;
  const evaluation = stale || searching ? null : shownEvaluation(state);
  // Numbers that were typed as text, such as "1/3", are plain ones in what Python evaluated.
  const read = (evaluation && state.evaluated) || scenario;
  const isUnfinished = evaluation && !state.verification?.final && !needsNoCheck(state);
  return h(
    "article",
    { class: "report" },
    h(
      "header",
      {},
      h("h1", {}, scenario.name || "Buffer and server allocation"),
      scenario.description && h("p", { class: "report-description" }, scenario.description),
    ),
    h(
      "div",
      { class: "report-summary" },
      section("The question", question({ ...scenario, objective: read.objective }, evaluation)),
      section("The answer", evaluation ? answer(state, evaluation) : noAnswer(state)),
      section(
        `Simulation check${isUnfinished ? " (unfinished)" : ""}`,
        evaluation ? check(state) : h("p", {}, "None."),
      ),
    ),
    evaluation && remarks(state),
    scenario.stations.length > 0 && figure(lightDiagram(scenario)),
    evaluation && stationTables(read, evaluation, plan?.changes ?? []),
    footer(link),
  );
}

/** @param {string} title @param {Child} content */
function section(title, content) {
  return h("section", {}, h("h2", {}, title), content);
}

/** @param {([string, string] | false)[]} pairs */
function facts(pairs) {
  const kept = pairs.filter((pair) => pair !== false);
  return h(
    "dl",
    {},
    kept.map(([name, value]) => [h("dt", { class: "muted" }, name), h("dd", {}, value)]),
  );
}

/** @param {Scenario} scenario @param {Evaluation | null} evaluation */
function question(scenario, evaluation) {
  const { objective, stations } = scenario;
  /** @param {string} field */
  const amount = (field) => money(numberOr(objective[field], DEFAULTS[field] ?? 0), scenario, 4);
  const { name, statement, constrains } = goalOf(scenario);
  const value = isPenalized(scenario) || constrains === "cost" ? amount(name) : objective[name];
  const priced = stations.filter((each) => (each.server_cost ?? each.buffer_cost) !== undefined);
  const locked = stations.filter((each) => isLocked(each, "servers") || isLocked(each, "buffers"));
  const offered = evaluation?.arrival_rate;
  return [
    h("p", {}, goalWords(statement, scenario, `${value}`)),
    facts([
      offered !== undefined && [
        "Arrivals, Λ",
        offered ? `${number(offered)} ${rateUnit(scenario)}` : "unlimited",
      ],
      scenario.conwip !== undefined && ["Most jobs inside", `${scenario.conwip}`],
      ["Price of a server", amount("server_cost")],
      ["Price of a buffer place", amount("buffer_cost")],
      priced.length > 0 && ["With their own prices", count(priced.length, "station")],
      locked.length > 0 && ["With a lock", count(locked.length, "station")],
      ["Model", scenario.model ?? DEFAULTS.model],
    ]),
  ];
}

/** @param {State} state @param {Evaluation} evaluation */
function answer(state, evaluation) {
  const { scenario, plan } = state;
  const { throughput, loss_fraction: lost, objective } = evaluation;
  const standing = goalStanding(state);
  return [
    h("p", {}, h("strong", {}, inWords(evaluation)), `: ${status(plan)}.`),
    standing && h("p", {}, sentence(standing)),
    facts([
      ["Throughput, θ", `${number(throughput, 5)} ${rateUnit(scenario)}`],
      [
        "Figures from",
        isSimulated(evaluation)
          ? `simulation, ${plusMinus(evaluation.half_width)}`
          : sourceName(evaluation.model),
      ],
      lost !== null && ["Arrivals lost", percent(lost)],
      ...sideFlowFacts(evaluation, scenario),
      ["Cost", money(evaluation.cost, scenario)],
      isPenalized(scenario) && objective !== null && ["Objective, Z", number(objective)],
      ["Work in process", number(evaluation.wip, 3)],
      ["Cycle time", `${number(evaluation.cycle_time, 3)} ${timeUnit(scenario)}`],
      ["Bottleneck", shorten(evaluation.bottleneck, 110)],
    ]),
  ];
}

/** On paper, a check that is under way will never end. @param {Standing} standing */
function sentence({ words, basis }) {
  const text = `${words} ${basis.replace(/; .*/, ", not confirmed")}`.trim();
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

/** @param {State["plan"]} plan */
function status(plan) {
  if (!plan) return "the current design";
  if (!plan.done) return "the best found before the search was cancelled";
  if (!plan.obstacle) return plan.refinement ? "refined by simulation" : plan.status;
  return `the nearest to a goal that is out of reach${plan.confirmed ? "" : " by the model"}`;
}

/** Why the goal is out of reach, what the search assumed, and the model's caveats. @param {State} state */
function remarks(state) {
  const { obstacle, notes = [] } = state.plan ?? {};
  const swaps = swapWarning(shownEvaluation(state));
  const sentences = [...new Set([obstacle?.reason, ...notes, ...openCaveats(state), swaps])].filter(
    Boolean,
  );
  return sentences.length > 0 && h("p", { class: "report-remarks" }, sentences.join(" "));
}

/** @param {State} state */
function noAnswer({ error }) {
  return h("p", {}, error?.message ?? "It was still being computed when this was printed.");
}

/** @param {State} state */
function check(state) {
  const { verification, evaluation, checksOff } = state;
  if (!verification && !needsNoCheck(state))
    return h("p", {}, checksOff ? "None." : "It had no result yet when this was printed.");
  const run = verification?.simulated ?? evaluation;
  return [
    h("p", {}, verification ? checkMessage(state) : whySimulated(state)),
    checkTable(evaluation, verification, state.scenario, { predicts: !isSimulated(evaluation) }),
    isSimulated(run) &&
      facts([
        run.loss_fraction !== null && ["Arrivals lost", percent(run.loss_fraction)],
        ["Jobs simulated", number(run.arrivals)],
      ]),
  ];
}

/** The diagram shrinks to the room that is left, and never grows. @param {SVGSVGElement} diagram */
function figure(diagram) {
  const { width, height } = diagram.viewBox.baseVal;
  return h(
    "figure",
    { style: { "max-height": `min(${height}px, ${(100 * height) / width}vw)` } },
    diagram,
  );
}

/** The diagram takes its colours from the page, and paper is white. @param {Scenario} scenario */
function lightDiagram({ stations }) {
  const { style } = document.documentElement;
  style.colorScheme = "light";
  try {
    return diagramSvg(stations.length > FEW_STATIONS ? DIAGRAM_STRIP : DIAGRAM_AREA);
  } finally {
    style.colorScheme = "";
  }
}

/** @param {Link} [link] */
function footer(link) {
  const site = `${location.origin}${location.pathname}`;
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  const coded = link && link.address.length <= LONGEST_CODED_LINK;
  return h(
    "footer",
    {},
    h(
      "div",
      {},
      h(
        "p",
        {},
        "Buffers are waiting places, servers not included. The table’s percentages are shares of the servers’ time.",
      ),
      h("p", {}, `Made with BCAP on ${date}, at ${site}`),
      link &&
        h(
          "p",
          {},
          h("a", { href: link.address }, "Open this scenario"),
          coded ? ", or scan the code." : ". The link is too long for a QR code.",
        ),
    ),
    coded && qrCode(link),
  );
}

/** @param {Link} link */
function qrCode({ address, encode }) {
  const side = `${Math.max(22, 0.95 * Math.sqrt(address.length))}mm`;
  return h("div", { class: "report-code", style: { width: side } }, drawQr(encode, address));
}
