/** Play, pause, step and speed. The run starts afresh whenever the design changes. */

import { isAbort, problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";

/** @import { SimulatorEvent } from "./floor.js" */
/** @import { Run } from "./event-stream.js" */

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/** After a pause in drawing, such as a hidden tab, the run goes on and does not catch up. */
const LONGEST_FRAME_SECONDS = 0.1;

/** Sends "change" when any of its fields has changed. */
export class Player extends EventTarget {
  /** @type {"off" | "playing" | "paused"} */
  state = "off";
  speed = 1;
  /** @type {Run | null} Null while off, starting or failed. */
  run = null;
  /** Why there is no run, if it could not start. */
  failure = "";
  /** @type {(events: SimulatorEvent[]) => void} Called with each frame's events, even if none. */
  onFrame = () => {};
  /** Loads what shows a run. No run starts before that. */
  prepare = async () => {};
  #ending = new AbortController();
  #frame = 0;

  constructor() {
    super();
    // An edit keeps the animation going, but another scenario starts without one.
    store.watch(["origin"], () => this.stop());
    store.watch(["designKey"], () => this.state !== "off" && this.restart());
  }

  play() {
    this.#become("playing");
  }

  pause() {
    this.#become("paused");
  }

  stop() {
    this.#become("off");
  }

  async step() {
    await this.#become("paused");
    const { run } = this;
    if (!run) return;
    await this.#guard(run.fetchAhead());
    if (run === this.run) this.onFrame(run.playNext());
  }

  /** @param {number} speed */
  setSpeed(speed) {
    this.speed = speed;
    this.#changed();
  }

  /** @param {Player["state"]} state */
  async #become(state) {
    const wasOff = this.state === "off";
    this.state = state;
    if (state === "off") this.#endRun();
    else if (wasOff) await this.restart();
    else this.#changed();
  }

  #endRun() {
    this.#ending.abort();
    this.#ending = new AbortController();
    this.run = null;
    this.failure = "";
    this.#changed();
  }

  async restart() {
    this.#endRun();
    const { signal } = this.#ending;
    const run = await this.#guard(this.#open(signal));
    if (!run || signal.aborted) return;
    this.run = run;
    this.#changed();
  }

  /** @param {AbortSignal} signal */
  async #open(signal) {
    const [{ openRun }] = await Promise.all([import("./event-stream.js"), this.prepare()]);
    return openRun(store.get().scenario, signal);
  }

  /** Wait for Python, and show its reason if the present run fails.
   * @template T @param {Promise<T>} work */
  async #guard(work) {
    const { signal } = this.#ending;
    try {
      return await work;
    } catch (error) {
      if (signal.aborted || isAbort(error)) return undefined;
      this.run = null;
      this.failure = problemOf(error).message;
      this.#changed();
    }
  }

  #changed() {
    cancelAnimationFrame(this.#frame);
    if (this.run && this.state === "playing") this.#playFrom(this.run, performance.now());
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Run} run @param {number} last The time of the frame before, in milliseconds. */
  #playFrom(run, last) {
    this.#frame = requestAnimationFrame((now) => {
      this.#playFrom(run, now);
      const seconds = Math.max(0, Math.min((now - last) / 1000, LONGEST_FRAME_SECONDS));
      this.onFrame(run.playUntil(run.floor.time + seconds * run.pace * this.speed));
      this.#guard(run.fetchAhead());
    });
  }
}
