/** Turns columns and rows into positions that suit the space. */

import { COLUMN_GAP, entryReach, outletReach, widest } from "./frame.js";
import { enclose, sizeOf } from "./geometry.js";

/** @import { Frame } from "./frame.js" */
/** @import { Size } from "./geometry.js" */
/** @import { Edge, Graph } from "./graph.js" */
/** @import { Cell } from "./layering.js" */

/** The scale below which it is worth wrapping a network, or flattening its stations. */
const COMFORTABLE_SCALE = 0.74;
/** The plain layout is the easiest to follow, so another must be this much larger to replace it. */
const WORTHWHILE = 1.15;
const MARGINS = { width: 120, height: 20 };
const MOST_COLUMNS_PER_BAND = 48;
const LANE = 10;
const BADGE_ROOM = 6;
/** The room that a route which runs back takes between rows, with its label, and between columns. */
const LOOP_LANE = { width: 14, height: 26 };
const MOST_LOOP_LANES = 3;
const NO_SLACK = { width: 0, height: 0 };
const MOST_SLACK = { width: 56, height: 20 };

/**
 * A frame and positions for the cells: in one piece with upright stations if that is legible in
 * `area`; otherwise a long network is wrapped like text, and a tall one gets flat stations.
 * @param {Graph} graph @param {Cell[]} cells @param {Frame[]} frames The usual one first.
 * @param {Size} area
 */
export function arrange(graph, cells, frames, area) {
  const gaps = gapsAfterColumns(graph, cells);
  const lanes = lanesFor(graph.edges) * LOOP_LANE.height;
  const option = (/** @type {Frame} */ frame, /** @type {number} */ perBand) => {
    const { positions, detours } = wrapped(graph, cells, frame, gaps, perBand, NO_SLACK);
    const span = sizeOf(enclose(positions));
    const across = area.width / (span.width + frame.size.width + MARGINS.width);
    const down = area.height / (span.height + frame.size.height + MARGINS.height + lanes);
    const score = Math.min(across, down, 1) * 0.94 ** detours;
    return { frame, perBand, span, across, down, score };
  };
  const widths = [gaps.length];
  for (let n = Math.min(gaps.length - 1, MOST_COLUMNS_PER_BAND); n >= 2; n--) widths.push(n);
  const bestOf = (/** @type {Frame} */ frame) =>
    widths.map((perBand) => option(frame, perBand)).reduce((a, b) => (b.score > a.score ? b : a));
  const legible = frames.filter(({ shortened }) => !shortened || frames[0].shortened);
  const plain = option(frames[0], gaps.length);
  const others = plain.score >= COMFORTABLE_SCALE ? [] : legible.map(bestOf);
  const best = others.reduce((a, b) => (b.score > WORTHWHILE * a.score ? b : a), plain);
  const { frame, perBand } = best;
  return { frame, ...wrapped(graph, cells, frame, gaps, perBand, slackOf(best, area)) };
}

/**
 * What may be added between columns and between rows without making the drawing smaller.
 * @param {{frame: Frame, perBand: number, span: Size, across: number, down: number}} option
 * @param {Size} area @returns {Size}
 */
function slackOf({ frame, perBand, span, across, down }, area) {
  const scale = Math.min(across, down);
  const each = (/** @type {number} */ spare, /** @type {number} */ steps) =>
    Math.floor(spare / Math.max(steps, 1)) || 0;
  const width = each(area.width / scale - area.width / across, perBand - 1);
  const height = each(area.height / scale - area.height / down, span.height / frame.pitch.height);
  return { width: Math.min(width, MOST_SLACK.width), height: Math.min(height, MOST_SLACK.height) };
}

/** The room after each column: more where arrivals, side exits, labels or large fans need it.
 * @param {Graph} graph @param {Cell[]} cells */
function gapsAfterColumns({ vertices }, cells) {
  const count = cells.reduce((most, { column }) => Math.max(most, column + 1), 1);
  const needs = Array.from({ length: count }, () => ({
    exit: 0,
    entry: 0,
    routes: COLUMN_GAP,
    out: 0,
    back: 0,
  }));
  const fan = (/** @type {unknown[]} */ edges) => COLUMN_GAP + Math.min(8 * (edges.length - 2), 64);
  for (const [i, vertex] of vertices.entries()) {
    const [before, after] = [needs[cells[i].column - 1], needs[cells[i].column]];
    const labels = 1.2 * widest(vertex.outgoing.map(({ label }) => label)) + 10;
    after.exit = Math.max(after.exit, outletReach(vertex));
    after.routes = Math.max(after.routes, labels, fan(vertex.outgoing));
    after.out = Math.max(after.out, lanesFor(vertex.outgoing));
    if (!before) continue;
    before.back = Math.max(before.back, lanesFor(vertex.incoming));
    before.entry = Math.max(before.entry, entryReach(vertex));
    before.routes = Math.max(before.routes, fan(vertex.incoming));
  }
  return needs.map(
    ({ exit, entry, routes, out, back }) => exit + entry + routes + (out + back) * LOOP_LANE.width,
  );
}

/** @param {Edge[]} edges */
function lanesFor(edges) {
  return Math.min(edges.filter(({ back }) => back).length, MOST_LOOP_LANES);
}

/**
 * Bands of `perBand` columns, one under another, with a lane for each route between them.
 * `detours` is the largest number of routes that cross from one band to the next.
 * @param {Graph} graph @param {Cell[]} cells @param {Frame} frame @param {number[]} gaps
 * @param {number} perBand @param {Size} slack
 */
function wrapped({ edges }, cells, { size, pitch }, gaps, perBand, slack) {
  const loops = lanesFor(edges);
  const rowHeight = pitch.height + slack.height + Math.min(loops, 1) * LOOP_LANE.height;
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
    const [from, to] = [bandOf(cells[source]), bandOf(cells[target])];
    if (from !== to) bands[Math.min(from, to)].leaving += 1;
  }
  let y = 0;
  for (const band of bands.filter(({ first, last }) => first <= last)) {
    band.y = y;
    y += (band.last - band.first + 1) * rowHeight + band.leaving * LANE;
    // The routes to the next band pass over its badges.
    if (band.leaving > 0) y += BADGE_ROOM;
    y += Math.max(loops - 1, 0) * LOOP_LANE.height;
  }
  const xs = columnPlaces(gaps, perBand, size.width + slack.width);
  const positions = cells.map((cell) => {
    const band = bands[bandOf(cell)];
    const below = (cell.row - band.first) * rowHeight;
    return { x: Math.round(xs[cell.column % perBand]), y: Math.round(band.y + below) };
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
