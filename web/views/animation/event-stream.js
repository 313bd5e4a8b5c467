/** One simulation run, fetched from Python a little ahead of the clock. */

import { engine } from "../../engine/client.js";
import { isUnlimited, numberOr } from "../../state/read.js";
import { meanService, numberBehind } from "../../units.js";
import { readGraph } from "../diagram/layout/graph.js";
import { Floor } from "./floor.js";

/** @import { Scenario, Station } from "../../state/types.js" */
/** @import { SimulatorEvent } from "./floor.js" */

/** At normal speed, about this many jobs arrive each second, whatever the time unit. */
const JOBS_PER_SECOND = 0.7;
/** With many servers or heavy overload more arrive, so that a typical service takes no longer. */
const LONGEST_SERVICE_SECONDS = 5;
const EVENTS_AHEAD = 900;
const MOST_EVENTS_AT_ONCE = 1500;
/** An instant is played whole, or a job would be seen in neither place; but only up to this size. */
const LONGEST_INSTANT = 20_000;

/** Rejects with Python's reason if the scenario is invalid.
 * @param {Scenario} document @param {AbortSignal} signal Ends the run. */
export async function openRun(document, signal) {
  const { scenario } = await engine.run("check", { scenario: document }, { signal });
  const run = new Run(scenario, signal);
  await run.fetchAhead();
  return run;
}

/** @param {Scenario} scenario */
function paceOf(scenario) {
  const { stations } = scenario;
  const serviceTime = (/** @type {Station} */ station) => meanService(station, scenario) || 1;
  const offered = stations.reduce((sum, station) => {
    if (!isUnlimited(station)) return sum + (numberBehind(station.arrival_rate, scenario) ?? 0);
    return sum + numberOr(station.servers, 1) / serviceTime(station);
  }, 0);
  const times = stations.map(serviceTime).sort((a, b) => a - b);
  return Math.max(JOBS_PER_SECOND / offered, times[times.length >> 1] / LONGEST_SERVICE_SECONDS);
}

export class Run {
  /** @type {SimulatorEvent[]} */
  #ahead = [];
  /** @type {Promise<void> | null} */
  #fetching = null;
  #batches;
  #signal;

  /** @param {Scenario} scenario A valid one. @param {AbortSignal} signal */
  constructor(scenario, signal) {
    this.scenario = scenario;
    this.floor = new Floor(scenario);
    this.graph = readGraph(scenario);
    /** Simulated time per second of the viewer's, at normal speed. */
    this.pace = paceOf(scenario);
    this.#signal = signal;
    this.#batches = engine.stream("trace", { scenario });
    signal.addEventListener("abort", () => this.#batches.return());
  }

  /** Top up the events that are waiting to be played. */
  fetchAhead() {
    this.#fetching ??= this.#fetch().finally(() => {
      this.#fetching = null;
    });
    return this.#fetching;
  }

  async #fetch() {
    const isShort = () => this.#ahead.length < EVENTS_AHEAD || this.#nextInstant() === 0;
    while (isShort() && !this.#signal.aborted) {
      const { value } = await this.#batches.next();
      if (!value) return;
      this.#ahead.push(.../** @type {{events: SimulatorEvent[]}} */ (value).events);
    }
  }

  /** Play up to a time, or as far as events are known, and return those played.
   * @param {number} time */
  playUntil(time) {
    /** @type {SimulatorEvent[]} */
    const events = [];
    while (events.length < MOST_EVENTS_AT_ONCE && this.#ahead[0]?.time <= time) {
      const instant = this.playNext();
      if (instant.length === 0) break;
      events.push(...instant);
    }
    if (this.#ahead[0]?.time > time) this.floor.time = time;
    return events;
  }

  /** Play the next thing that happens, with all that it sets off in the same instant. */
  playNext() {
    const events = this.#ahead.splice(0, this.#nextInstant());
    for (const event of events) this.floor.apply(event);
    return events;
  }

  /** The number of events in the next instant, or 0 while more of it may be in the next batch. */
  #nextInstant() {
    const later = this.#ahead.findIndex(({ time }) => time > this.#ahead[0].time);
    return later > 0 ? later : this.#ahead.length >= LONGEST_INSTANT ? LONGEST_INSTANT : 0;
  }
}
