/** The report: the answer in a sentence, its figures and limits, every input, and the advice. */

import { h } from "../../dom.js";
import { standaloneSvg } from "../../export/image.js";
import { money, number, percent, rateText } from "../../format.js";
import { changesOf, latestPlan, showsProposal } from "../../state/proposal.js";
import {
  checkMessage,
  exactFormula,
  goalStanding,
  isSimulated,
  needsNoCheck,
  notesOf,
  openCaveats,
  shownEvaluation,
  shownSentence,
  whyUnchecked,
} from "../../state/trust.js";
import { isPriced } from "../../words.js";
import { checkTable } from "../answer/check-table.js";
import { hasObjective, measureFacts, sizeOf, source } from "../answer/headlines.js";
import { limitLines } from "../answer/limit-list.js";
import { dataTable } from "../charts/data-table.js";
import { shorten } from "../charts/label-width.js";
import { diagramSvg } from "../diagram/index.js";
import { singledOut } from "../results/bottleneck.js";
import { swapWarning } from "../results/side-flows.js";
import { drawQr } from "../share/qr.js";
import { adviceBlock } from "./advice.js";
import { generalInputs, goalStatement, stationInputs } from "./listed-inputs.js";
import { stationTables } from "./station-tables.js";

/** @import { Child } from "../../dom.js" */
/** @import { Standing } from "../../state/trust.js" */
/** @import { Evaluation, Scenario, State } from "../../state/types.js" */
/** @typedef {{address: string, encode: typeof import("uqr").encode}} Link */

/** A longer link makes a code too fine to scan from paper. */
const LONGEST_CODED_LINK = 900;

/** The room for the diagram, in pixels. It is drawn smaller, to the height in print.css. */
const DIAGRAM_AREA = { width: 1000, height: 240 };

/** @param {State} state @param {HTMLElement[]} advice @param {Link} [link] */
export function report(state, advice, link) {
  const { scenario, stale, searching, sentenceStale, concealed } = state;
  const evaluation = stale || searching || concealed ? null : shownEvaluation(state);
  // Numbers that were typed as text, such as "1/3", are plain ones in what Python evaluated.
  const read = (evaluation && state.evaluated) || scenario;
  const isUnfinished = evaluation && !state.verification?.final && !needsNoCheck(state);
  const hasStations = scenario.stations.length > 0;
  return h(
    "article",
    { class: "report" },
    h(
      "header",
      {},
      h("h1", {}, scenario.name || "Buffer and server allocation"),
      evaluation && !sentenceStale && h("p", { class: "report-sentence" }, shownSentence(state)),
      scenario.description && h("p", { class: "report-description" }, scenario.description),
    ),
    h(
      "div",
      { class: "report-summary" },
      section("The question", [
        h("p", {}, goalStatement(read)),
        facts(generalInputs(read, evaluation)),
      ]),
      section("The answer", evaluation ? answer(state, read, evaluation) : noAnswer(state)),
      section(
        `Simulation check${isUnfinished ? " (unfinished)" : ""}`,
        evaluation ? check(state, read) : h("p", {}, "None."),
      ),
    ),
    evaluation && remarks(state),
    evaluation && limitTable(state),
    hasStations &&
      h("figure", {}, standaloneSvg(diagramSvg(DIAGRAM_AREA)), isCoded(link) && qrCode(link)),
    evaluation && stationTables(read, evaluation, changesOf(state)),
    hasStations && section("Inputs", stationInputs(read, { withDesign: !evaluation })),
    evaluation && adviceBlock(advice),
    footer(link),
  );
}

/** @param {string} title @param {Child} content */
function section(title, content) {
  return h("section", {}, h("h2", {}, title), content);
}

/** @param {([string, string, boolean?] | false)[]} pairs */
function facts(pairs) {
  const kept = pairs.filter((pair) => pair !== false);
  return h(
    "dl",
    {},
    kept.map(([name, value]) => [h("dt", { class: "muted" }, name), h("dd", {}, value)]),
  );
}

/** @param {State} state @param {Scenario} scenario @param {Evaluation} evaluation */
function answer(state, scenario, evaluation) {
  const [standing, singled] = [goalStanding(state), singledOut(state)];
  const size = h("strong", {}, sizeOf(evaluation, scenario).join(" and "));
  return [
    h("p", {}, size, `: ${status(state)}. `, standing && verdict(standing)),
    facts([
      ["Throughput, θ", rateText(evaluation.throughput, scenario, 5)],
      ["Figures", source(evaluation, scenario)],
      isPriced(scenario) && ["Cost", money(evaluation.cost, scenario)],
      hasObjective(scenario) && ["Objective, Z", number(evaluation.objective)],
      ...measureFacts(evaluation, scenario),
      scenario.stations.length > 1 &&
        singled !== null && [singled.label, shorten(singled.name, 110)],
    ]),
  ];
}

/** @param {State} state */
function limitTable(state) {
  const data = limitLines(state);
  /** @type {import("../charts/content.js").Column<(typeof data)[number]>[]} */
  const columns = [
    {
      label: "Limit",
      text: true,
      cell: ({ words, tags }) => words + (tags.length > 0 ? ` (${tags.join(", ")})` : ""),
    },
    { label: "Value", cell: ({ value }) => value },
    {
      label: "Margin",
      text: true,
      cell: ({ margin, met }) => (met ? margin : h("strong", {}, margin)),
    },
    ...(data.some(({ advice }) => advice)
      ? [
          {
            label: "If relaxed",
            text: true,
            cell: (/** @type {{advice: string}} */ { advice }) => advice,
          },
        ]
      : []),
  ];
  return (
    data.length > 0 && h("div", { class: "report-limits" }, dataTable("Limits", { data, columns }))
  );
}

/** On paper, a check that is under way will never end. @param {Standing} standing */
function verdict({ words, basis }) {
  const text = `${words} ${basis.replace(/; .*/, ", not confirmed")}`.trim();
  return `${text[0].toUpperCase()}${text.slice(1)}.`;
}

/** @param {State} state */
function status(state) {
  const { plan } = state;
  if (!plan) return showsProposal(state) ? "the proposal" : "the current design";
  if (!plan.done) return "the best found before the search was cancelled";
  if (!plan.obstacle) return plan.refinement ? "refined by simulation" : plan.status;
  return `the nearest to a goal that is out of reach${plan.confirmed ? "" : " by the model"}`;
}

/** Why the goal is out of reach, what the search assumed, and the model's caveats. @param {State} state */
function remarks(state) {
  const [obstacle, notes] = [latestPlan(state)?.obstacle, state.plan ? notesOf(state.plan) : []];
  const swaps = swapWarning(shownEvaluation(state));
  const sentences = [...new Set([obstacle?.reason, ...notes, ...openCaveats(state), swaps])].filter(
    Boolean,
  );
  return sentences.length > 0 && h("p", { class: "report-remarks" }, sentences.join(" "));
}

/** @param {State} state */
function noAnswer({ error, concealed }) {
  if (concealed) return h("p", {}, "It is hidden. Reveal it to print it.");
  return h("p", {}, error?.message ?? "It was still being computed when this was printed.");
}

/** @param {State} state @param {Scenario} scenario */
function check(state, scenario) {
  const { verification, evaluation, checksOff } = state;
  if (!verification && !needsNoCheck(state))
    return h("p", {}, checksOff ? "None." : "It had no result yet when this was printed.");
  if (exactFormula(state)) return h("p", {}, whyUnchecked(state));
  const run = verification?.simulated ?? evaluation;
  return [
    h("p", {}, verification ? checkMessage(state) : whyUnchecked(state)),
    checkTable(evaluation, verification, scenario, {
      predicts: !isSimulated(evaluation),
      shown: shownEvaluation(state),
    }),
    isSimulated(run) &&
      facts([
        run.loss_fraction !== null && ["Arrivals lost", percent(run.loss_fraction)],
        ["Jobs simulated", number(run.arrivals)],
      ]),
  ];
}

/** @param {Link | undefined} link @returns {link is Link} */
function isCoded(link) {
  return link !== undefined && link.address.length <= LONGEST_CODED_LINK;
}

/** @param {Link} [link] */
function footer(link) {
  const site = `${location.origin}${location.pathname}`;
  const date = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
  const ending = isCoded(link) ? ", or scan the code." : ". The link is too long for a QR code.";
  return h(
    "footer",
    {},
    h(
      "p",
      {},
      "Buffers are waiting places, servers not included. Busy and blocked are shares of the servers’ time.",
    ),
    h(
      "p",
      {},
      `Made with BCAP on ${date}, at ${site}. `,
      link && [h("a", { href: link.address }, "Open this scenario"), ending],
    ),
  );
}

/** @param {Link} link */
function qrCode({ address, encode }) {
  const side = `${Math.max(22, 0.95 * Math.sqrt(address.length))}mm`;
  return h("div", { class: "report-code", style: { width: side } }, drawQr(encode, address));
}
