/** Turns columns and rows into positions that suit the space, and honours stored positions. */

import { distance, enclose, sizeOf } from "./geometry.js";

/** @import { Point, Size } from "./geometry.js" */
/** @import { Cell, Link } from "./layers.js" */
/** @typedef {{size: Size, pitch: Size}} Spacing A station's size, and the step to its neighbours. */

/** The scale below which a network is worth folding or wrapping. */
const COMFORTABLE_SCALE = 0.72;
const LANE = 8;
const CLEARANCE = 12;

/**
 * Positions for the cells: in one piece if that is legible in `area`, otherwise with a long
 * network wrapped like text, or with the tall columns of a wide one staggered.
 * @param {Cell[]} cells @param {Link[]} links @param {Spacing} spacing @param {Size} area
 */
export function arrange(cells, links, spacing, area) {
  const columns = columnCount(cells);
  const scaleOf = (/** @type {Point[]} */ points) => {
    const { width, height } = sizeOf(enclose(points));
    const across = area.width / (width + spacing.size.width + 110);
    return Math.min(across, area.height / (height + spacing.size.height + 20), 1);
  };
  let best = wrapped(cells, links, spacing, columns).points;
  if (scaleOf(best) >= COMFORTABLE_SCALE) return best;
  // The plain layout is the easiest to follow, so another must be clearly larger to replace it.
  let bestScore = scaleOf(best) * 1.15;
  const options = [];
  for (let perBand = Math.min(columns - 1, 48); perBand >= 2; perBand--) {
    options.push(wrapped(cells, links, spacing, perBand));
  }
  for (const fold of [2, 3, 4, 6]) {
    const folded = staggered(cells, fold);
    options.push({ ...wrapped(folded, links, spacing, columnCount(folded)), detours: 2 * fold });
  }
  for (const { points, detours } of options) {
    const score = scaleOf(points) * 0.96 ** detours;
    if (score > bestScore) [best, bestScore] = [points, score];
  }
  return best;
}

/** @param {Cell[]} cells */
function columnCount(cells) {
  return cells.reduce((count, { column }) => Math.max(count, column + 1), 1);
}

/**
 * Bands of `perBand` columns, one under another, with a lane for each route between them.
 * `detours` is the largest number of routes that cross from one band to the next.
 * @param {Cell[]} cells @param {Link[]} links @param {Spacing} spacing @param {number} perBand
 */
function wrapped(cells, links, { pitch }, perBand) {
  const bandOf = (/** @type {Cell} */ cell) => Math.floor(cell.column / perBand);
  const bands = Array.from({ length: Math.ceil(columnCount(cells) / perBand) }, () => ({
    first: Infinity,
    last: -Infinity,
    leaving: 0,
    y: 0,
  }));
  for (const cell of cells) {
    const band = bands[bandOf(cell)];
    band.first = Math.min(band.first, cell.row);
    band.last = Math.max(band.last, cell.row);
  }
  for (const { source, target } of links) {
    if (bandOf(cells[source]) < bandOf(cells[target])) bands[bandOf(cells[source])].leaving += 1;
  }
  let y = 0;
  for (const band of bands.filter(({ first, last }) => first <= last)) {
    band.y = y;
    y += (band.last - band.first + 1) * pitch.height + band.leaving * LANE;
  }
  const points = cells.map((cell) => {
    const band = bands[bandOf(cell)];
    const below = (cell.row - band.first) * pitch.height;
    return { x: (cell.column % perBand) * pitch.width, y: Math.round(band.y + below) };
  });
  return { points, detours: bands.reduce((most, band) => Math.max(most, band.leaving), 0) };
}

/** Squeezes the rows `fold` times, and spreads a column that gets crowded over several.
 * @param {Cell[]} cells @param {number} fold @returns {Cell[]} */
function staggered(cells, fold) {
  const result = cells.map(({ column, row }) => ({ column, row: row / fold }));
  const inOrder = [...result].sort((a, b) => a.column - b.column || a.row - b.row);
  let [original, first] = [-1, 0];
  /** @type {number[]} */
  let lastRows = [];
  for (const cell of inOrder) {
    if (cell.column !== original) {
      [original, first, lastRows] = [cell.column, first + lastRows.length, []];
    }
    const free = lastRows.findIndex((row) => cell.row - row > 0.999);
    const part = free < 0 ? lastRows.length : free;
    lastRows[part] = cell.row;
    cell.column = first + part;
  }
  return result;
}

/**
 * Positions when some are stored. Those stay, unless they cover each other; any other station
 * goes beside one that it is connected to.
 * @param {(Point | null)[]} stored @param {Link[]} links @param {Spacing} spacing
 * @returns {Point[]}
 */
export function aroundStored(stored, links, spacing) {
  /** @type {Map<number, Point>} */
  const placed = new Map();
  const put = (/** @type {number} */ i, /** @type {Point} */ wanted) => {
    if (!placed.has(i)) placed.set(i, freeSpot(wanted, [...placed.values()], spacing));
  };
  const neighbours = stored.map(() => /** @type {{index: number, side: number}[]} */ ([]));
  for (const { source, target } of links) {
    neighbours[source].push({ index: target, side: 1 });
    neighbours[target].push({ index: source, side: -1 });
  }
  for (const [i, point] of stored.entries()) if (point) put(i, point);
  const pending = stored.keys();
  let visited = 0;
  // A Map's iterator also reaches entries that are added on the way.
  for (const [i, { x, y }] of placed) {
    for (const { index, side } of neighbours[i])
      put(index, { x: x + side * spacing.pitch.width, y });
    visited += 1;
    while (visited === placed.size && visited < stored.length) {
      const { left, bottom } = enclose([...placed.values()]);
      put(pending.next().value ?? 0, { x: left, y: bottom + spacing.pitch.height });
    }
  }
  return stored.map((_, i) => /** @type {Point} */ (placed.get(i)));
}

/**
 * `wanted`, or the nearest place below, above or beside it where a station covers no other.
 * @param {Point} wanted @param {Point[]} others @param {Spacing} spacing
 */
export function freeSpot(wanted, others, { size, pitch }) {
  const room = { x: size.width + CLEARANCE, y: size.height };
  const covered = (/** @type {Point} */ other) =>
    Math.abs(other.x - wanted.x) < room.x && Math.abs(other.y - wanted.y) < room.y;
  if (!others.some(covered)) return wanted;
  const step = { x: pitch.width, y: pitch.height };
  const slide = (/** @type {"x" | "y"} */ axis, /** @type {number} */ sign) => {
    const across = axis === "x" ? "y" : "x";
    const inTheWay = others
      .filter((other) => Math.abs(other[across] - wanted[across]) < room[across])
      .sort((a, b) => sign * (a[axis] - b[axis]));
    const spot = { ...wanted };
    for (const other of inTheWay) {
      if (Math.abs(other[axis] - spot[axis]) < room[axis])
        spot[axis] = other[axis] + sign * step[axis];
    }
    return spot;
  };
  // A station exactly on another is a new branch, which belongs in the same column.
  const sameColumn = others.some((other) => covered(other) && other.x === wanted.x);
  const spots = [
    slide("y", 1),
    slide("y", -1),
    ...(sameColumn ? [] : [slide("x", 1), slide("x", -1)]),
  ];
  return spots.reduce((a, b) => (distance(b, wanted) < distance(a, wanted) ? b : a));
}
