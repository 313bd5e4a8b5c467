/** Jobs in motion. In the simulator a move takes no time; here it takes just enough to be seen. */

import { BIN, ENTRY_LENGTH, exitLength } from "../diagram/layout/frame.js";
import { add, along, beyond, lengthOf } from "../diagram/layout/geometry.js";
import { BUFFER_X, glyph, roomsOf } from "../diagram/layout/glyph.js";
import { roomOf } from "./load.js";
import { reducedMotion } from "./player.js";

/** @import { Point } from "../diagram/layout/geometry.js" */
/** @import { Layout } from "../diagram/layout/index.js" */
/** @import { Floor, SimulatorEvent } from "./floor.js" */
/** @import { Fate } from "./job-marks.js" */
/** @typedef {{points: Point[], start: number, duration: number, end: number, fate: Fate}} Flight */

/** At normal speed a flight takes this long for each unit of its length, within bounds. */
const MILLISECONDS = { perUnit: 3, least: 160, most: 600 };
/** A job that leaves unfinished rests at the end of its way until this long after it set out. */
const LOST_MILLISECONDS = 900;
const MOST_FLIGHTS = 120;
/** Faster than this, flights would be a blur. */
const FASTEST_GLIDE = 8;

export class Flights {
  /** @type {Map<number, Flight>} By job. */
  #flights = new Map();
  /** Whether motion is shown at all: it is not at high speeds, or to those who ask for less. */
  gliding = false;

  clear() {
    this.#flights.clear();
  }

  /** Whether a job has yet to reach its place. @param {number} job */
  has(job) {
    return this.#flights.has(job);
  }

  /**
   * Start a flight for each job that the events move.
   * @param {SimulatorEvent[]} events @param {Floor} floor @param {Layout} layout
   * @param {number} speed @param {number} now In milliseconds.
   */
  launch(events, floor, layout, speed, now) {
    this.gliding = !reducedMotion.matches && speed <= FASTEST_GLIDE;
    const haste = Math.sqrt(Math.max(speed, 0.5));
    for (const event of events) {
      const { kind } = event;
      const fate = kind === "lost" || kind === "scrap" || kind === "abandon" ? kind : "moving";
      const lost = fate !== "moving";
      const earlier = this.#flights.get(event.job);
      if ((!this.gliding && !lost) || (!earlier && this.#flights.size >= MOST_FLIGHTS)) continue;
      const leg = legOf(event, floor, layout, earlier !== undefined);
      if (leg.length === 0) continue;
      // A job that is still on its way carries on from where it has got to.
      const ahead = earlier ? beyond(earlier.points, progressOf(earlier, now)) : [];
      const points = this.gliding ? [...ahead, ...leg] : leg.slice(-1);
      const { perUnit, least, most } = MILLISECONDS;
      const duration = Math.max(least, Math.min(perUnit * lengthOf(points), most)) / haste;
      const end = now + (lost ? LOST_MILLISECONDS / haste : duration);
      this.#flights.set(event.job, { points, start: now, duration, end, fate });
    }
  }

  /** Where each job in flight is. Flights that have ended are dropped. @param {number} now */
  at(now) {
    for (const [job, { end }] of this.#flights) if (now >= end) this.#flights.delete(job);
    return [...this.#flights.values()].map((flight) => ({
      ...along(flight.points, progressOf(flight, now)),
      fate: flight.fate,
    }));
  }
}

/** @param {Flight} flight @param {number} now */
function progressOf({ start, duration }, now) {
  return Math.max(0, (now - start) / duration);
}

/**
 * The points that an event adds to a job's way; none if the job stays where it is.
 * @param {SimulatorEvent} event @param {Floor} floor @param {Layout} layout @param {boolean} flying
 * @returns {Point[]}
 */
function legOf({ kind, station, server, target, feeder, place = 0 }, floor, layout, flying) {
  const { graph, frame, positions, ways } = layout;
  const vertex = graph.vertices[station];
  const here = floor.stations[station];
  const { slots, servers, fork, join, levels, belt } = glyph(
    here.servers,
    here.buffers,
    roomsOf(vertex),
  );
  const level = levels[roomOf(layout, station, feeder)];
  const slot = (/** @type {number} */ i) => (slots[i] ?? slots.at(-1))?.x ?? BUFFER_X;
  const { left, right } = frame;
  const seat = servers[server ?? 0] ?? servers[0];
  const at = (/** @type {number} */ x, y = 0) => add(positions[station], { x, y });
  const leaving = () => [at(seat.x, seat.y), at(join, seat.y), at(join), at(right)];
  switch (kind) {
    case "arrive":
      return [
        vertex.incoming.length > 0 ? at(left - 24, -32) : at(left - ENTRY_LENGTH),
        at(left - 6),
      ];
    case "lost":
      return [at(left - 22, 6), at(left - 24, 16)];
    case "queue":
      return [at(slot((here.queues.get(feeder ?? -1)?.size ?? 0) - 1), level)];
    case "abandon":
      return [at(slot(place), level), at(slot(place), -21)];
    case "scrap":
      return [...leaving(), at(right + BIN.x - 4, -5), at(right + BIN.x, BIN.y)];
    case "join":
      return [...(flying ? [] : [at(slot(0), level)]), at(fork, level), at(fork), at(seat.x)];
    case "start":
      if (belt) return [at(fork), at(fork + 11)];
      return [
        ...(flying ? [] : [at(slot(0), level)]),
        at(fork, level),
        at(fork),
        at(fork, seat.y),
        at(seat.x, seat.y),
      ];
    case "move": {
      const edge = vertex.outgoing.find((each) => each.target === target);
      return [...leaving(), ...(edge ? ways[graph.edges.indexOf(edge)].points : [])];
    }
    case "exit":
      return [
        ...leaving(),
        exitLength(vertex) ? at(right + exitLength(vertex)) : at(right + 18, 26),
      ];
    default:
      return [];
  }
}
