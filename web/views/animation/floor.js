/** Where every job is, kept up to date from the simulator's events. */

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
/** @typedef {{waiting: Set<number>, serving: Map<number, Service>}} Occupants */

export class Floor {
  time = 0;
  arrived = 0;
  finished = 0;
  lost = 0;
  /** Servers that are blocked now, and their time blocked so far. */
  blocked = 0;
  blockedTime = 0;

  /** @param {number[]} servers @param {number[]} buffers */
  constructor(servers, buffers) {
    this.servers = servers;
    this.buffers = buffers;
    /** @type {Occupants[]} */
    this.stations = servers.map(() => ({ waiting: new Set(), serving: new Map() }));
  }

  get inside() {
    return this.arrived - this.finished - this.lost;
  }

  /** The share of all the servers' time that has been spent blocked. */
  get blockedShare() {
    const available = this.time * this.servers.reduce((sum, servers) => sum + servers, 0);
    return available > 0 ? this.blockedTime / available : 0;
  }

  /** @param {number} time */
  advanceTo(time) {
    this.blockedTime += this.blocked * (time - this.time);
    this.time = time;
  }

  /** @param {SimulatorEvent} event */
  apply({ kind, time, job, station, server, target, until }) {
    this.advanceTo(time);
    const { waiting, serving } = this.stations[station];
    const place = server ?? -1;
    const service = serving.get(place);
    if (kind === "arrive") this.arrived += 1;
    else if (kind === "lost") this.lost += 1;
    else if (kind === "queue") waiting.add(job);
    else if (kind === "start") {
      waiting.delete(job);
      serving.set(place, { job, state: "busy", since: time, until: until ?? time, target: null });
    } else if (kind === "move" || kind === "exit") {
      if (service?.state === "blocked") this.blocked -= 1;
      if (kind === "exit") this.finished += 1;
      serving.delete(place);
    } else if (service && kind === "blocked") {
      this.blocked += 1;
      Object.assign(service, { state: "blocked", target });
    } else if (service && kind !== "finish") service.state = kind === "down" ? "down" : "busy";
  }
}
