/** Work that follows the state, so that a late answer never replaces a newer one. */

import { isAbort } from "./problems.js";
import { store } from "./store.js";

/** @import { State } from "./types.js" */

/**
 * Run `work` whenever the key changes or another scenario is opened, aborting the run before it.
 * A null key means that there is nothing to do.
 * @param {(state: State) => string | null} keyOf
 * @param {(state: State, signal: AbortSignal) => Promise<void>} work
 * @returns {() => void} Aborts the current run.
 */
export function follow(keyOf, work) {
  let latest = new AbortController();
  /** @type {{key: string | null, origin: State["origin"]} | undefined} */
  let seen;
  store.subscribe(
    (state) => state,
    (state) => {
      const key = keyOf(state);
      if (key === seen?.key && state.origin === seen.origin) return;
      seen = { key, origin: state.origin };
      latest.abort();
      latest = new AbortController();
      if (key !== null)
        work(state, latest.signal).catch((error) => isAbort(error) || reportError(error));
    },
  );
  return () => latest.abort();
}

/** Wait, unless aborted first. @param {number} milliseconds @param {AbortSignal} signal */
export function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason));
    setTimeout(resolve, milliseconds);
  });
}
