/** Where every job is, kept up to date from the simulator's events. */

/** @import { Allocation } from "../../state/types.js" */
/**
 * One event of bcap_core.simulation.trace.
 * @typedef {object} SimulatorEvent
 * @property {"arrive" | "lost" | "queue" | "start" | "down" | "up" | "finish" | "blocked" | "move" | "exit"} kind
 * @property {number} time
 * @property {number} job
 * @property {number} station
 * @property {number | null} server
 * @property {number | null} target
 * @property {number | null} until
 */
/**
 * A job on a server.
 * @typedef {object} Service
 * @property {number} job
 * @property {"busy" | "blocked" | "down"} state
 * @property {number} since
 * @property {number} until
 * @property {number | null} target The full station that it waits for.
 */
/** @typedef {Record<Service["state"], number>} ByState */

/** The jobs at one station, and how its servers have spent their time. */
export class Occupants {
  /** @type {Set<number>} The head of the queue first. */
  waiting = new Set();
  /** @type {Map<number, Service>} By server. */
  serving = new Map();
  /** @type {ByState} Servers in each state now. */
  counts = { busy: 0, blocked: 0, down: 0 };
  lost = 0;
  /** @type {ByState} Server time in each state, up to `#since`. */
  #spent = { busy: 0, blocked: 0, down: 0 };
  #since = 0;

  /** @param {number} servers @param {number} buffers */
  constructor(servers, buffers) {
    this.servers = servers;
    this.buffers = buffers;
  }

  /** @param {Service["state"]} state @param {number} time */
  spent(state, time) {
    return this.#spent[state] + this.counts[state] * (time - this.#since);
  }

  /** The share of the servers' time so far. @param {Service["state"]} state @param {number} time */
  share(state, time) {
    return time > 0 ? this.spent(state, time) / (time * this.servers) : 0;
  }

  /** Put a job on a server, change its state, or with null take it off.
   * @param {number} server @param {Service | null} service @param {number} time */
  seat(server, service, time) {
    for (const state of STATES) this.#spent[state] = this.spent(state, time);
    this.#since = time;
    const before = this.serving.get(server);
    if (before) this.counts[before.state] -= 1;
    if (!service) return void this.serving.delete(server);
    this.counts[service.state] += 1;
    this.serving.set(server, service);
  }
}

export const STATES = /** @type {const} */ (["busy", "blocked", "down"]);

export class Floor {
  time = 0;
  arrived = 0;
  finished = 0;
  lost = 0;

  /** @param {Allocation} allocation */
  constructor({ servers, buffers }) {
    this.stations = servers.map((count, i) => new Occupants(count, buffers[i]));
  }

  get inside() {
    return this.arrived - this.finished - this.lost;
  }

  /** The servers that are blocked now. */
  get blocked() {
    return this.stations.reduce((sum, { counts }) => sum + counts.blocked, 0);
  }

  /** @param {SimulatorEvent} event */
  apply({ kind, time, job, station, server, target, until }) {
    this.time = time;
    const here = this.stations[station];
    const place = server ?? -1;
    const service = here.serving.get(place);
    if (kind === "arrive") this.arrived += 1;
    else if (kind === "lost") {
      this.lost += 1;
      here.lost += 1;
    } else if (kind === "queue") here.waiting.add(job);
    else if (kind === "start") {
      here.waiting.delete(job);
      here.seat(
        place,
        { job, state: "busy", since: time, until: until ?? time, target: null },
        time,
      );
    } else if (kind === "move" || kind === "exit") {
      if (kind === "exit") this.finished += 1;
      here.seat(place, null, time);
    } else if (service && kind !== "finish") {
      const state = kind === "up" ? "busy" : kind;
      here.seat(place, { ...service, state, target: kind === "blocked" ? target : null }, time);
    }
  }
}
