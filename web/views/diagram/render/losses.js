/** The share of each entry's arrivals that is turned away. */

import { percent } from "../../../format.js";
import { numberOr } from "../../../state/read.js";

/** @import { StationMeasures } from "../../../state/types.js" */
/** @import { Vertex } from "../layout/graph.js" */

/** @param {StationMeasures | undefined} measures */
const turnedAway = (measures) => (measures ? measures.loss_rate - (measures.abandon_rate ?? 0) : 0);

/**
 * The paper's models lose jobs inside the network too. Those count at the entry that they came by,
 * so that the figures add up to the answer's.
 * @param {Vertex[]} vertices @param {(StationMeasures | undefined)[]} measures One for each.
 * @returns {string[]} One for each vertex, or "" where it is not known.
 */
export function lossesOf(vertices, measures) {
  const losesInside = vertices.some(({ entry }, i) => !entry && turnedAway(measures[i]) > 0);
  /** @type {Map<number, number>} */
  const chances = new Map();
  /** That a job offered here is lost, here or later. @param {number} i @returns {number} */
  function chanceFrom(i) {
    const known = chances.get(i);
    if (known !== undefined) return known;
    const lost = turnedAway(measures[i]);
    const here = lost / (lost + (measures[i]?.throughput ?? 0)) || 0;
    const later = vertices[i].outgoing
      .filter(({ back }) => !back)
      .reduce(
        (sum, { route, target }) => sum + numberOr(route.probability, 1) * chanceFrom(target),
        0,
      );
    const chance = here + (1 - here) * later;
    chances.set(i, chance);
    return chance;
  }
  return vertices.map(({ offered }, i) => {
    if (!measures[i] || offered <= 0) return "";
    const share = Math.min(losesInside ? chanceFrom(i) : turnedAway(measures[i]) / offered, 1);
    return share < 1e-4 ? "<0.01%" : percent(share, 2);
  });
}
