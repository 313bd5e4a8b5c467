/** Small choices that outlast a reload of this tab. An embedded view keeps none. */

import { store } from "./store.js";

/** @param {string} name */
export function recall(name) {
  try {
    return store.get().mode === "embed" ? null : sessionStorage.getItem(`bcap.${name}`);
  } catch {
    return null;
  }
}

/** @param {string} name @param {string | null} value Null forgets it. */
export function memorize(name, value) {
  if (store.get().mode === "embed") return;
  try {
    if (value === null) sessionStorage.removeItem(`bcap.${name}`);
    else sessionStorage.setItem(`bcap.${name}`, value);
  } catch {
    // Storage is blocked, so the choice lasts until a reload.
  }
}
