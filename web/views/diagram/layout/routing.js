/** Finds each route a way from outlet to inlet that passes through no station. */

import { Grid } from "./detour.js";
import {
  curve,
  distance,
  enclose,
  enters,
  grow,
  lengthOf,
  overlap,
  roundedPath,
} from "./geometry.js";

/** @import { Hindrance } from "./detour.js" */
/** @import { Box, Point } from "./geometry.js" */
/** @import { Link } from "./layering.js" */
/** @typedef {{points: Point[], path: string, longest?: Point[]}} Way A loop's has the ends of its `longest` run. */
/**
 * A route's two ends. It runs straight for `leadOut` and `leadIn`, past exits and arrivals.
 * @typedef {Link & {outlet: Point, inlet: Point, leadOut: number, leadIn: number}} Ends
 */

/** Grid crossings and hindrances looked at. In a thicket, the remaining routes are plain curves. */
const EFFORT = 1_500_000;
const STUB = 12;
const TRACK = 7;
const SHORTEST_CURVE = 16;
const TOLL = { station: 60, badge: 30, nearStation: 0.15, arrow: 8, earlierRun: 1.5 };
const LOOP_TOLL = { margin: 1, crossing: 7, above: 0.2 };
/** How far a loop keeps from other routes, and from stations and their badges: room for its label. */
const LOOP_TRACK = { x: 9, y: 24 };
const LOOP_MARGIN = { side: 8, top: 20, bottom: 12 };

/**
 * A way for each route. `kept` may give ways that are known to be still good.
 * @param {Ends[]} routes
 * @param {Record<"stations" | "badges" | "arrows" | "exits", Box[]>} taken `exits` is the room
 *   beyond the ways out, where a loop would seem to take their jobs.
 * @param {(index: number) => Way | undefined} [kept] @returns {Way[]}
 */
export function findWays(routes, { stations, badges, arrows, exits }, kept) {
  const boxes = [...stations, ...badges, ...arrows].map((box) => grow(box, -0.5));
  const hindrances = [
    ...stations.map((box) => around(box, 4, TOLL.station)),
    ...stations.map((box) => around(box, 10, TOLL.nearStation)),
    ...badges.map((box) => around(box, 1, TOLL.badge)),
    ...arrows.map((box) => around(box, 4, TOLL.arrow)),
  ];
  let effort = EFFORT;
  /** @param {Ends} route @param {Hindrance[]} obstacles @returns {Way} */
  const wayOf = (route, obstacles) => {
    const { outlet, inlet, back } = route;
    const [start, end] = pastLeads(route);
    const bend = curve(start, end);
    const path = `M${outlet.x} ${outlet.y}L${bend.path.slice(1)}H${inlet.x}`;
    const plain = { points: [outlet, ...bend.points, inlet], path };
    if (effort <= 0 || (!back && end.x > start.x && isClear(bend.points, boxes))) return plain;
    const grid = new Grid({ ...start, x: start.x + STUB }, { ...end, x: end.x - STUB }, obstacles);
    effort -= grid.size + obstacles.length + grid.hindrances.length * 20;
    if (effort <= 0) return plain;
    const points = cornersOf([outlet, ...grid.cheapestWay(), inlet]);
    const runs = runsOf(points);
    hindrances.push(...runs.map(([from, to]) => alongside(from, to)));
    const longest = runs.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
    return { points, path: roundedPath(points), longest: back ? longest : undefined };
  };
  const forward = routes.map((route, i) =>
    route.back ? null : (kept?.(i) ?? wayOf(route, hindrances)),
  );
  const ways = /** @type {Way[]} */ (forward);
  // Short loops go first, so that longer ones pass around them.
  const span = (/** @type {number} */ i) => distance(routes[i].outlet, routes[i].inlet);
  const loops = [...routes.keys()].filter((i) => routes[i].back).sort((a, b) => span(a) - span(b));
  if (loops.length === 0) return ways;
  const crowd = [
    ...stations.map(loopMargin),
    ...exits.map((box) => around(box, 4, TOLL.arrow)),
    ...forward.flatMap((way) => (way ? keptOff(way) : [])),
  ];
  for (const i of loops) {
    const obstacles = effort > 0 ? [...hindrances, ...crowd, above(routes[i])] : [];
    ways[i] = kept?.(i) ?? wayOf(routes[i], obstacles);
    crowd.push(...keptOff(ways[i]));
  }
  return ways;
}

/** @param {Point[]} points */
function runsOf(points) {
  return points.slice(1).map((point, i) => [points[i], point]);
}

/** @param {Box} station */
function loopMargin({ left, top, right, bottom }) {
  const { side, top: over, bottom: under } = LOOP_MARGIN;
  const box = { left: left - side, top: top - over, right: right + side, bottom: bottom + under };
  return around(box, 0, LOOP_TOLL.margin);
}

/** Loops had better neither cross a way nor run close beside it. @param {Way} way @returns {Hindrance[]} */
function keptOff({ points, path }) {
  const boxes = path.includes("C") ? [enclose(points)] : runsOf(points).map(enclose);
  return boxes.flatMap((box) => {
    const { x, y } = LOOP_TRACK;
    const lane = { ...box, top: box.top - y + 1, bottom: box.bottom + y - 1 };
    return [
      { box: grow(box, 4), toll: LOOP_TOLL.crossing, xs: [box.left - x, box.right + x], ys: [] },
      { box: lane, toll: LOOP_TOLL.margin, only: "x", xs: [], ys: [box.top - y, box.bottom + y] },
    ];
  });
}

/** Other things being equal a loop passes below, away from arrivals, badges and scrap.
 * @param {Ends} route @returns {Hindrance} */
function above({ outlet, inlet }) {
  const box = {
    left: -Infinity,
    top: -Infinity,
    right: Infinity,
    bottom: Math.min(outlet.y, inlet.y) - 1,
  };
  return { box, toll: LOOP_TOLL.above, xs: [], ys: [] };
}

/** Where a route may begin and must end its turning. Stations close together get no leads.
 * @param {Ends} route */
function pastLeads({ outlet, inlet, leadOut, leadIn }) {
  const gap = inlet.x - outlet.x;
  if (gap > 0 && gap < leadOut + leadIn + SHORTEST_CURVE) return [outlet, inlet];
  return [
    { x: outlet.x + leadOut, y: outlet.y },
    { x: inlet.x - leadIn, y: inlet.y },
  ];
}

/** @param {Point[]} points @param {Box[]} boxes */
function isClear(points, boxes) {
  const reach = enclose(points);
  return !boxes.some((box) => overlap(reach, box) && enters(points, box));
}

/** @param {Box} solid @param {number} margin @param {number} toll @returns {Hindrance} */
function around(solid, margin, toll) {
  const box = grow(solid, margin);
  const { left, top, right, bottom } = grow(box, 2);
  return { box, toll, xs: [left, right], ys: [top, bottom] };
}

/** A run that later routes may cross freely, but had better pass on a track of their own.
 * @param {Point} from @param {Point} to @returns {Hindrance} */
function alongside(from, to) {
  const run = { box: grow(enclose([from, to]), TRACK / 2), toll: TOLL.earlierRun };
  const tracks = (/** @type {number} */ place) => [place - TRACK, place + TRACK];
  return from.y === to.y
    ? { ...run, only: "x", xs: [], ys: tracks(from.y) }
    : { ...run, only: "y", xs: tracks(from.x), ys: [] };
}

/** The ends of a way of horizontal and vertical runs, and the points where it turns.
 * @param {Point[]} way */
function cornersOf(way) {
  const points = way.filter((point, i) => i === 0 || distance(way[i - 1], point) > 0);
  return points.filter((_, i) => {
    const [before, after] = [points[i - 1], points[i + 1]];
    return !before || !after || (before.x !== after.x && before.y !== after.y);
  });
}
