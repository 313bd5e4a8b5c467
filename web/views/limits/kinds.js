/** The six kinds of limit: how each reads as a sentence, and what it starts from. */

import { tidy } from "../../state/edits.js";
import { findStation } from "../../state/read.js";
import { asTime, meanService, unitNamed } from "../../units.js";
import { atStation, lossWord, nounsOf } from "../../words.js";

/** @import { Entered, Evaluation, Scenario, Station } from "../../state/types.js" */
/**
 * @typedef {object} Kind
 * @property {string} field The field that holds the bound.
 * @property {string} title
 * @property {string} sentence With blanks in braces: for fields, `station`, and the user's words.
 * @property {boolean} atStation
 * @property {(scenario: Scenario, station: Station, evaluation: Evaluation | null) => Record<string, Entered>} start
 */

/** As `ASSUMED_LOSS` in bcap_core/scenario/constraints.py. */
export const ASSUMED_LOSS = 0.01;

/** @param {number | undefined} value */
const round = (value) => Number((value || 1).toPrecision(2));

/** A first bound on a wait: a tenth of the service time. @param {Scenario} scenario @param {Station} station */
function shortWait(scenario, station) {
  return roundTime(meanService(station, scenario) / 10, scenario);
}

/** @param {number | undefined} time @param {Scenario} scenario @returns {Entered} */
function roundTime(time, scenario) {
  if (!unitNamed(scenario.time_unit)) return round(time);
  const shown = asTime(time || 1, scenario);
  if (typeof shown === "number") return round(shown);
  return shown.replace(/^[\d.e+-]+/, (figure) => `${round(Number(figure))}`);
}

/** @type {Kind[]} */
export const KINDS = [
  {
    field: "max_loss",
    title: "Share lost",
    sentence: "At most {max_loss} of {jobs} {lost}",
    atStation: false,
    start: () => ({ max_loss: 0.05 }),
  },
  {
    field: "max_cycle_time",
    title: "Time in the network",
    sentence: "At most {max_cycle_time} in the network, on average",
    atStation: false,
    start: (scenario, _, shown) => ({ max_cycle_time: roundTime(shown?.cycle_time, scenario) }),
  },
  {
    field: "max_wip",
    title: "Work in process",
    sentence: "At most {max_wip} {jobs} in the network, on average",
    atStation: false,
    start: (_, __, shown) => ({ max_wip: round(shown?.wip) }),
  },
  {
    field: "max_wait",
    title: "Mean wait",
    sentence: "A mean wait of at most {max_wait} {at} {station}",
    atStation: true,
    start: (scenario, station) => ({ max_wait: shortWait(scenario, station) }),
  },
  {
    field: "wait_share",
    title: "Service level",
    sentence: "{wait_share} wait under {wait_limit} {at} {station}",
    atStation: true,
    start: (scenario, station) => ({ wait_share: 0.8, wait_limit: shortWait(scenario, station) }),
  },
  {
    field: "max_occupancy",
    title: "Occupancy",
    sentence: "At most {max_occupancy} occupancy {at} {station}",
    atStation: true,
    start: () => ({ max_occupancy: 0.85 }),
  },
];

/** A sentence's words and blanks in turn: the odd ones are the blanks' names. @param {Kind} kind */
export function piecesOf({ sentence }) {
  return sentence.split(/\{(\w+)\}/);
}

/** The fields that a kind sets. @param {Kind} kind */
export function fieldsOf({ field }) {
  return field === "wait_share" ? [field, "wait_limit"] : [field];
}

/** The blanks that the user's words fill. @param {Scenario} scenario @returns {Record<string, string>} */
export function wordsOf(scenario) {
  const at = atStation(scenario, "").trim();
  return { jobs: nounsOf(scenario).job.many, lost: lossWord(scenario), at };
}

/** The record that holds a limit. @param {Scenario} scenario @param {string | null} station @returns {Record<string, any>} */
export function holderOf(scenario, station) {
  return station === null ? scenario.objective : (findStation(scenario, station) ?? {});
}

/** @param {Kind} kind @param {Record<string, unknown>} holder */
export function isSet(kind, holder) {
  return fieldsOf(kind).some((field) => holder[field] !== undefined);
}

/** A share as the number before a "%". @param {Entered | undefined} share */
export function toPercent(share) {
  return typeof share === "number" ? tidy(100 * share) : share?.replace(/\s*%$/, "");
}

/** Anything but a plain percentage stays text, so that Python's objection quotes it. @param {Entered} typed */
export function fromPercent(typed) {
  const figure = `${typed}`.replace(/\s*%$/, "");
  const share = tidy(Number(figure) / 100);
  return share > 0 && share <= 1 ? share : figure && `${figure}%`;
}
