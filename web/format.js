/** Numbers and units as people read them. Absent values show as a dash. */

import { rateScale, throughputUnit, timeScale, unitNamed } from "./units.js";

/** @import { Scenario } from "./state/types.js" */
/** @typedef {number | null | undefined} Value */

const ABSENT = "–";

/** @type {Map<string, Intl.NumberFormat>} */
const formatters = new Map();

/** @param {number} value @param {Intl.NumberFormatOptions} options */
function formatWith(value, options) {
  const key = JSON.stringify(options);
  const formatter = formatters.get(key) ?? new Intl.NumberFormat("en", options);
  formatters.set(key, formatter);
  return formatter
    .format(value || 0)
    .replaceAll("-", "−")
    .replace("E", "e");
}

/** At most `digits` significant figures, but never rounded whole units. @param {Value} value */
export function number(value, digits = 4) {
  if (value === null || value === undefined) return ABSENT;
  if (value === Infinity) return "∞";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return formatWith(value, { notation: "scientific", maximumSignificantDigits: 2 });
  }
  const whole = size >= 10 ** digits;
  return formatWith(
    value,
    whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

/** A set number of decimals, for columns that line up. @param {Value} value */
export function fixed(value, decimals = 2) {
  if (value === null || value === undefined) return ABSENT;
  return formatWith(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
}

/** The decimals that give the largest of a column `digits` figures. @param {number[]} values */
export function decimalsFor(values, digits = 4) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Math.min(12, Math.max(0, digits - 1 - Math.floor(Math.log10(largest))));
}

/** An estimate and its half-width, to the same decimals. @param {number} value @param {number} halfWidth */
export function interval(value, halfWidth, digits = 5) {
  const decimals = Math.max(decimalsFor([value], digits), halfWidth && decimalsFor([halfWidth], 1));
  return `${fixed(value, decimals)} ± ${fixed(halfWidth, decimals)}`;
}

/** "± 0.0032". @param {number} halfWidth */
export function plusMinus(halfWidth) {
  return `±\u00a0${fixed(halfWidth, decimalsFor([halfWidth], halfWidth < 1e-4 ? 1 : 2))}`;
}

/** A share of 1, with enough figures to tell small ones apart. @param {Value} share */
export function percent(share, digits = 3) {
  if (share === null || share === undefined) return ABSENT;
  return share > 0 && share < 1e-6 ? "<0.0001%" : `${number(100 * share, digits)}%`;
}

/** A share of 1 with a set number of decimals, for columns that line up. @param {number} share */
export function fixedPercent(share, decimals = 1) {
  return `${fixed(100 * share, decimals)}%`;
}

/** A change, with its sign. @param {Value} value */
export function signed(value, digits = 3) {
  return `${(value ?? 0) > 0 ? "+" : ""}${number(value, digits)}`;
}

/** Servers or buffers as a bare figure: "12", or "∞". @param {number} value */
export function amount(value) {
  return value === Infinity ? "∞" : String(value);
}

/** "1 server", "2 servers", "unlimited servers". @param {number} amount @param {string} noun */
export function count(amount, noun) {
  if (amount === Infinity) return `unlimited ${noun}s`;
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** "€12", "€12.50" or "12.50 CHF". @param {Value} value @param {Scenario} scenario */
export function money(value, { currency }, digits = 5) {
  const rounded = number(value, digits);
  if (!currency || rounded === ABSENT) return rounded;
  const figure = /^−?([1-9]\d{0,2}\.\d+|0\.\d)$/.test(rounded) ? fixed(value) : rounded;
  if (!/^\p{Sc}$/u.test(currency)) return `${figure} ${currency}`;
  return figure.replace(/^−?/, (sign) => sign + currency);
}

/** The unit of a rate as Python gives it, or as a plain number is typed: "per second". @param {Scenario} scenario */
export function rateUnit({ time_unit }) {
  return `per ${time_unit || "time unit"}`;
}

/** The same for a time: "hours", or "min" as it is. @param {Scenario} scenario */
export function timeUnit({ time_unit }) {
  const unit = time_unit || "time unit";
  return !time_unit || unitNamed(unit) === unit ? `${unit}s` : unit;
}

/** A result's rate in the unit that the user thinks in, as a bare figure. @param {Value} value @param {Scenario} scenario */
export function rate(value, scenario, digits = 4) {
  return number(value && value * rateScale(scenario), digits);
}

/** The unit of `rate`: "per hour". @param {Scenario} scenario */
export function perUnit(scenario) {
  return `per ${throughputUnit(scenario)}`;
}

/** "85.71 per hour". @param {Value} value @param {Scenario} scenario */
export function rateText(value, scenario, digits = 4) {
  return `${rate(value, scenario, digits)} ${perUnit(scenario)}`;
}

/** A result's time in a unit that suits it: "20 s" for 0.33 minutes. @param {Value} value @param {Scenario} scenario */
export function timeText(value, scenario, digits = 2) {
  if (value === null || value === undefined) return ABSENT;
  const { factor, label } = timeScale(value, scenario);
  const figure = number(value * factor, digits);
  const singular = label.replace(/s$/, "");
  const isOne = figure === "1" && (!scenario.time_unit || unitNamed(singular) === singular);
  return `${figure} ${isOne ? singular : label}`;
}

/** A time or a rate field as it was typed, with the time unit if it has no other. @param {unknown} value @param {string} kind @param {Scenario} scenario */
export function typedText(value, kind, scenario) {
  if (typeof value !== "number") return String(value ?? ABSENT);
  const unit = kind === "rate" ? rateUnit(scenario) : timeUnit(scenario);
  return `${number(value, 6)} ${value === 1 && kind !== "rate" ? scenario.time_unit || "time unit" : unit}`;
}

/** A goal's sentence, with its blanks filled in. @param {string} sentence @param {Scenario} scenario */
export function goalWords(sentence, scenario, value = "") {
  // With no value, the sentence stands beside the field, where a bare number is per time unit.
  const isBare = !value && typeof scenario.objective.target_throughput === "number";
  const rate_unit = (isBare ? rateUnit : perUnit)(scenario);
  const blanks = { value, rate_unit, time_unit: timeUnit(scenario) };
  return sentence.replace(/\{(\w+)\}/g, (_, blank) => Reflect.get(blanks, blank));
}

/** The scenario's name, fit to name a file. @param {Scenario} scenario */
export function fileStem({ name }) {
  const words = (name ?? "").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["network"];
  return words.join("-").slice(0, 60);
}
