/** Draws the jobs on sheets of their own around the diagram, so that a frame repaints little. */

import { svg } from "../../dom.js";
import { Layer } from "../diagram/render/keyed-groups.js";
import { Flights } from "./flights.js";
import { movingJob } from "./job-marks.js";
import { drawLoad, loadOf } from "./load.js";
import { drawMeter, meterOf } from "./meter.js";

/** @import { Board } from "../diagram/render/board.js" */
/** @import { Point } from "../diagram/layout/geometry.js" */
/** @import { Floor, SimulatorEvent } from "./floor.js" */
/** @import { Player } from "./player.js" */

/** Figures that change more often than this cannot be read. */
export const FIGURE_MILLISECONDS = 150;

/** @param {Point} point */
function placedAt({ x, y }) {
  return { transform: `translate(${x} ${y})` };
}

/** @param {Layer[]} layers */
function sheet(...layers) {
  const elements = layers.map(({ element }) => element);
  const world = svg("g", { class: "net" }, elements);
  return svg("svg", { class: "diagram-jobs", "aria-hidden": true }, world);
}

export class Overlay {
  #holdUps = new Layer();
  #meters = new Layer();
  #loads = new Layer();
  #moving = new Layer();
  #flights = new Flights();
  /** Goes beneath the drawing, so that it covers no route's label. */
  below = sheet(this.#holdUps);
  above = sheet(this.#meters, this.#loads, this.#moving);
  #frame = 0;
  #metered = 0;
  /** @type {Floor | undefined} */
  #floor;

  /** @param {Board} board @param {Player} player */
  constructor(board, player) {
    this.board = board;
    this.player = player;
    const followView = () => {
      const transform = board.world.getAttribute("transform") ?? "";
      for (const each of [this.below, this.above]) {
        each.firstElementChild?.setAttribute("transform", transform);
      }
    };
    followView();
    board.addEventListener("view", followView);
    this.#meters.element.classList.add("spoiler");
    board.addEventListener("draw", () => {
      this.#metered = 0;
      if (this.#floor) this.#drawSoon();
    });
    player.addEventListener("change", () => {
      if (player.run?.floor !== this.#floor) this.#flights.clear();
      this.#floor = player.run?.floor;
      this.#metered = 0;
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
    const now = performance.now();
    const moving = this.#flights.at(now);
    this.#moving.show(
      moving.map((job) => ({
        props: placedAt(job),
        content: job.fate,
        draw: () => [movingJob(job.fate)],
      })),
    );
    const floor = this.#floor;
    if (!floor) {
      for (const layer of [this.#holdUps, this.#meters, this.#loads]) layer.show([]);
      return;
    }
    this.#drawLoads(floor);
    if (this.player.state !== "playing" || now - this.#metered > FIGURE_MILLISECONDS) {
      this.#metered = now;
      this.#drawMeters(floor);
    }
    // Jobs that are in flight when the run pauses still land.
    if (moving.length > 0) this.#drawSoon();
  }

  /** @param {Floor} floor */
  #drawLoads(floor) {
    const { graph, positions, ways } = this.board.layout;
    const held = graph.edges.flatMap(({ source, target }, i) => {
      const { counts, serving } = floor.stations[source];
      const waits = counts.blocked > 0 && [...serving.values()].some((s) => s.target === target);
      return waits ? [{ target, d: ways[i].path }] : [];
    });
    this.#holdUps.show(
      held.map(({ d }) => ({
        props: {},
        content: d,
        draw: () => [svg("path", { class: "held-route", d })],
      })),
    );
    const full = new Set(held.map(({ target }) => target));
    this.#loads.show(
      positions.map((position, i) => {
        const load = loadOf(floor, this.board.layout, i, this.#flights, full.has(i));
        return { props: placedAt(position), content: load, draw: () => drawLoad(load) };
      }),
    );
  }

  /** @param {Floor} floor */
  #drawMeters(floor) {
    const { graph, frame, positions } = this.board.layout;
    const { detail } = this.board;
    this.#meters.show(
      positions.map((position, i) => {
        const meter = meterOf(floor.stations[i], floor.time, graph.vertices[i]);
        const content = [meter, frame, detail];
        return { props: placedAt(position), content, draw: () => drawMeter(meter, frame, detail) };
      }),
    );
  }
}
