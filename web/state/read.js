/** Questions that views ask of a scenario or of the state. Nothing here changes anything. */

import { DEFAULTS, FIELDS, GOALS, LIMITS_GOAL, MODELS, OBJECTIVE_FIELDS } from "../catalog.js";

/** @import { Allocation, Marginal, Move, Resource, Scenario, State, Station, StationMarginals, StationMeasures } from "./types.js" */

/** @type {Move[]} */
export const MOVES = ["add_buffer", "add_server", "remove_buffer", "remove_server"];

/**
 * A field's number, or `fallback` while it is absent or holds text.
 * @param {unknown} value
 * @param {number} fallback
 */
export function numberOr(value, fallback) {
  return typeof value === "number" ? value : fallback;
}

/** @param {Scenario} scenario @param {string} name */
export function findStation(scenario, name) {
  return scenario.stations.find((station) => station.name === name);
}

/** @param {Scenario} scenario @param {string} from @param {string} to */
export function findRoute(scenario, from, to) {
  return scenario.routes.find((route) => route.from === from && route.to === to);
}

/** A station and all that its jobs can go on to. @param {Scenario} scenario @param {string} name */
export function reachedFrom({ routes }, name) {
  /** @type {Map<string, string[]>} */
  const targets = new Map();
  for (const { from, to } of routes) targets.set(from, [...(targets.get(from) ?? []), to]);
  const reached = new Set([name]);
  for (const from of reached) for (const to of targets.get(from) ?? []) reached.add(to);
  return reached;
}

/** Servers or buffers, `Infinity` if unlimited. @param {Station} station @param {Resource} resource */
export function amountOf(station, resource) {
  return station[resource] === "unlimited"
    ? Infinity
    : numberOr(station[resource], DEFAULTS[resource]);
}

/** The search leaves an unlimited amount alone, so it has no lock. @param {Station} station @param {Resource} resource */
export function isLocked(station, resource) {
  if (amountOf(station, resource) === Infinity) return false;
  const least = station[`min_${resource}`] ?? DEFAULTS[resource];
  return least === station[`max_${resource}`];
}

/** Whether any design could lose a job. Under unlimited arrivals none counts as lost. @param {Scenario} scenario */
export function canLose({ stations, conwip }) {
  if (stations.some(isUnlimited)) return false;
  const canFill = (/** @type {Station} */ station) =>
    Boolean(station.arrival_rate) &&
    amountOf(station, "servers") + amountOf(station, "buffers") < Infinity;
  return (
    Boolean(conwip) ||
    stations.some((station) => canFill(station) || station.patience !== undefined)
  );
}

/** @param {Station} station */
export function isUnlimited(station) {
  return station.arrival_rate === "unlimited";
}

/** @param {StationMeasures[]} stations */
export function hasRepairs(stations) {
  return stations.some(({ down }) => down > 0);
}

/** Whether fewer jobs come out than are admitted and served. @param {Scenario} scenario */
export function hasScrapOrAssembly({ stations }) {
  return stations.some(({ scrap, assembly }) => scrap || assembly);
}

/** @param {{model?: string}} scenario Or a result, which names its model too. */
export function modelOf({ model = DEFAULTS.model }) {
  return MODELS.find(({ name }) => name === model);
}

/** Whether the network or any station has a limit to keep. @param {Scenario} scenario */
export function hasLimits({ objective, stations = [] }) {
  /** @param {Record<string, unknown>} record @param {typeof FIELDS} fields */
  const sets = (record, fields) =>
    Object.keys(record).some((name) => fields[name]?.limit && record[name] !== undefined);
  return sets(objective, OBJECTIVE_FIELDS) || stations.some((station) => sets(station, FIELDS));
}

/** The goal that is given; or else the limits, if any; or else the default one. @param {Scenario} scenario */
export function goalOf(scenario) {
  const given = GOALS.filter(({ name }) => scenario.objective[name] !== undefined);
  if (given.length > 0) return given.find(({ name }) => !(name in DEFAULTS)) ?? given[0];
  return hasLimits(scenario) ? LIMITS_GOAL : GOALS.filter(({ name }) => name in DEFAULTS)[0];
}

/** Whether the objective is Z: neither the cost nor the throughput. @param {Scenario} scenario */
export function isPenalized(scenario) {
  return goalOf(scenario).objective_is === "penalized";
}

/** @param {Scenario} scenario @returns {Allocation} */
export function allocationOf({ stations }) {
  return {
    servers: stations.map((station) => amountOf(station, "servers")),
    buffers: stations.map((station) => amountOf(station, "buffers")),
  };
}

/** The sum of those that are not unlimited. @param {number[]} amounts */
export function total(amounts) {
  return amounts.reduce((sum, amount) => (amount === Infinity ? sum : sum + amount), 0);
}

/** @param {Allocation} one @param {Allocation} other */
export function isSameAllocation(one, other) {
  return `${one.servers}/${one.buffers}` === `${other.servers}/${other.buffers}`;
}

/**
 * The allocation to draw: the best so far during a search, otherwise the scenario's.
 * @param {State} state
 * @returns {Allocation}
 */
export function shownAllocation({ searching, plan, scenario }) {
  return searching && plan ? plan : allocationOf(scenario);
}

/**
 * The single steps that would serve the goal better, the best first: under a penalty by the
 * objective, and otherwise by throughput for the money.
 * @param {StationMarginals[]} marginals
 */
export function payingMoves(marginals) {
  const moves = marginals.flatMap((station) =>
    MOVES.flatMap((move) => {
      const marginal = station[move];
      return marginal?.pays && marginal.allowed ? [{ station: station.name, move, marginal }] : [];
    }),
  );
  const worth = (/** @type {Marginal} */ marginal) =>
    marginal.threshold === null
      ? marginal.throughput_change / (Math.abs(marginal.cost_change) || Number.EPSILON)
      : -(marginal.objective_change ?? 0);
  return moves.sort((one, other) => worth(other.marginal) - worth(one.marginal));
}

/** Whether the search may trade servers against places. @param {Scenario} scenario */
export function hasBothToChoose({ stations }) {
  /** @param {Resource} resource */
  const isFree = (resource) =>
    stations.some(
      (station) =>
        amountOf(station, "servers") + amountOf(station, resource) < Infinity &&
        !isLocked(station, resource),
    );
  return isFree("servers") && isFree("buffers");
}
