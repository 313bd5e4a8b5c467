/** Every input, as it was typed: the question, and a table of the stations' fields in use. */

import { DEFAULTS, FIELDS, OBJECTIVE_FIELDS, SCENARIO_FIELDS } from "../../catalog.js";
import { h } from "../../dom.js";
import {
  count,
  goalWords,
  money,
  number,
  percent,
  rate,
  rateText,
  typedText,
} from "../../format.js";
import { goalOf, hasLimits, numberOr } from "../../state/read.js";
import { numberBehind } from "../../units.js";
import { isPriced, nounsOf } from "../../words.js";
import { inOwnWords } from "../fields/captions.js";
import { tablesInParts } from "./station-tables.js";

/** @import { Declared } from "../../catalog.js" */
/** @import { Evaluation, Scenario, Station } from "../../state/types.js" */
/** @typedef {{label: string, cell: (station: Station) => string, text?: boolean}} Input */

/** The table of results has these, today's beside the proposal's. */
const DESIGN = ["servers", "buffers"];
const SHARES = ["scrap", "max_occupancy", "wait_share", "max_loss"];
const SETTINGS = ["conwip", "hours_per_shift", "hours_per_day", "days_per_week"];
const DIGITS = 6;
/** From this many stations, what they all have in common is said once. */
const MANY_STATIONS = 7;
/** With more columns than this, the table takes the page's whole width. */
const NARROW_COLUMNS = 4;

/** @param {string} name @param {Declared} field @param {unknown} value @param {Scenario} scenario */
function written(name, { kind }, value, scenario) {
  if (value === undefined || (value === 0 && kind === "rate") || value === false) return "–";
  if (value === true) return "yes";
  if (typeof value !== "number") return String(value);
  if (kind === "price") return money(value, scenario, DIGITS);
  if (scenario.time_unit && (kind === "time" || kind === "rate"))
    return typedText(value, kind, scenario);
  return SHARES.includes(name) ? percent(value, DIGITS) : number(value, DIGITS);
}

/** The goal in a sentence. @param {Scenario} scenario */
export function goalStatement(scenario) {
  const { name, statement, constrains, objective_is } = goalOf(scenario);
  const given = scenario.objective[name] ?? DEFAULTS[name];
  if (objective_is === "penalized" && !isPriced(scenario))
    return "Few units and few losses. No prices were given, so the default weights apply.";
  const value =
    constrains === "throughput"
      ? rate(numberBehind(given, scenario), scenario, DIGITS)
      : money(numberOr(given, 0), scenario, DIGITS);
  return goalWords(statement, scenario, value);
}

/**
 * The inputs that belong to no station. Limits have a table of their own, if there is a result.
 * @param {Scenario} scenario @param {Evaluation | null} evaluation
 * @returns {([string, string] | false)[]}
 */
export function generalInputs(scenario, evaluation) {
  const { objective } = scenario;
  const { server, place } = nounsOf(scenario);
  const offered = evaluation?.arrival_rate;
  /** @param {string} name @param {Declared} field @param {unknown} value @returns {[string, string] | false} */
  const given = (name, field, value) =>
    value !== undefined && [field.label, written(name, field, value, scenario)];
  /** @param {string} field @param {string} noun @returns {[string, string] | false} */
  const price = (field, noun) =>
    isPriced(scenario) &&
    scenario.stations.some((station) => station[field] === undefined) && [
      `Price per ${noun}`,
      money(numberOr(objective[field], DEFAULTS[field]), scenario, DIGITS),
    ];
  const limits = evaluation || !hasLimits(scenario) ? [] : Object.entries(OBJECTIVE_FIELDS);
  return [
    offered !== undefined && ["Arrivals, Λ", offered ? rateText(offered, scenario) : "unlimited"],
    ...SETTINGS.map((name) => given(name, SCENARIO_FIELDS[name], Reflect.get(scenario, name))),
    ...limits.map(([name, field]) => Boolean(field.limit) && given(name, field, objective[name])),
    price("server_cost", server.one),
    price("buffer_cost", place.one),
    !isPriced(scenario) && ["Prices", "none given"],
    ["Model", scenario.model ?? DEFAULTS.model],
    ["Method", scenario.method ?? DEFAULTS.method],
    ["Random seed", `${scenario.seed ?? DEFAULTS.seed}`],
  ];
}

/** What holds for a station that does not give a field. @param {string} name @param {Station} station @param {Scenario} scenario */
function usual(name, station, { objective }) {
  if (name in OBJECTIVE_FIELDS) return objective[name] ?? DEFAULTS[name];
  const hasOtherForm =
    name === "scv" && (station.service_sd ?? station.cv ?? station.service_times);
  return hasOtherForm || ["scrap", "arrival_rate"].includes(name) ? undefined : DEFAULTS[name];
}

/** @param {Declared} field @param {Scenario} scenario */
function labelOf({ label, symbol }, scenario) {
  const words = inOwnWords(label, scenario);
  return symbol ? `${words}, ${symbol}` : words;
}

/** @param {Scenario} scenario @param {boolean} withDesign @returns {Input[]} */
function fieldInputs(scenario, withDesign) {
  const isGiven = (/** @type {string} */ name) =>
    scenario.stations.some((station) => station[name] !== undefined);
  return Object.entries(FIELDS)
    .filter(([name]) => (DESIGN.includes(name) ? withDesign : isGiven(name)))
    .map(([name, field]) => ({
      label: labelOf(field, scenario),
      cell: (station) =>
        written(name, field, station[name] ?? usual(name, station, scenario), scenario),
    }));
}

/** @param {Scenario} scenario @returns {Input} */
function routeInput({ routes }) {
  const cell = (/** @type {Station} */ { name }) =>
    routes
      .filter(({ from }) => from === name)
      .map(({ to, probability = 1 }) =>
        probability === 1 ? to : `${to} (${percent(numberOr(probability, Number.NaN), DIGITS)})`,
      )
      .join(", ") || "–";
  return { label: "Goes to", text: true, cell };
}

/** Whether every job goes through the stations in their order. @param {Scenario} scenario */
function isLine({ stations, routes }) {
  return (
    routes.length === stations.length - 1 &&
    routes.every(
      ({ from, to, probability = 1 }, i) =>
        from === stations[i].name && to === stations[i + 1].name && probability === 1,
    )
  );
}

/** A field that all stations share, or that only one has, in a sentence. @param {Input} input @param {Station[]} stations */
function saidOnce({ label, cell }, stations) {
  const having = stations.filter((station) => cell(station) !== "–");
  if (having.length === 1) return `${label}: ${cell(having[0])} at ${having[0].name}.`;
  return new Set(stations.map(cell)).size === 1 && `${label}: ${cell(stations[0])} everywhere.`;
}

/** @param {Station} station */
function measuredTimes({ name, service_times: times }) {
  const listed = typeof times === "string" ? times : times?.join(" ");
  return listed && h("p", { class: "report-times" }, `Measured times at ${name}: ${listed}.`);
}

/** @param {Scenario} scenario @param {{withDesign: boolean}} options */
export function stationInputs(scenario, { withDesign }) {
  const { stations, routes } = scenario;
  const isMany = stations.length >= MANY_STATIONS;
  const all = fieldInputs(scenario, withDesign).map((input) => ({
    input,
    said: isMany && saidOnce(input, stations),
  }));
  const isSaidLine = isMany && isLine(scenario);
  const columns = [
    ...all.filter(({ said }) => !said).map(({ input }) => input),
    ...(routes.length > 0 && !isSaidLine ? [routeInput(scenario)] : []),
  ];
  const sentences = [
    isSaidLine && `The ${count(stations.length, "station")} stand in a line, in the order listed.`,
    ...all.map(({ said }) => said),
  ].filter(Boolean);
  const isNarrow = columns.length <= NARROW_COLUMNS;
  return [
    sentences.length > 0 && h("p", {}, sentences.join(" ")),
    columns.length > 0 &&
      h(
        "div",
        { class: "report-inputs" },
        tablesInParts("Inputs", stations, columns, isNarrow && stations.length > 8 ? 2 : 1),
      ),
    ...stations.map(measuredTimes),
  ];
}
