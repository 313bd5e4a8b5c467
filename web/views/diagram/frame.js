/** The room that stations take. All in one network take the same, so that columns line up. */

import { GLYPH_HALF_HEIGHT } from "./glyph.js";
import { textWidth, wrap } from "./text.js";

/** @import { Box, Point, Size } from "./geometry.js" */
/** @import { Cell } from "./layers.js" */
/** @import { Graph, Vertex } from "./graph.js" */
/**
 * @typedef {object} Frame
 * @property {number} half Half of a station's width.
 * @property {number} top Its upper edge, from its wire.
 * @property {number} bottom
 * @property {number} nameLines
 * @property {Size} size
 * @property {Size} pitch The step from one column, and one row, to the next.
 */

export const FONTS = {
  name: { size: 14, weight: 600 },
  caption: { size: 13, weight: 400 },
  tag: { size: 12, weight: 600 },
  /** Far out, fewer things are written, and larger. */
  briefName: { size: 19, weight: 600 },
  briefCaption: { size: 19, weight: 400 },
};
export const LINE = 16;
export const ENTRY_LENGTH = 48;
export const EXIT_LENGTH = 24;
const WIDTHS = [88, 104, 120, 136];
const COLUMN_GAP = 40;
const ROW_GAP = 14;

/** @param {Graph} graph @param {Cell[]} cells @returns {Frame} */
export function frameOf(graph, cells) {
  const { width: nameWidth, nameLines } = roomForNames(graph.vertices);
  const captions = graph.vertices.map(({ decoration }) => captionsOf(decoration));
  const width = Math.max(nameWidth, widest(captions.flat()) + 4);
  const rows = captions.reduce((most, lines) => Math.max(most, lines.length), 3);
  const top = -GLYPH_HALF_HEIGHT - 4 - nameLines * LINE;
  const bottom = GLYPH_HALF_HEIGHT + 2 + rows * LINE;
  return {
    half: width / 2,
    top,
    bottom,
    nameLines,
    size: { width, height: bottom - top },
    pitch: { width: width + columnGap(graph, cells), height: bottom - top + ROW_GAP },
  };
}

/** @param {Vertex["decoration"]} decoration */
export function captionsOf({ lines = [], loop }) {
  return loop ? [`↺ ${loop}`, ...lines] : lines;
}

/** @param {string[]} texts */
function widest(texts) {
  return texts.reduce((most, text) => Math.max(most, Math.ceil(textWidth(text, FONTS.caption))), 0);
}

/** One line if that holds every name, or else the narrowest two lines that do.
 * @param {Vertex[]} vertices */
function roomForNames(vertices) {
  const holds = (/** @type {number} */ width, /** @type {number} */ lines) =>
    vertices.every(({ name }) => {
      const wrapped = wrap(name, width - 4, FONTS.name, lines);
      const whole = wrapped.length === 1 || wrapped.join(" ").replace("- ", "-") === name;
      return whole && !wrapped.join("").includes("…");
    });
  if (holds(WIDTHS[0], 1)) return { width: WIDTHS[0], nameLines: 1 };
  const width = WIDTHS.find((each) => holds(each, 2)) ?? WIDTHS[WIDTHS.length - 1];
  return { width, nameLines: holds(width, 1) ? 1 : 2 };
}

/** Wider where arrivals, side exits, long labels or large fans need room between columns.
 * @param {Graph} graph @param {Cell[]} cells */
function columnGap({ vertices, edges }, cells) {
  const innerEntry = vertices.some(({ entry }, i) => entry && cells[i].column > 0);
  const exits = vertices.flatMap(({ exit }) => exit || []);
  const fan = vertices.reduce((most, v) => Math.max(most, v.incoming.length, v.outgoing.length), 0);
  const arrows = (innerEntry ? 30 : 0) + (exits.length > 0 ? Math.max(widest(exits) - 10, 28) : 0);
  const labels = widest([...new Set(edges.map(({ label }) => label))]) + 10;
  return Math.max(COLUMN_GAP + Math.max(arrows, Math.min(8 * (fan - 2), 64), 0), labels);
}

/** @param {Point} position @param {Frame} frame @returns {Box} */
export function boxAt({ x, y }, { half, top, bottom }) {
  return { left: x - half, top: y + top, right: x + half, bottom: y + bottom };
}

/** The room taken by a station's arrows in from and out of the network, with their labels.
 * @param {Vertex} vertex @param {Point} position @param {Frame} frame @returns {Box[]} */
export function arrowBoxes({ entry, exit, incoming }, { x, y }, { half }) {
  const [left, right] = [x - half, x + half];
  const boxes = [];
  if (entry) {
    const [top, bottom] = incoming.length > 0 ? [y - 54, y - 8] : [y - 22, y + 8];
    boxes.push({ left: left - ENTRY_LENGTH - 10, top, right: left, bottom });
    boxes.push({ left: left - ENTRY_LENGTH, top: y + 8, right: left, bottom: y + 58 });
  }
  if (exit === "")
    boxes.push({ left: right, top: y - 6, right: right + EXIT_LENGTH, bottom: y + 6 });
  if (exit) {
    const width = Math.max(textWidth(exit, FONTS.caption), 34) + 4;
    boxes.push({ left: right, top: y + 12, right: right + width, bottom: y + 62 });
  }
  return boxes;
}
