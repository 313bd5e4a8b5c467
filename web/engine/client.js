// The page's way to Python. Importing this starts the worker.

import { Runner } from "./runner.js";

export { EngineError } from "./errors.js";

/** @import { Status } from "./messages.js" */
/** @import { Options } from "./runner.js" */

/** @type {Set<(status: Status) => void>} */
const listeners = new Set();
/** An embedded view is a guest on someone's page, and stores nothing. */
export const isGuest = new URLSearchParams(location.search).has("embed");
/** Whether support.js has found that BCAP cannot run here, and has said why. */
export const isUnsupported = document.documentElement.hasAttribute("data-unsupported");
const runner = new Runner(announce, !isGuest);
/** One token for each reason to be busy. @type {Set<symbol>} */
const holds = new Set();

function announce() {
  const { status } = engine;
  // This may run before the page has a body, which then starts out as "loading" too.
  document.body?.setAttribute("data-engine", status.state);
  for (const listener of [...listeners]) listener(status);
}

export const engine = {
  /** @returns {Status} */
  get status() {
    const { status } = runner;
    return status.state === "ready" && holds.size > 0 ? { ...status, state: "busy" } : status;
  },

  /**
   * Hear the status now and whenever it changes.
   * @param {(status: Status) => void} listener
   * @returns {() => void} Stops listening.
   */
  onStatus(listener) {
    listeners.add(listener);
    listener(engine.status);
    return () => listeners.delete(listener);
  },

  /**
   * Stay busy until released, as for a search that takes several calls.
   * @returns {() => void} Releases the hold.
   */
  hold() {
    const token = Symbol("hold");
    holds.add(token);
    announce();
    return () => {
      if (holds.delete(token)) announce();
    };
  },

  /** Load Python again after a failure. Calls that were waiting then go ahead. */
  retry() {
    if (runner.status.state === "failed") runner.start();
  },

  /**
   * Run one of the operations in bcap_core/bridge/operations.py.
   * @param {string} operation
   * @param {object} [args] The Python function's keyword arguments.
   * @param {Options} [options]
   * @returns {Promise<any>} Rejects with an EngineError, or an AbortError.
   */
  run(operation, args = {}, options = {}) {
    const work = runner.run(operation, args, options);
    return options.lane === "search" ? work.finally(engine.hold()) : work;
  },

  /**
   * Step a job on demand. Leaving the loop, or calling `return()`, ends it.
   * @param {string} operation
   * @param {object} [args]
   */
  stream(operation, args = {}) {
    return runner.stream(operation, args);
  },
};

addEventListener("online", engine.retry);
addEventListener("pageshow", ({ persisted }) => persisted && runner.watchForDeath());
if (!isUnsupported) runner.start();
