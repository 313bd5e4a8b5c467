/** Finds each route a way from outlet to inlet that passes through no station. */

import { curve, distance, enclose, enters, grow, overlap, roundedPath } from "./geometry.js";

/** @import { Box, Point } from "./geometry.js" */
/** @import { Link } from "./layers.js" */
/** @typedef {{points: Point[], path: string}} Way */
/**
 * A route's two ends. It runs straight for `leadOut` and `leadIn`, past exits and arrivals.
 * @typedef {Link & {outlet: Point, inlet: Point, leadOut: number, leadIn: number}} Ends
 */
/** @typedef {{box: Box, link: Link}} Run A straight part of an earlier detour. */
/** @typedef {{stations: Box[], arrows: Box[], runs: Run[]}} Obstacles */
/** @typedef {(a: Point, b: Point) => number} Price */

/** Detours times stations. In a thicket with more, the remaining routes are plain curves. */
const DETOUR_BUDGET = 60_000;
const MOST_DETOURS = 200;
const LANES_TRIED = 48;
const STUBS = [12, 19, 26, 33];
const LANE_OFFSETS = [6, 14, 22, 30];
const SHORTEST_CURVE = 16;
const COST = { throughStation: 5000, throughArrow: 600, sharedRun: 300, bend: 10 };

/**
 * A way for each route. `kept` may give ways that are known to be still good.
 * @param {Ends[]} routes @param {Box[]} stations @param {Box[]} arrows Best avoided too.
 * @param {(index: number) => Way | undefined} [kept] @returns {Way[]}
 */
export function findWays(routes, stations, arrows, kept) {
  const shrunk = (/** @type {Box[]} */ boxes) => boxes.map((box) => grow(box, -0.5));
  /** @type {Obstacles} */
  const obstacles = { stations: shrunk(stations), arrows: shrunk(arrows), runs: [] };
  const all = [...obstacles.stations, ...obstacles.arrows];
  let detoursLeft = Math.min(MOST_DETOURS, DETOUR_BUDGET / stations.length);
  return routes.map((route, index) => {
    const known = kept?.(index);
    if (known) return known;
    const { outlet, inlet } = route;
    const [start, end] = pastLeads(route);
    const bend = curve(start, end);
    const points = [outlet, ...bend.points, inlet];
    if (detoursLeft <= 0 || (end.x > start.x && isClear(bend.points, all))) {
      return { points, path: `M${outlet.x} ${outlet.y}L${bend.path.slice(1)}H${inlet.x}` };
    }
    detoursLeft -= 1;
    const turns = [outlet, ...detour(route, start, end, obstacles), inlet];
    const way = turns.filter((point, i) => i === 0 || distance(turns[i - 1], point) > 0);
    for (const [i, point] of way.slice(1).entries()) {
      obstacles.runs.push({ box: grow(enclose([way[i], point]), 3), link: route });
    }
    return { points: way, path: roundedPath(way) };
  });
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

/**
 * The four corners of the cheapest way that turns from `start` into a horizontal lane, and from
 * there to `end`. Lanes run along the tops and bottoms of the stations in between.
 * @param {Link} link @param {Point} start @param {Point} end @param {Obstacles} obstacles
 */
function detour(link, start, end, obstacles) {
  const span = grow(enclose([start, end]), 200);
  const inSpan = (/** @type {Box} */ box) => box.right > span.left && box.left < span.right;
  const stations = obstacles.stations.filter(inSpan);
  const price = pricing(link, { ...obstacles, stations, arrows: obstacles.arrows.filter(inSpan) });
  const beside = stations.filter((box) => overlap(box, span)).slice(0, 12);
  const outs = [
    ...STUBS.map((stub) => start.x + stub),
    ...beside.map((box) => box.right + STUBS[0]),
  ];
  const ins = [...STUBS.map((stub) => end.x - stub), ...beside.map((box) => box.left - STUBS[0])];
  const rise = (/** @type {number} */ y) => Math.abs(y - start.y) + Math.abs(y - end.y);
  const edges = stations.flatMap((box) =>
    LANE_OFFSETS.flatMap((gap) => [box.top - gap, box.bottom + gap]),
  );
  const lanes = [...new Set([end.y, start.y, ...edges])].sort((a, b) => rise(a) - rise(b));
  const outermost = edges.reduce((top, y) => Math.min(top, y), start.y);

  let best = { cost: Infinity, corners: [start, end] };
  for (const y of [...lanes.slice(0, LANES_TRIED), outermost]) {
    if (rise(y) + Math.abs(end.x - start.x) >= best.cost) continue;
    const out = turn(
      start,
      y,
      outs.filter((x) => x > start.x),
      price,
    );
    const into = turn(
      end,
      y,
      ins.filter((x) => x < end.x),
      price,
    );
    const lane = [
      { x: out.x, y },
      { x: into.x, y },
    ];
    const cost = out.cost + price(lane[0], lane[1]) + into.cost;
    if (cost < best.cost)
      best = { cost, corners: [{ x: out.x, y: start.y }, ...lane, { x: into.x, y: end.y }] };
  }
  return best.corners;
}

/** What a straight part of a link's way costs. @param {Link} link @param {Obstacles} obstacles @returns {Price} */
function pricing({ source, target }, { stations, arrows, runs }) {
  // Routes that share an end may share a line: they read as a fork or a join.
  const strangers = runs.filter(({ link }) => link.source !== source && link.target !== target);
  return (a, b) => {
    const part = enclose([a, b]);
    const crossed = (/** @type {Box[]} */ boxes) =>
      boxes.filter((box) => overlap(part, box)).length;
    const shared = strangers.some(({ box }) => runsAlong(part, box));
    return (
      distance(a, b) +
      crossed(stations) * COST.throughStation +
      crossed(arrows) * COST.throughArrow +
      (shared ? COST.sharedRun : 0)
    );
  };
}

/** The best of `xs` at which to turn from a port into the lane at `y`.
 * @param {Point} port @param {number} y @param {number[]} xs @param {Price} price */
function turn(port, y, xs, price) {
  let best = { cost: Infinity, x: port.x };
  for (const x of new Set(xs)) {
    if (Math.abs(x - port.x) + Math.abs(y - port.y) >= best.cost) continue;
    const bend = { x, y: port.y };
    const cost = price(port, bend) + price(bend, { x, y }) + (y === port.y ? 0 : COST.bend);
    if (cost < best.cost) best = { cost, x };
  }
  return best;
}

/** Whether a straight part lies along a run, rather than only crossing it.
 * @param {Box} part @param {Box} run */
function runsAlong(part, run) {
  if (!overlap(part, run)) return false;
  const across = Math.min(part.right, run.right) - Math.max(part.left, run.left);
  const down = Math.min(part.bottom, run.bottom) - Math.max(part.top, run.top);
  return Math.max(across, down) > 8;
}
