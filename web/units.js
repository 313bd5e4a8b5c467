/**
 * Times and rates in the user's units. Python's results are in the scenario's `time_unit`, and a
 * field may be text with a unit of its own. This follows bcap_core/scenario/readable.py.
 */

import { FIELDS, OBJECTIVE_FIELDS, UNITS } from "./catalog.js";

/** @import { Scenario } from "./state/types.js" */

/**
 * @typedef {object} Quantity
 * @property {number} amount Of jobs if it `countsJobs`, and otherwise of the unit.
 * @property {string} unit A key of `UNITS`.
 * @property {boolean} isRate
 * @property {boolean} countsJobs False for a time, and for a rate like "every 5 min".
 * @property {number} span The 30 in "100 per 30 min".
 * @property {(number: string) => string} around The text with another number in it.
 */

const NO_UNIT = "time unit";
const WITH_UNIT =
  /^(every )?(\d*\.?\d+(?:e[-+]?\d+)?)(?:\/(\d+(?= ?\/| per | [a-z])))?( ?(\/| per )? ?(\d+ )?([a-z]+))$/i;
const CLOCK = /^(\d+)(?::([0-5]\d))?:([0-5]\d(?:\.\d+)?)(?: ?([a-z]+))?$/i;
const SPELLINGS = Object.entries(UNITS).map(([name, { spellings }]) => ({
  name,
  pattern: new RegExp(`^(?:${spellings})\\.?$`, "i"),
}));

/** The fields of a station and of the objective that hold a time or a rate. */
export const [STATION_QUANTITIES, OBJECTIVE_QUANTITIES] = [FIELDS, OBJECTIVE_FIELDS].map((fields) =>
  Object.keys(fields).filter((name) => ["time", "rate"].includes(fields[name].kind)),
);

/** The name of the unit that a word such as "Hrs" stands for. @param {string} [word] */
export function unitNamed(word = "") {
  return SPELLINGS.find(({ pattern }) => pattern.test(word.trim()))?.name;
}

/**
 * A time or a rate with its unit, in any way that Python writes one. Python reads more.
 * @param {unknown} text @returns {Quantity | undefined}
 */
export function quantityOf(text) {
  if (typeof text !== "string") return undefined;
  const clock = CLOCK.exec(text);
  if (clock) return fromClock(clock);
  const [, every = "", top, bottom = 1, rest, per, span = 1, word] = WITH_UNIT.exec(text) ?? [];
  const unit = unitNamed(word);
  if (!unit) return undefined;
  const countsJobs = Boolean(per) || /^[jpu]p[hm]$|ly$/i.test(word);
  const isWord = word.startsWith(unit);
  return {
    amount: Number(top) / Number(bottom),
    unit,
    isRate: countsJobs || Boolean(every),
    countsJobs,
    span: Number(span),
    around: (number) =>
      every + number + (isWord && !countsJobs ? ` ${unit}${number === "1" ? "" : "s"}` : rest),
  };
}

/** @param {string[]} parts @returns {Quantity} */
function fromClock([, first, middle, last, word]) {
  const unit = middle || unitNamed(word) === "hour" ? "hour" : "minute";
  const sixtieths = middle ? Number(middle) + Number(last) / 60 : Number(last);
  const around = (/** @type {string} */ number) => `${number} ${UNITS[unit].symbol}`;
  const amount = Number(first) + sixtieths / 60;
  return { amount, unit, isRate: false, countsJobs: false, span: 1, around };
}

/** The unit of a text of measured times, such as "40 42 45 s". @param {unknown} times */
export function unitOfTimes(times) {
  return typeof times === "string" ? unitNamed(times.slice(times.lastIndexOf(" "))) : undefined;
}

/** @param {string} name @param {Scenario} scenario @returns {number} */
function secondsIn(name, scenario) {
  const { multiple, base, setting } = UNITS[name];
  const given = Number(Reflect.get(scenario, setting));
  return (given || multiple) * (base ? secondsIn(base, scenario) : 1);
}

/** How many of the scenario's time units make one `unit`. @param {string} unit @param {Scenario} scenario */
export function lengthOf(unit, scenario) {
  const own = unitNamed(scenario.time_unit);
  return own ? secondsIn(unit, scenario) / secondsIn(own, scenario) : 1;
}

/**
 * The number behind a field, in the scenario's time unit. Undefined for any other text.
 * @param {unknown} value @param {Scenario} scenario
 */
export function numberBehind(value, scenario) {
  if (typeof value === "number") return value;
  const typed = quantityOf(value);
  if (!typed) return undefined;
  const length = lengthOf(typed.unit, scenario) * typed.span;
  if (typed.countsJobs) return typed.amount / length;
  return typed.isRate ? 1 / (typed.amount * length) : typed.amount * length;
}

/** The scenario's fields on which a conversion among these units depends. @param {string[]} units */
export function settingsBetween(units) {
  /** @type {(name: string) => string[]} */
  const chain = (name) => (name ? [name, ...chain(UNITS[name].base)] : []);
  const chains = units.map(chain);
  const isCrossed = (/** @type {string} */ name) =>
    new Set(chains.map((each) => each.includes(name))).size > 1;
  return Object.keys(UNITS).flatMap((name) => (isCrossed(name) && UNITS[name].setting) || []);
}

/** @typedef {{used: string[], throughput: string}} Usage */
/** @type {WeakMap<Scenario, Usage>} */
const usages = new WeakMap();

/** Worked out once for each scenario, since a table asks for each cell. @param {Scenario} scenario */
function usageOf(scenario) {
  const usage = usages.get(scenario) ?? findUsage(scenario);
  usages.set(scenario, usage);
  return usage;
}

/** @param {Scenario} scenario @returns {Usage} */
function findUsage(scenario) {
  const { objective = {}, stations = [], time_unit } = scenario;
  const own = unitNamed(time_unit);
  if (!own) return { used: [], throughput: time_unit || NO_UNIT };
  const typed = (/** @type {unknown[]} */ values) =>
    values.flatMap((value) => quantityOf(value) ?? []).filter(({ amount }) => amount > 0);
  const all = typed([
    ...OBJECTIVE_QUANTITIES.map((field) => objective[field]),
    ...stations.flatMap((station) => STATION_QUANTITIES.map((field) => station[field])),
  ]);
  const chosen = unitNamed(Reflect.get(scenario, "throughput_unit"));
  const measured = stations.flatMap(({ service_times }) => unitOfTimes(service_times) ?? []);
  const used = [...new Set([own, chosen ?? own, ...all.map(({ unit }) => unit), ...measured])];
  const demand = typed([objective.target_throughput, ...stations.map((s) => s.arrival_rate)]).find(
    ({ countsJobs }) => countsJobs,
  );
  const isHourly = demand
    ? demand.span > 1 && demand.unit === "minute"
    : own === "second" && stations.some((station) => meanService(station, scenario) > 1);
  return { used, throughput: chosen ?? (isHourly ? "hour" : (demand?.unit ?? own)) };
}

/** A station's mean service time in the time unit, however it is given. @param {Scenario["stations"][number]} station @param {Scenario} scenario */
export function meanService({ service_time, service_rate, service_times }, scenario) {
  if (!service_times) {
    return numberBehind(service_time, scenario) ?? 1 / Number(numberBehind(service_rate, scenario));
  }
  const unit = unitOfTimes(service_times);
  /** @type {number[]} */
  const times = unit ? service_times.split(" ").slice(0, -1).map(Number) : [...service_times];
  const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
  return mean * (unit ? lengthOf(unit, scenario) : 1);
}

/** The time unit and every other that the scenario names. @param {Scenario} scenario */
export function unitsUsed(scenario) {
  return usageOf(scenario).used;
}

/** The unit in which rates are shown: "hour", or else the scenario's own label. @param {Scenario} scenario */
export function throughputUnit(scenario) {
  return usageOf(scenario).throughput;
}

/** The factor that takes a result's rate to the `throughputUnit`. @param {Scenario} scenario */
export function rateScale(scenario) {
  return lengthOf(throughputUnit(scenario), scenario);
}

/**
 * The factor into a unit that suits a time of this size, and that unit's label: "min", "days".
 * @param {number} time @param {Scenario} scenario
 */
export function timeScale(time, scenario) {
  const own = unitNamed(scenario.time_unit);
  if (!own) return { factor: 1, label: scenario.time_unit || `${NO_UNIT}s` };
  const used = unitsUsed(scenario);
  const reliedOn = settingsBetween(used);
  const isKnown = (/** @type {string} */ setting) =>
    reliedOn.includes(setting) || Reflect.get(scenario, setting);
  const usual = ["second", "minute", "hour", own, ...used.filter((unit) => unit !== "shift")];
  const ladder = Object.keys(UNITS).filter(
    (unit) => usual.includes(unit) && settingsBetween([unit, own]).every(isKnown),
  );
  const size = Math.abs(time);
  const fitting = ladder.filter(
    (unit) => size >= lengthOf(unit, scenario) * (used.includes(unit) ? 1 : 2),
  );
  const unit = size > 0 && size < Infinity ? (fitting.at(-1) ?? ladder[0]) : own;
  return { factor: 1 / lengthOf(unit, scenario), label: labelOf(unit) };
}

/** A number with a unit, as it would be typed: "42 s" or "12/h". @param {number} amount @param {string} kind @param {string} unit */
export function withUnit(amount, kind, unit) {
  const label = labelOf(unit);
  const isLong = label !== UNITS[unit].symbol;
  if (kind === "rate") return isLong ? `${amount} per ${unit}` : `${amount}/${label}`;
  return `${amount} ${isLong && amount === 1 ? unit : label}`;
}

/** A result's rate as a field's value, with the `throughputUnit` if that is not the time unit. @param {number} rate @param {Scenario} scenario */
export function asRate(rate, scenario, digits = 4) {
  const [unit, own] = [throughputUnit(scenario), unitNamed(scenario.time_unit)];
  const amount = Number((rate * rateScale(scenario)).toPrecision(digits));
  const hasUnits = unitsUsed(scenario).length > 1;
  return own && (unit !== own || hasUnits) ? withUnit(amount, "rate", unit) : amount;
}

/** The same for a time, in a unit that suits it. @param {number} time @param {Scenario} scenario */
export function asTime(time, scenario, digits = 4) {
  const { factor, label } = timeScale(time, scenario);
  const [amount, unit] = [Number((time * factor).toPrecision(digits)), unitNamed(label)];
  return unit ? withUnit(amount, "time", unit) : amount;
}

/** "s", "min" and "h", but "days". @param {string} unit */
function labelOf(unit) {
  return settingsBetween([unit, "second"]).length > 0 ? `${unit}s` : UNITS[unit].symbol;
}
