/** Adding, moving and removing a limit, each as one step of Undo. */

import { DEFAULTS } from "../../catalog.js";
import { amountOf, canLose, hasLimits } from "../../state/read.js";
import { store } from "../../state/store.js";
import { shownEvaluation } from "../../state/trust.js";
import { fieldsOf, holderOf, isSet, KINDS } from "./kinds.js";

/** @import { Entered, State } from "../../state/types.js" */
/** @import { Kind } from "./kinds.js" */
/** @typedef {{kind: Kind, station: string | null}} Slot Where a limit stands, or could. */
/** @typedef {Slot & {values: Record<string, Entered>}} Offer */

/** A limit of each kind that can still be added, at the busiest station that has none. @param {State} state @returns {Offer[]} */
export function offers(state) {
  const { scenario } = state;
  const shown = shownEvaluation(state);
  const stations = scenario.stations
    .filter((station) => amountOf(station, "servers") < Infinity)
    .sort((a, b) => Number(b.name === shown?.bottleneck) - Number(a.name === shown?.bottleneck));
  return KINDS.flatMap((kind) => {
    const station = kind.atStation
      ? stations.find((each) => !isSet(kind, each))
      : !isSet(kind, scenario.objective) && scenario.stations[0];
    if (!station || (kind.field === "max_loss" && !canLose(scenario))) return [];
    const values = kind.start(scenario, station, shown);
    return [{ kind, station: kind.atStation ? station.name : null, values }];
  });
}

/** The first limit takes the place of a penalty that nobody chose. @param {Offer} offer */
export function addLimit({ station, values }) {
  store.edit("Add limit", (draft) => {
    if (!hasLimits(draft) && draft.objective.penalty === DEFAULTS.penalty)
      delete draft.objective.penalty;
    Object.assign(holderOf(draft, station), values);
  });
}

/** @param {Slot} slot @param {string} other */
export function moveLimit({ kind, station }, other) {
  store.edit("Move limit", (draft) => {
    const [from, to] = [holderOf(draft, station), holderOf(draft, other)];
    for (const field of fieldsOf(kind)) {
      if (from[field] !== undefined) to[field] = from[field];
      delete from[field];
    }
  });
}

/** @param {Slot} slot */
export function removeLimit({ kind, station }) {
  store.edit("Remove limit", (draft) => {
    for (const field of fieldsOf(kind)) delete holderOf(draft, station)[field];
  });
}
