/** Each limit with the design's value and margin, and what relaxing it would save. */

import { h, icon } from "../../dom.js";
import { count, money } from "../../format.js";
import { latestPlan } from "../../state/proposal.js";
import { canLose, goalOf } from "../../state/read.js";
import { believedLimits, interimPlan, shownEvaluation, shownScenario } from "../../state/trust.js";
import { disclosure } from "../../widgets.js";
import { counted, isPriced, limitValue, limitWords, nounsOf } from "../../words.js";
import { flowChange } from "./outcome.js";

/** @import { Limit, LimitCheck, PlannedLimit, Scenario, State } from "../../state/types.js" */

/**
 * @typedef {object} LimitLine
 * @property {string} words The limit itself.
 * @property {string} value
 * @property {string} margin
 * @property {boolean | null} met
 * @property {string[]} tags
 * @property {string} advice What relaxing it would gain.
 */

/** With more limits than this, those that hold and do not bind are folded away. */
const MOST_LISTED = 6;

/** @param {Limit} one @param {Limit} other */
function isSame(one, other) {
  return one.field === other.field && one.station === other.station;
}

/** The margin of a share is in percentage points. @param {LimitCheck} check @param {Scenario} scenario */
function marginWords(check, scenario) {
  if (check.met === null) return "too close to call";
  const size = limitValue(scenario, check, Math.abs(check.margin), 2);
  const amount = size.replace(/%$/, size === "1%" ? " point" : " points");
  return check.met ? `${amount} to spare` : `missed by ${amount}`;
}

/** @param {PlannedLimit | undefined} limit @param {Scenario} scenario */
function relaxation(limit, scenario) {
  if (!limit?.binds) return "";
  if (limit.relaxed_to === null) return "Relaxing it alone would gain nothing.";
  const opening = `Relaxed to ${limitValue(scenario, limit, limit.relaxed_to)}, it would`;
  const { saving, objective_change: change } = limit;
  const aim = goalOf(scenario).objective_is;
  if (aim === "throughput") return `${opening} allow ${flowChange(change ?? 0, scenario)}.`;
  if (aim === "penalized" && isPriced(scenario))
    return `${opening} lower the objective by ${money(-(change ?? 0), scenario, 3)}.`;
  if (isPriced(scenario) && saving && saving > 0)
    return `${opening} save ${money(saving, scenario, 4)}.`;
  const { server, place } = nounsOf(scenario);
  const steps = [
    { saved: limit.servers_saved, noun: server },
    { saved: limit.buffers_saved, noun: place },
  ];
  /** @param {number} sign */
  const units = (sign) =>
    steps
      .filter(({ saved }) => sign * saved > 0)
      .map(({ saved, noun }) => counted(sign * saved, noun))
      .join(" and ");
  if (!units(1)) return `${opening} allow a better design.`;
  return `${opening} save ${units(1)}${units(-1) && `, and take ${units(-1)} more`}.`;
}

/** The limits of the design on show, in words. @param {State} state @returns {LimitLine[]} */
export function limitLines(state) {
  const scenario = shownScenario(state);
  const conflict = latestPlan(state)?.obstacle?.conflict ?? [];
  const checks = believedLimits(state);
  // The other figures may be a model's, which would seem to contradict these.
  const basis = checks === shownEvaluation(state)?.limits ? "" : " in simulation";
  const telling = checks.filter(({ assumed, value }) => !assumed || value > 0 || canLose(scenario));
  return telling.map((check) => {
    const planned = state.plan?.limits.find((each) => isSame(each, check));
    const tags = [
      check.assumed && "assumed",
      conflict.some((each) => isSame(each, check)) ? "conflicts" : planned?.binds && "binds",
    ];
    return {
      words: limitWords(scenario, check),
      value: limitValue(scenario, check, check.value) + basis,
      margin: marginWords(check, scenario),
      met: check.met,
      tags: tags.filter((tag) => typeof tag === "string"),
      advice: relaxation(planned, scenario),
    };
  });
}

/** @type {Record<string, string>} */
const TAG_MEANINGS = {
  assumed: "You set no limit on losses, and turning everyone away would meet any other",
  binds: "This limit rules out a better design",
  conflicts: "This limit is one of those that no design can keep",
};

/** @param {LimitLine} line */
function item({ words, value, margin, met, tags, advice }) {
  const marks = tags.map((tag) => [
    " ",
    h("span", { class: "tag", title: TAG_MEANINGS[tag] }, tag),
  ]);
  return h(
    "li",
    { class: met === null ? "open" : met ? "met" : "missed" },
    icon(met === null ? "info" : met ? "check" : "warning"),
    h("p", {}, words, marks),
    h("p", { class: "hint" }, h("strong", {}, value), `, ${margin}. `, advice),
  );
}

/** @param {State} state */
export function limitList(state) {
  const lines = interimPlan(state) ? [] : limitLines(state);
  if (lines.length === 0) return null;
  const isTelling = (/** @type {LimitLine} */ { met, tags }) => !met || tags.length > 0;
  const [listed, others] =
    lines.length > MOST_LISTED
      ? [lines.filter(isTelling), lines.filter((line) => !isTelling(line))]
      : [lines, []];
  const stale = (state.error || state.typed !== null) && "stale";
  return [
    h("ul", { class: stale, "aria-label": "Limits of the design" }, listed.map(item)),
    others.length > 0 &&
      disclosure(
        `${count(others.length, "limit")} with room to spare`,
        h("ul", { class: stale }, others.map(item)),
      ),
  ];
}
