// The page's worker and a few extra ones, sharing out a list of calls.

import { Runner } from "./runner.js";

const MOST_WORKERS = 4;

/**
 * @typedef {object} Batch
 * @property {[number, object][]} waiting The arguments that no worker has taken, with their places.
 * @property {(runner: Runner, args: object, signal: AbortSignal) => Promise<unknown>} call
 * @property {(place: number, result: unknown) => void} onResult
 * @property {(error: unknown) => void} onError
 */

/** Helpers join in once loaded. One that fails is dropped, and its call goes to another. */
export class Pool {
  #main;
  /** @type {Set<Runner>} */
  #helpers = new Set();
  /** The workers with a call under way, and the way to take it back. */
  #busy = /** @type {Map<Runner, AbortController>} */ (new Map());
  /** @type {Batch | undefined} */
  #batch;

  /** @param {Runner} main The page's worker. The other cores get one each. */
  constructor(main) {
    this.#main = main;
    const workers = Math.min(navigator.hardwareConcurrency || 1, MOST_WORKERS);
    while (this.#helpers.size < workers - 1) {
      const helper = new Runner(() => {
        if (helper.status.state === "failed") this.#drop(helper);
        else this.#handOut();
      });
      this.#helpers.add(helper);
    }
    for (const helper of this.#helpers) helper.start();
  }

  /**
   * Run an operation once for each set of arguments.
   * @param {string} operation
   * @param {object[]} calls
   * @param {import("./runner.js").Options} options `onProgress` hears the fraction done.
   * @returns {Promise<unknown[]>} The results, in the order of the calls.
   */
  map(operation, calls, { signal, lane, onProgress }) {
    /** @type {unknown[]} */
    const results = [];
    let done = 0;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      signal?.addEventListener("abort", () => reject(signal.reason), { once: true });
      if (calls.length === 0) resolve(results);
      this.#batch = {
        waiting: [...calls.entries()],
        call: (runner, args, signal) => runner.run(operation, args, { lane, signal }),
        onResult(place, result) {
          results[place] = result;
          onProgress?.(++done / calls.length);
          if (done === calls.length) resolve(results);
        },
        onError: reject,
      };
      this.#handOut();
    });
  }

  /** Cancel what is under way, and end the helpers. */
  close() {
    this.#batch = undefined;
    for (const controller of this.#busy.values()) controller.abort();
    for (const helper of this.#helpers) helper.stop();
  }

  #handOut() {
    const loaded = [...this.#helpers].filter(({ status }) => status.state === "ready");
    for (const runner of [...loaded, this.#main]) {
      const next = this.#busy.has(runner) ? undefined : this.#batch?.waiting.shift();
      if (next && this.#batch) this.#give(runner, this.#batch, next);
    }
  }

  /** @param {Runner} runner @param {Batch} batch @param {[number, object]} entry */
  async #give(runner, batch, entry) {
    const [place, args] = entry;
    const controller = new AbortController();
    this.#busy.set(runner, controller);
    try {
      batch.onResult(place, await batch.call(runner, args, controller.signal));
    } catch (error) {
      if (runner === this.#main) return batch.onError(error);
      this.#drop(runner);
      batch.waiting.unshift(entry);
    }
    this.#busy.delete(runner);
    this.#handOut();
  }

  /** @param {Runner} helper */
  #drop(helper) {
    this.#busy.get(helper)?.abort();
    this.#helpers.delete(helper);
    helper.stop();
  }
}
