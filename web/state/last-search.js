/** What the last search found, in a form that the tab's history entry keeps through a reload. */

import { app } from "../engine/release.js";
import { withDesign } from "./designs.js";
import { keyOf, resultsIn, store } from "./store.js";

/** @import { Results } from "./store.js" */
/** @import { State } from "./types.js" */
/** @typedef {{release: string, key: string, results: Results}} LastSearch `key` is a `designKey`. */

/** The search behind the design on show, or behind the proposal that is aside. @param {State} state @returns {LastSearch | null} */
export function lastSearchIn(state) {
  const { scenario, aside, plan, searching, stale, designKey } = state;
  if (plan && !searching && !stale)
    return { release: app, key: designKey, results: resultsIn(state) };
  if (aside?.is !== "proposal") return null;
  const proposal = withDesign(scenario, aside.design);
  const results = store.resultsOf(proposal);
  return results?.plan ? { release: app, key: keyOf(proposal, []), results } : null;
}

/** @param {LastSearch | null} one @param {LastSearch | null} other */
export function isSameSearch(one, other) {
  return (
    one?.results.plan === other?.results.plan &&
    one?.results.verification === other?.results.verification
  );
}

/** For `store.open`. Another release may answer otherwise, so its results are left out. @param {LastSearch | null | undefined} search */
export function knownFrom(search) {
  return new Map(search?.release === app ? [[search.key, search.results]] : []);
}
