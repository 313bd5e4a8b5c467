/** Draws the jobs on a sheet of its own over the diagram, so that a frame repaints little. */

import { svg } from "../../dom.js";
import { glyph } from "../diagram/glyph.js";
import { Layer } from "../diagram/layer.js";
import { Flights, reducedMotion } from "./flights.js";
import { bufferGauge, movingJob, occupiedServer, serverDial, waitingJob } from "./tokens.js";

/** @import { Board } from "../diagram/board.js" */
/** @import { Floor, Service, SimulatorEvent } from "./floor.js" */
/** @import { Player } from "./player.js" */
/** @typedef {{server: number, state: Service["state"], progress: number}} Seat */
/** @typedef {{servers: number, buffers: number, waiting: number, seats: Seat[]}} Load */

const PROGRESS_STEPS = 24;

export class Overlay {
  #holdUps = new Layer();
  #stations = new Layer();
  #moving = new Layer();
  #flights = new Flights();
  #world = svg(
    "g",
    { class: "net" },
    this.#holdUps.element,
    this.#stations.element,
    this.#moving.element,
  );
  element = svg("svg", { class: "diagram-jobs", "aria-hidden": true }, this.#world);
  #frame = 0;
  /** @type {Floor | undefined} */
  #floor;

  /** @param {Board} board @param {Player} player */
  constructor(board, player) {
    this.board = board;
    this.player = player;
    board.addEventListener("view", () =>
      this.#world.setAttribute("transform", board.world.getAttribute("transform") ?? ""),
    );
    board.addEventListener("draw", () => this.#floor && this.#drawSoon());
    player.addEventListener("change", () => {
      if (player.run?.floor !== this.#floor) this.#flights.clear();
      this.#floor = player.run?.floor;
      board.surface.classList.toggle("animated", player.state !== "off");
      this.#draw();
    });
  }

  /** @param {SimulatorEvent[]} events Those that have just been played. */
  show(events) {
    if (!this.#floor) return;
    const speed = this.player.state === "playing" ? this.player.speed : 0;
    this.#flights.launch(events, this.#floor, this.board.layout, speed, performance.now());
    this.#draw();
  }

  #drawSoon() {
    if (this.player.state === "playing") return;
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const floor = this.#floor;
    const { positions } = this.board.layout;
    const moving = this.#flights.at(performance.now());
    this.#moving.show(
      moving.map(({ x, y, lost }) => ({
        props: { transform: `translate(${x} ${y})` },
        content: lost,
        draw: () => [movingJob(lost)],
      })),
    );
    this.#stations.show(
      (floor ? positions : []).map(({ x, y }, i) => {
        const load = this.#loadAt(/** @type {Floor} */ (floor), i);
        return {
          props: { transform: `translate(${x} ${y})` },
          content: load,
          draw: () => drawLoad(load),
        };
      }),
    );
    this.#holdUps.show(
      (floor ? this.#heldWays(floor) : []).map((d) => ({
        props: {},
        content: d,
        draw: () => [svg("path", { class: "held-route", d })],
      })),
    );
    // Jobs that are in flight when the run pauses still land.
    if (moving.length > 0) this.#drawSoon();
  }

  /** The jobs that have reached their place at a station.
   * @param {Floor} floor @param {number} index @returns {Load} */
  #loadAt(floor, index) {
    const { waiting, serving } = floor.stations[index];
    const [servers, buffers] = [floor.servers[index], floor.buffers[index]];
    const { slots, stacked } = glyph(servers, buffers);
    const landed = (/** @type {number} */ job) => !this.#flights.has(job);
    const timed = !stacked && !reducedMotion.matches;
    const seats = [...serving]
      .filter(([, { job }]) => landed(job))
      .map(([server, { state, since, until }]) => {
        const done = timed && state === "busy" ? (floor.time - since) / (until - since) || 0 : 0;
        return { server, state, progress: Math.round(done * PROGRESS_STEPS) / PROGRESS_STEPS };
      });
    const count = slots.length > 0 ? [...waiting].filter(landed).length : waiting.size;
    return { servers, buffers, waiting: count, seats };
  }

  /** The paths of the routes on which a finished job waits for room. @param {Floor} floor */
  #heldWays(floor) {
    const { graph, ways } = this.board.layout;
    if (floor.blocked === 0) return [];
    return graph.edges.flatMap(({ source, target }, i) => {
      const services = [...floor.stations[source].serving.values()];
      return services.some((service) => service.target === target) ? [ways[i].path] : [];
    });
  }
}

/** @param {Load} load */
function drawLoad({ servers, buffers, waiting, seats }) {
  const parts = glyph(servers, buffers);
  const counts = { busy: 0, blocked: 0, down: 0 };
  for (const { state } of seats) counts[state] += 1;
  return [
    parts.buffer && parts.slots.length === 0
      ? bufferGauge(waiting, buffers, parts.buffer)
      : parts.slots.slice(0, waiting).map(waitingJob),
    parts.stacked
      ? serverDial(counts, servers, parts.servers[0], parts.radius)
      : seats.map(({ server, state, progress }) =>
          occupiedServer(state, parts.servers[server], parts.radius, progress),
        ),
  ];
}
