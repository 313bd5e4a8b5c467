/** Questions that views ask of a scenario or of the state. Nothing here changes anything. */

/** @import { Allocation, Entered, Evaluation, Goal, Marginal, Move, Resource, Scenario, State, Station, StationMarginals } from "./types.js" */

/** What the format assumes where a field is left out. */
export const DEFAULTS = {
  arrival_rate: 0,
  scv: 1,
  servers: 1,
  buffers: 0,
  probability: 1,
  server_cost: 0.5,
  buffer_cost: 0.5,
  penalty: 1000,
  model: "blocking",
  method: "auto",
  seed: 1,
};

/** @type {Move[]} */
export const MOVES = ["add_buffer", "add_server", "remove_buffer", "remove_server"];

/**
 * A field's number, or `fallback` while it is absent or holds text.
 * @param {Entered | null | undefined} value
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

/** @param {Station} station @param {Resource} resource */
export function amountOf(station, resource) {
  return numberOr(station[resource], DEFAULTS[resource]);
}

/** @param {Station} station @param {Resource} resource */
export function isLocked(station, resource) {
  const least = station[`min_${resource}`] ?? DEFAULTS[resource];
  return least === station[`max_${resource}`];
}

/** @param {Station} station */
export function isUnlimited(station) {
  return station.arrival_rate === "unlimited";
}

/** @param {Scenario} scenario */
export function usesPapersModel({ model }) {
  return model === "published" || model === "gem";
}

/** @param {Scenario} scenario @returns {Goal} */
export function goalOf({ objective }) {
  if (objective.target_throughput !== undefined) return "target_throughput";
  return objective.budget === undefined ? "penalty" : "budget";
}

/** @param {Scenario} scenario @returns {Allocation} */
export function allocationOf({ stations }) {
  return {
    servers: stations.map((station) => amountOf(station, "servers")),
    buffers: stations.map((station) => amountOf(station, "buffers")),
  };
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
 * The measures to draw. Match stations by name: a stale evaluation may list others.
 * @param {State} state
 * @returns {Evaluation | null}
 */
export function shownEvaluation({ searching, plan, evaluation }) {
  return (searching && plan?.evaluation) || evaluation;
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
