/** The user's own words, by the rules of `bcap_core/words/`. */

import { DEFAULTS, PAPER } from "./catalog.js";
import { number, percent, timeText } from "./format.js";
import { findStation, modelOf } from "./state/read.js";
import { numberBehind, quantityOf } from "./units.js";

/** @import { Limit, Scenario } from "./state/types.js" */
/** @typedef {{one: string, many: string}} Noun */

/** Enough to give a bound as it was typed. */
const TYPED_DIGITS = 6;

/** A word in another script, or already plural, stays as it is. @param {string} word */
function plural(word) {
  if (/([^a-zA-Z]|[^aisu]s)$/.test(word)) return word;
  if (/(s|x|z|ch|sh)$/.test(word)) return `${word}es`;
  return /[^aeiou]y$/.test(word) ? `${word.slice(0, -1)}ies` : `${word}s`;
}

/** Read "bed" or "person/people". @param {string | undefined} typed @param {string} usual @returns {Noun} */
function noun(typed, usual) {
  const [first, ...rest] = (typed ?? "").split("/");
  const one = first.trim() || usual;
  return { one, many: rest.join("/").trim() || plural(one) };
}

/** What a scenario calls its jobs, its servers and its waiting places. @param {Pick<Scenario, "job_name" | "server_name" | "place_name">} scenario */
export function nounsOf({ job_name, server_name, place_name }) {
  return {
    job: noun(job_name, "job"),
    server: noun(server_name, "server"),
    place: noun(place_name, "waiting place"),
  };
}

/** "1 bed", "12 beds", "unlimited beds". @param {number} amount @param {Noun} noun */
export function counted(amount, { one, many }) {
  return amount === Infinity
    ? `unlimited ${many}`
    : `${number(amount)} ${amount === 1 ? one : many}`;
}

/** With a capital, to start a label. @param {string} text */
export function capitalized(text) {
  return text.replace(/^./u, (first) => first.toUpperCase());
}

/** Whether the cost means anything. If not, count units and show no cost. @param {Scenario} scenario */
export function isPriced(scenario) {
  const { objective, stations, currency, description } = scenario;
  const isOwn = (/** @type {string} */ field) =>
    (objective[field] ?? DEFAULTS[field]) !== DEFAULTS[field];
  return (
    ["server_cost", "buffer_cost", "penalty", "budget"].some(isOwn) ||
    stations.some((each) => (each.server_cost ?? each.buffer_cost) !== undefined) ||
    Boolean(currency || modelOf(scenario)?.from_paper || description?.includes(PAPER))
  );
}

/** "in Ward", or "at Calls". @param {Scenario} scenario @param {string} name */
export function atStation(scenario, name) {
  return `${/\b(bed|cot|room)$/.test(nounsOf(scenario).server.one) ? "in" : "at"} ${name}`;
}

/** "refused", or "lost" where jobs also give up waiting. @param {Scenario} scenario */
export function lossWord({ stations }) {
  return stations.some(({ patience }) => patience !== undefined) ? "lost" : "refused";
}

/**
 * A value of what a limit bounds, with its unit: its bound, a design's value or a margin.
 * @param {Scenario} scenario @param {Limit} limit @param {number} value
 */
export function limitValue(scenario, { field }, value, digits = 3) {
  if (field === "max_cycle_time" || field === "max_wait") return timeText(value, scenario, digits);
  return field === "max_wip" ? number(value, digits) : percent(value, digits);
}

/** "80% wait under 20 s at Calls". @param {Scenario} scenario A valid one. @param {Limit} limit */
export function limitWords(scenario, limit) {
  const owner = findStation(scenario, limit.station ?? "") ?? scenario.objective;
  const typed = owner[limit.field];
  const value = quantityOf(typed) ? typed : limitValue(scenario, limit, limit.bound, TYPED_DIGITS);
  const where = atStation(scenario, limit.station ?? "");
  if (limit.field === "wait_share") {
    const wait = owner.wait_limit;
    const time = typeof wait === "number" ? timeText(wait, scenario, TYPED_DIGITS) : wait;
    const deed = numberBehind(wait, scenario) === 0 ? "do not wait" : `wait under ${time}`;
    return `${value} ${deed} ${where}`;
  }
  /** @type {Record<string, string>} */
  const words = {
    max_loss: `At most ${value} ${lossWord(scenario)}`,
    max_cycle_time: `At most ${value} in the network, on average`,
    max_wip: `At most ${value} ${nounsOf(scenario).job.many} in the network, on average`,
    max_wait: `A mean wait of at most ${value} ${where}`,
    max_occupancy: `At most ${value} occupancy ${where}`,
  };
  return words[limit.field];
}
