/** Turns columns and rows into positions that suit the space. */

import { COLUMN_GAP, entryReach, sideExitReach, widest } from "./frame.js";
import { enclose, sizeOf } from "./geometry.js";

/** @import { Frame } from "./frame.js" */
/** @import { Size } from "./geometry.js" */
/** @import { Graph } from "./graph.js" */
/** @import { Cell } from "./layers.js" */

/** The scale below which it is worth wrapping a network, or flattening its stations. */
const COMFORTABLE_SCALE = 0.74;
/** The plain layout is the easiest to follow, so another must be this much larger to replace it. */
const WORTHWHILE = 1.15;
const MARGINS = { width: 120, height: 20 };
const MOST_COLUMNS_PER_BAND = 48;
const LANE = 8;

/**
 * A frame and positions for the cells: in one piece with upright stations if that is legible in
 * `area`; otherwise a long network is wrapped like text, and a tall one gets flat stations.
 * @param {Graph} graph @param {Cell[]} cells @param {Frame[]} frames The usual one first.
 * @param {Size} area
 */
export function arrange(graph, cells, frames, area) {
  const gaps = gapsAfterColumns(graph, cells);
  const option = (/** @type {Frame} */ frame, /** @type {number} */ perBand) => {
    const { positions, detours } = wrapped(graph, cells, frame, gaps, perBand);
    const { width, height } = sizeOf(enclose(positions));
    const across = area.width / (width + frame.size.width + MARGINS.width);
    const down = area.height / (height + frame.size.height + MARGINS.height);
    return { frame, positions, score: Math.min(across, down, 1) * 0.94 ** detours };
  };
  const plain = option(frames[0], gaps.length);
  if (plain.score >= COMFORTABLE_SCALE) return plain;
  const widths = [gaps.length];
  for (let n = Math.min(gaps.length - 1, MOST_COLUMNS_PER_BAND); n >= 2; n--) widths.push(n);
  const bestOf = (/** @type {Frame} */ frame) =>
    widths.map((perBand) => option(frame, perBand)).reduce((a, b) => (b.score > a.score ? b : a));
  return frames.map(bestOf).reduce((a, b) => (b.score > WORTHWHILE * a.score ? b : a), plain);
}

/** The room after each column: more where arrivals, side exits, labels or large fans need it.
 * @param {Graph} graph @param {Cell[]} cells */
function gapsAfterColumns({ vertices }, cells) {
  const count = cells.reduce((most, { column }) => Math.max(most, column + 1), 1);
  const needs = Array.from({ length: count }, () => ({ exit: 0, entry: 0, routes: COLUMN_GAP }));
  const fan = (/** @type {unknown[]} */ edges) => COLUMN_GAP + Math.min(8 * (edges.length - 2), 64);
  for (const [i, vertex] of vertices.entries()) {
    const [before, after] = [needs[cells[i].column - 1], needs[cells[i].column]];
    const labels = widest(vertex.outgoing.map(({ label }) => label)) + 12;
    after.exit = Math.max(after.exit, sideExitReach(vertex));
    after.routes = Math.max(after.routes, labels, fan(vertex.outgoing));
    if (!before) continue;
    before.entry = Math.max(before.entry, entryReach(vertex));
    before.routes = Math.max(before.routes, fan(vertex.incoming));
  }
  return needs.map(({ exit, entry, routes }) => exit + entry + routes);
}

/**
 * Bands of `perBand` columns, one under another, with a lane for each route between them.
 * `detours` is the largest number of routes that cross from one band to the next.
 * @param {Graph} graph @param {Cell[]} cells @param {Frame} frame @param {number[]} gaps
 * @param {number} perBand
 */
function wrapped({ edges }, cells, { size, pitch }, gaps, perBand) {
  const bandOf = (/** @type {Cell} */ cell) => Math.floor(cell.column / perBand);
  const bands = Array.from({ length: Math.ceil(gaps.length / perBand) }, () => ({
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
  for (const { source, target } of edges) {
    if (bandOf(cells[source]) < bandOf(cells[target])) bands[bandOf(cells[source])].leaving += 1;
  }
  let y = 0;
  for (const band of bands.filter(({ first, last }) => first <= last)) {
    band.y = y;
    y += (band.last - band.first + 1) * pitch.height + band.leaving * LANE;
  }
  const xs = columnPlaces(gaps, perBand, size.width);
  const positions = cells.map((cell) => {
    const band = bands[bandOf(cell)];
    const below = (cell.row - band.first) * pitch.height;
    return { x: xs[cell.column % perBand], y: Math.round(band.y + below) };
  });
  return { positions, detours: bands.reduce((most, band) => Math.max(most, band.leaving), 0) };
}

/** The x of each column of a band. Bands line up, so that routes can pass straight down.
 * @param {number[]} gaps @param {number} perBand @param {number} width */
function columnPlaces(gaps, perBand, width) {
  const shared = gaps.slice(0, perBand);
  for (const [column, gap] of gaps.entries()) {
    shared[column % perBand] = Math.max(shared[column % perBand], gap);
  }
  const xs = [0];
  for (const [i, gap] of shared.entries()) xs.push(xs[i] + width + gap);
  return xs;
}
