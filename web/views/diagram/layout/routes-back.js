/** Which routes run back. Without them a network has no cycle, and can be put in columns. */

import { numberOr, total } from "../../../state/read.js";

/** @import { Edge, Vertex } from "./graph.js" */

/** The flows only rank stations, so they need not have converged. */
const SWEEPS = 12;

/**
 * Kahn's topological sort. Where a cycle stalls it, it goes on with the station that sends on
 * the most jobs for those that must come back to it, so that the main flow runs forward.
 * @param {Vertex[]} vertices
 */
export function markRoutesBack(vertices) {
  const unmet = vertices.map(({ incoming }) => incoming.length);
  const sorted = new Set([...vertices.keys()].filter((i) => unmet[i] === 0));
  /** @type {number[] | undefined} */
  let flows;
  const unstall = () => {
    flows ??= roughFlows(vertices);
    const next = bestNext(vertices, flows, sorted);
    const late = vertices[next].incoming.filter(({ source }) => !sorted.has(source));
    const reached = downstreamOf(vertices, next);
    for (const edge of late) edge.back = reached.has(edge.source);
    sorted.add(next);
  };
  if (sorted.size === 0 && vertices.length > 0) unstall();
  let visited = 0;
  // A Set's iterator also reaches entries that are added on the way.
  for (const i of sorted) {
    for (const { target } of vertices[i].outgoing) if (--unmet[target] === 0) sorted.add(target);
    visited += 1;
    if (visited === sorted.size && visited < vertices.length) unstall();
  }
}

/** @param {Edge[]} edges @param {number[]} flows Through each station. */
function flowAlong(edges, flows) {
  return total(edges.map(({ source, route }) => flows[source] * numberOr(route.probability, 1)));
}

/** The traffic equations, by Gauss-Seidel sweeps. @param {Vertex[]} vertices */
function roughFlows(vertices) {
  const flows = vertices.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [i, { entry, offered, incoming }] of vertices.entries()) {
      flows[i] = (entry ? offered || 1 : 0) + flowAlong(incoming, flows);
    }
  }
  return flows;
}

/** Of the stations that jobs have reached, the one with the largest net flow to those still unsorted.
 * @param {Vertex[]} vertices @param {number[]} flows @param {Set<number>} sorted */
function bestNext(vertices, flows, sorted) {
  let best = { index: -1, reached: false, surplus: 0 };
  for (const [index, { entry, incoming, outgoing }] of vertices.entries()) {
    if (sorted.has(index)) continue;
    const late = incoming.filter(({ source }) => !sorted.has(source));
    const onward = outgoing.filter(({ target }) => !sorted.has(target));
    const reached = entry || late.length < incoming.length;
    const surplus = flowAlong(onward, flows) - flowAlong(late, flows);
    const better = reached === best.reached ? surplus > best.surplus : reached;
    if (best.index < 0 || better) best = { index, reached, surplus };
  }
  return best.index;
}

/** A station and all that its jobs reach by routes not yet known to run back.
 * @param {Vertex[]} vertices @param {number} index */
function downstreamOf(vertices, index) {
  const found = new Set([index]);
  for (const each of found) {
    for (const { target, back } of vertices[each].outgoing) if (!back) found.add(target);
  }
  return found;
}
