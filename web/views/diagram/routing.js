/** Finds each route a way from outlet to inlet that passes through no station. */

import { curve, distance, enclose, enters, grow, overlap, roundedPath } from "./geometry.js";

/** @import { Box, Point } from "./geometry.js" */
/** @import { Link } from "./layers.js" */
/** @typedef {{points: Point[], path: string}} Way */
/** @typedef {{box: Box, inlet: Point, outlet: Point}} Ports */
/** @typedef {{box: Box, link: Link}} Run A straight part of an earlier detour. */

/** In a thicket with more detours than this, the rest are plain curves. */
const DETOUR_LIMIT = 250;
const LANES_TRIED = 48;
const STUBS = [12, 19, 26, 33];
const LANE_OFFSETS = [7, 15, 23, 31];
const COST = { throughStation: 5000, sharedRun: 300, bend: 10 };

/**
 * A way for each link. `kept` may give ways that are known to be still good.
 * @param {Link[]} links @param {Ports[]} stations @param {(index: number) => Way | undefined} [kept]
 * @returns {Way[]}
 */
export function findWays(links, stations, kept) {
  const boxes = stations.map(({ box }) => grow(box, -0.5));
  /** @type {Run[]} */
  const runs = [];
  let detours = 0;
  return links.map((link, index) => {
    const known = kept?.(index);
    if (known) return known;
    const [start, end] = [stations[link.source].outlet, stations[link.target].inlet];
    const direct = curve(start, end);
    if (detours >= DETOUR_LIMIT || (end.x > start.x && isClear(direct.points, boxes)))
      return direct;
    detours += 1;
    const points = detour(link, start, end, boxes, runs);
    for (const [i, point] of points.slice(1).entries()) {
      runs.push({ box: grow(enclose([points[i], point]), 3), link });
    }
    return { points, path: roundedPath(points) };
  });
}

/** @param {Point[]} points @param {Box[]} boxes */
function isClear(points, boxes) {
  const reach = enclose(points);
  return !boxes.some((box) => overlap(reach, box) && enters(points, box));
}

/**
 * The cheapest way that leaves the outlet, turns into a horizontal lane, and turns back to the
 * inlet. Lanes run along the tops and bottoms of the stations in between.
 * @param {Link} link @param {Point} start @param {Point} end @param {Box[]} boxes @param {Run[]} runs
 */
function detour(link, start, end, boxes, runs) {
  const span = grow(enclose([start, end]), 200);
  const near = boxes.filter((box) => box.right > span.left && box.left < span.right);
  // Routes that share an end may share a line: they read as a fork or a join.
  const strangers = runs.filter(
    (run) => run.link.source !== link.source && run.link.target !== link.target,
  );
  const price = (/** @type {Point} */ a, /** @type {Point} */ b) => {
    const part = enclose([a, b]);
    const shared = strangers.some(({ box }) => runsAlong(part, box));
    const through = near.filter((box) => overlap(part, box)).length;
    return distance(a, b) + through * COST.throughStation + (shared ? COST.sharedRun : 0);
  };
  const rise = (/** @type {number} */ y) => Math.abs(y - start.y) + Math.abs(y - end.y);
  const edges = near.flatMap((box) =>
    LANE_OFFSETS.flatMap((gap) => [box.top - gap, box.bottom + gap]),
  );
  const lanes = [...new Set([end.y, start.y, ...edges])].sort((a, b) => rise(a) - rise(b));
  const outermost = near.reduce((top, box) => Math.min(top, box.top), start.y) - LANE_OFFSETS[0];
  const beside = near.filter((box) => overlap(box, span)).slice(0, 12);
  const outs = [
    ...STUBS.map((stub) => start.x + stub),
    ...beside.map((box) => box.right + STUBS[0]),
  ];
  const ins = [...STUBS.map((stub) => end.x - stub), ...beside.map((box) => box.left - STUBS[0])];

  let best = { cost: Infinity, points: [start, end] };
  for (const y of [...lanes.slice(0, LANES_TRIED), outermost]) {
    if (rise(y) + Math.abs(end.x - start.x) >= best.cost) continue;
    const out = turn(start, y, new Set(outs.filter((x) => x > start.x)), price);
    const into = turn(end, y, new Set(ins.filter((x) => x < end.x)), price);
    const cost = out.cost + price(out.corner, into.corner) + into.cost;
    if (cost >= best.cost) continue;
    const bends = [
      { x: out.corner.x, y: start.y },
      out.corner,
      into.corner,
      { x: into.corner.x, y: end.y },
    ];
    best = { cost, points: [start, ...bends, end] };
  }
  return best.points.filter((point, i) => i === 0 || distance(best.points[i - 1], point) > 0);
}

/** Where best to turn from a port into the lane at `y`.
 * @param {Point} port @param {number} y @param {Set<number>} xs
 * @param {(a: Point, b: Point) => number} price */
function turn(port, y, xs, price) {
  let best = { cost: Infinity, corner: port };
  for (const x of xs) {
    if (Math.abs(x - port.x) + Math.abs(y - port.y) >= best.cost) continue;
    const bend = { x, y: port.y };
    const cost = price(port, bend) + price(bend, { x, y }) + (y === port.y ? 0 : COST.bend);
    if (cost < best.cost) best = { cost, corner: { x, y } };
  }
  return best;
}

/** Whether a straight part lies along a run, rather than only crossing it.
 * @param {Box} part @param {Box} run */
function runsAlong(part, run) {
  const across = Math.min(part.right, run.right) - Math.max(part.left, run.left);
  const down = Math.min(part.bottom, run.bottom) - Math.max(part.top, run.top);
  return overlap(part, run) && Math.max(across, down) > 8;
}
