/** From a graph to the place of everything in the drawing. */

import { arrange } from "./arrange.js";
import {
  arrowBoxes,
  badgeBox,
  boxAt,
  captionsOf,
  entryReach,
  FONTS,
  flatFrame,
  outletReach,
  pastExit,
  posterFrame,
  ROW_GAP,
  uprightFrame,
} from "./frame.js";
import { add, corners, enclose, grow, sizeOf } from "./geometry.js";
import { roomsOf } from "./glyph.js";
import { honourStored } from "./hand-placed.js";
import { findWays } from "./routing.js";

/** @import { Frame } from "./frame.js" */
/** @import { Box, Point, Size } from "./geometry.js" */
/** @import { Graph } from "./graph.js" */
/** @import { Cell } from "./layering.js" */
/** @import { Way } from "./routing.js" */
/**
 * @typedef {object} Layout
 * @property {Graph} graph
 * @property {Frame} frame
 * @property {Point[]} positions The middle of each station's wire.
 * @property {Box[]} taken The room of the stations, then that of their arrivals and exits.
 * @property {Way[]} ways One for each edge.
 * @property {number[]} rooms For each edge, the waiting room at its end, counted from the top.
 * @property {Box | null} cap The room of the bracket that shows a cap on the jobs inside.
 * @property {Box} bounds
 */

/** With more stations than this, a drag finds new ways only for the dragged station's routes. */
const REROUTE_ALL_LIMIT = 40;
const CAP_HEIGHT = 24;

/** @param {Graph} graph @param {Cell[]} cells @param {Size} area The space to suit. */
export function layOut(graph, cells, area) {
  const { vertices, edges } = graph;
  const decorated = vertices.some(({ decoration }) => captionsOf(decoration).length > 0);
  const frames = [uprightFrame(graph), ...(decorated ? [] : [flatFrame(vertices)])];
  const stored = vertices.map((vertex) => vertex.stored);
  const { frame, positions } = stored.some(Boolean)
    ? honourStored(stored, edges, frames)
    : arrange(graph, cells, frames, area);
  return connect(graph, frame, positions);
}

/** As `layOut`, but with poster stations where the usual ones would be shown smaller than life.
 * @param {Graph} graph @param {Cell[]} cells @param {Size} area */
export function layOutToPresent(graph, cells, area) {
  const scaleOf = (/** @type {Layout} */ { bounds }) =>
    Math.min(area.width / sizeOf(bounds).width, area.height / sizeOf(bounds).height);
  const usual = layOut(graph, cells, area);
  const poster = posterFrame(graph.vertices);
  if (scaleOf(usual) >= 1 || poster.shortened || graph.vertices.some(({ stored }) => stored))
    return usual;
  const large = connect(graph, poster, arrange(graph, cells, [poster], area).positions);
  return scaleOf(large) * poster.largeName > scaleOf(usual) * FONTS.name.size ? large : usual;
}

/** The layout while one station is dragged.
 * @param {Layout} layout @param {number} index @param {Point} position */
export function withMoved({ graph, frame, positions, ways }, index, position) {
  const kept = (/** @type {number} */ i) => {
    const { source, target } = graph.edges[i];
    const affected = positions.length <= REROUTE_ALL_LIMIT || source === index || target === index;
    return affected ? undefined : ways[i];
  };
  return connect(graph, frame, positions.with(index, position), kept);
}

/**
 * @param {Graph} graph @param {Frame} frame @param {Point[]} positions
 * @param {(index: number) => Way | undefined} [kept] @returns {Layout}
 */
function connect(graph, frame, positions, kept) {
  const { vertices, edges } = graph;
  const arrows = vertices.flatMap((vertex, i) =>
    arrowBoxes(vertex, frame).map((box) => boxAt(positions[i], box)),
  );
  const taken = [...positions.map((position) => boxAt(position, frame)), ...arrows];
  const roomOf = assignRooms(graph, positions);
  const rooms = edges.map((edge) => roomOf.get(edge) ?? 0);
  // In a flat station the wires pass behind the text, as one.
  const levelOf = (/** @type {number} */ i) =>
    frame.flat ? 0 : roomsOf(vertices[edges[i].target]).levels[rooms[i]];
  const ends = edges.map(({ source, target, back }, i) => ({
    source,
    target,
    back,
    outlet: add(positions[source], { x: frame.right, y: 0 }),
    inlet: add(positions[target], { x: frame.left, y: levelOf(i) }),
    leadOut: outletReach(vertices[source]),
    leadIn: entryReach(vertices[target]),
  }));
  const exits = vertices.flatMap((vertex, i) =>
    pastExit(vertex, frame).map((box) => boxAt(positions[i], box)),
  );
  // Any station may come to carry a badge, and a new result must not move the routes.
  const badges = positions.map((position) => boxAt(position, badgeBox(frame)));
  const stations = taken.slice(0, positions.length);
  const ways = findWays(ends, { stations, badges, arrows, exits }, kept);
  const reaches = ways.flatMap(({ points }, i) =>
    edges[i].back ? corners(grow(enclose(points), ROW_GAP)) : points,
  );
  const bounds = enclose([...taken.flatMap(corners), ...reaches]);
  // Room for a badge on the top row, and for a label on a route that runs along the edge.
  bounds.top -= frame.top - badgeBox(frame).top;
  const capped = graph.conwip && vertices.length > 0;
  const cap = capped ? { ...bounds, top: bounds.top - CAP_HEIGHT, bottom: bounds.top } : null;
  return {
    graph,
    frame,
    positions,
    taken,
    ways,
    rooms,
    cap,
    bounds: cap ? { ...bounds, top: cap.top } : bounds,
  };
}

/** An assembly's rooms are in the order of its feeders, so that their routes do not cross.
 * @param {Graph} graph @param {Point[]} positions */
function assignRooms({ vertices }, positions) {
  return new Map(
    vertices
      .filter((vertex) => roomsOf(vertex).levels.length > 1)
      .flatMap(({ incoming }) =>
        incoming
          .toSorted((a, b) => positions[a.source].y - positions[b.source].y)
          .map((edge, room) => /** @type {const} */ ([edge, room])),
      ),
  );
}
