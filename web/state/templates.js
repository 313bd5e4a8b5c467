/** Networks to start from. */

import { addStation, connect, tidy } from "./edits.js";
import { BLANK } from "./opening.js";
import { numberOr } from "./read.js";

/** @import { Scenario } from "./types.js" */
/** @typedef {"line" | "split" | "merge"} Shape */

/**
 * A line of stations, a binary tree that splits evenly, or its mirror image, as in the paper.
 * @param {Shape} shape @param {number} size
 * @returns {Scenario}
 */
export function startingNetwork(shape, size) {
  const draft = { ...structuredClone(BLANK), name: `Untitled ${shape}` };
  const names = Array.from({ length: size }, () => addStation(draft));
  for (let child = 1; child < size; child += 1) {
    const parent = shape === "line" ? child - 1 : Math.floor((child - 1) / 2);
    if (shape === "merge") connect(draft, names[size - 1 - child], names[size - 1 - parent]);
    else connect(draft, names[parent], names[child]);
  }
  const demand = numberOr(draft.stations[0].arrival_rate, 0);
  const entries = draft.stations.filter(({ name }) => !draft.routes.some(({ to }) => to === name));
  for (const station of entries) station.arrival_rate = tidy(demand / entries.length);
  return draft;
}
