/** The room that stations take. All in one network take the same, so that columns line up. */

import { boxAround } from "./geometry.js";
import { GLYPH_HALF_HEIGHT, GLYPH_HALF_WIDTH } from "./glyph.js";
import { countNouns } from "./graph.js";
import { oneLine, textWidth, wrap } from "./text-wrap.js";

/** @import { Box, Point, Size } from "./geometry.js" */
/** @import { Graph, Vertex } from "./graph.js" */
/**
 * A station's box and the places for its text, all measured from the middle of its symbol.
 * @typedef {object} Parts
 * @property {boolean} flat Whether the text is beside the symbol, not above and below it.
 * @property {boolean} [poster] Whether it has only the name and the counts, in large type.
 * @property {boolean} [worded] Whether each count has a line of its own, with the user's noun.
 * @property {Box} card What is outlined; tags may hang below it.
 * @property {number} textX
 * @property {number} textRoom
 * @property {number} nameY The middle of the name's last line.
 * @property {number} nameLines
 * @property {number} largeName The largest type in which all names fit, for when the drawing is small.
 * @property {boolean} shortened Whether some name does not fit.
 * @property {number} captionY The middle of the first caption.
 * @property {number} tagY
 * @property {number} badgeY The badge reaches above the box, into the gap between rows.
 * @property {Size} size
 * @property {Size} pitch The least step from one column, and one row, to the next.
 * @typedef {Box & Parts} Frame
 */

/**
 * How much is written, and how large: the smaller the drawing, the larger its type.
 * @typedef {"full" | "medium" | "brief" | "far"} Detail
 */

/** @param {number} scale @returns {Detail} */
export function detailAt(scale) {
  if (scale >= 0.8) return "full";
  if (scale >= 0.52) return "medium";
  return scale >= 0.28 ? "brief" : "far";
}

/** The type of counts and probabilities. @param {Detail} detail */
export function figureFont(detail) {
  return { size: { full: 13, medium: 16, brief: 19, far: 19 }[detail], weight: 400 };
}

export const FONTS = {
  name: { size: 14, weight: 600 },
  caption: { size: 13, weight: 400 },
  tag: { size: 12, weight: 600 },
  badge: { size: 11, weight: 600 },
  largeTag: { size: 15, weight: 600 },
};
export const LINE = 16;
export const ENTRY_LENGTH = 48;
export const EXIT_LENGTH = 24;
/** An exit that a route back branches off is longer, and has its share on it. */
const SHARED_EXIT_LENGTH = 72;
/** Where scrap ends up, from the outlet. */
export const BIN = { x: 17, y: -25 };
const SCRAP_REACH = 44;
export const COLUMN_GAP = 38;
export const ROW_GAP = 12;
export const BADGE = { width: 93, height: 15 };
/** A poster's type, and how much larger than usual its badge and tag are. */
export const POSTER = { size: 26, marks: 1.4 };
const POSTER_ROOMS = [104, 130, 160, 200];
const PADDING = 5;
const LARGEST_NAME = 18;
const ROOMS = [86, 102, 118, 134, 150];
const FLAT_SPACES = ROOMS.map((room) => [room, 1]);
const UPRIGHT_SPACES = [
  [ROOMS[0], 1],
  ...ROOMS.slice(0, 3).map((room) => [room, 2]),
  ...ROOMS.slice(1).map((room) => [room, 3]),
];

/** The usual frame: name, symbol and captions under one another.
 * @param {Graph} graph @returns {Frame} */
export function uprightFrame({ vertices, scenario }) {
  const { room, ...names } = spaceForNames(vertices, UPRIGHT_SPACES);
  const captions = vertices.map(({ decoration }) => captionsOf(decoration));
  const nouns = Object.values(countNouns(scenario) ?? {}).map(({ many }) => `00 ${many} +0`);
  const worded = nouns.length > 0;
  const textRoom = Math.max(room, widest(captions.flat()), Math.min(widest(nouns), ROOMS[3]));
  const rows = captions.reduce((most, lines) => Math.max(most, lines.length), worded ? 3 : 2);
  const right = textRoom / 2 + PADDING;
  const top = -GLYPH_HALF_HEIGHT - 10 - names.nameLines * LINE;
  const card = { left: -right, top, right, bottom: GLYPH_HALF_HEIGHT + 6 + rows * LINE };
  const text = { textX: 0, textRoom, ...names, nameY: -GLYPH_HALF_HEIGHT - 11 };
  const rowsAt = { captionY: GLYPH_HALF_HEIGHT + 11, tagY: card.bottom + 11 };
  const box = { ...card, bottom: card.bottom + LINE + 3 };
  return sized(box, { flat: false, worded, card, ...text, ...rowsAt });
}

/** A low, wide frame for networks with many rows. @param {Vertex[]} vertices @returns {Frame} */
export function flatFrame(vertices) {
  const { room: textRoom, ...names } = spaceForNames(vertices, FLAT_SPACES);
  const left = -GLYPH_HALF_WIDTH - textRoom - 3 * PADDING;
  const card = { left, top: -38, right: GLYPH_HALF_WIDTH + 2, bottom: 36 };
  const text = { textX: left + 2 * PADDING + textRoom / 2, textRoom, ...names, nameY: -22 };
  return sized(card, { flat: true, card, ...text, captionY: -5, tagY: 25 });
}

/** A flat frame to be read from the back of a room. @param {Vertex[]} vertices @returns {Frame} */
export function posterFrame(vertices) {
  const font = { ...FONTS.name, size: POSTER.size };
  const longest = vertices.reduce((most, { name }) => Math.max(most, textWidth(name, font)), 1);
  const textRoom = POSTER_ROOMS.find((room) => room >= longest) ?? Math.max(...POSTER_ROOMS);
  const largeName = Math.floor(Math.min(1, textRoom / longest) * POSTER.size);
  const left = -GLYPH_HALF_WIDTH - textRoom - 3 * PADDING;
  const card = { left, top: -42, right: GLYPH_HALF_WIDTH + 2, bottom: 38 };
  const names = { nameY: -24, nameLines: 1, largeName, shortened: largeName < FONTS.name.size };
  const text = { textX: left + 2 * PADDING + textRoom / 2, textRoom, captionY: 2, tagY: 26 };
  const frame = sized(card, { flat: true, poster: true, card, ...text, ...names });
  const pitch = { ...frame.pitch, height: frame.pitch.height + ROW_GAP / 2 };
  return { ...frame, pitch, badgeY: card.top - 8 };
}

/** @param {Box} box @param {Omit<Parts, "size" | "pitch" | "badgeY">} parts @returns {Frame} */
function sized(box, parts) {
  const size = { width: box.right - box.left, height: box.bottom - box.top };
  const pitch = { width: size.width + COLUMN_GAP, height: size.height + ROW_GAP };
  return { ...box, ...parts, size, pitch, badgeY: box.top - 4.5 };
}

/** @param {Vertex["decoration"]} decoration */
export function captionsOf({ lines = [], loop }) {
  return loop ? [`↺ ${loop}`, ...lines] : lines;
}

/** @param {string[]} texts */
export function widest(texts) {
  return texts.reduce((most, text) => Math.max(most, Math.ceil(textWidth(text, FONTS.caption))), 0);
}

/**
 * The first of the spaces in which every name fits with no word broken; or else the first in which
 * every name fits; or else the last, in which some are `shortened`.
 * @param {Vertex[]} vertices @param {number[][]} spaces Each is a width and a number of lines.
 */
function spaceForNames(vertices, spaces) {
  const first = (/** @type {RegExp} */ ignored) =>
    spaces.find(([room, lines]) =>
      vertices.every(({ name }) => {
        const shown = wrap(name, room, FONTS.name, lines).join(" ");
        return shown.replace(ignored, "") === oneLine(name).replace(ignored, "");
      }),
    );
  const fitting = first(/(?<=-) /g) ?? first(/ /g);
  const [room, nameLines] = fitting ?? spaces[spaces.length - 1];
  const longest = vertices.reduce(
    (most, { name }) => Math.max(most, textWidth(name, FONTS.name)),
    1,
  );
  const growth = Math.max(room / longest, 1);
  const largeName = Math.floor(Math.min(growth * FONTS.name.size, LARGEST_NAME));
  return { room, nameLines, largeName, shortened: !fitting };
}

/** @param {Point} position @param {Box} box Measured from that position. @returns {Box} */
export function boxAt({ x, y }, { left, top, right, bottom }) {
  return { left: x + left, top: y + top, right: x + right, bottom: y + bottom };
}

/** The most room that a station's badge takes. @param {Frame} frame */
export function badgeBox({ card, badgeY, poster }) {
  const scale = poster ? POSTER.marks : 1;
  const size = { width: scale * BADGE.width, height: scale * BADGE.height };
  return boxAround({ x: (card.left + card.right) / 2, y: badgeY }, size);
}

/** How far a station's arrivals reach out on its left. @param {Vertex} vertex */
export function entryReach({ entry }) {
  return entry ? ENTRY_LENGTH + 10 : 0;
}

/** The length of a station's straight way out, or 0 if it has none. @param {Vertex} vertex */
export function exitLength({ exit, last }) {
  if (exit === "") return EXIT_LENGTH;
  return exit && last ? SHARED_EXIT_LENGTH : 0;
}

/** How far the way out that some of its jobs take reaches on its right. @param {Vertex} vertex */
function sideExitReach({ exit, last }) {
  return exit && !last ? Math.max(widest([exit]), 34) + 8 : 0;
}

/** How far its routes run straight, past the ways out on either side. @param {Vertex} vertex */
export function outletReach(vertex) {
  return Math.max(sideExitReach(vertex), vertex.scrap && !vertex.last ? SCRAP_REACH : 0);
}

/** The room taken by a station's arrows in from and out of the network, with their labels.
 * @param {Vertex} vertex @param {Frame} frame @returns {Box[]} */
export function arrowBoxes(vertex, { left, right }) {
  const boxes = [];
  if (vertex.entry) {
    const [rate, bottom] = vertex.incoming.length > 0 ? [-52, -8] : [-22, 8];
    const top = rate - (vertex.pace ? LINE : 0);
    boxes.push({ left: left - entryReach(vertex), top, right: left, bottom });
    boxes.push({ left: left - ENTRY_LENGTH, top: 8, right: left, bottom: 54 });
  }
  if (vertex.exit === "")
    boxes.push({ left: right, top: -6, right: right + EXIT_LENGTH, bottom: 6 });
  else if (vertex.exit && vertex.last)
    boxes.push({ left: right + 28, top: -20, right: right + exitLength(vertex), bottom: 20 });
  else if (vertex.exit)
    boxes.push({ left: right, top: 12, right: right + sideExitReach(vertex), bottom: 62 });
  if (vertex.scrap) boxes.push({ left: right, top: -64, right: right + SCRAP_REACH, bottom: -12 });
  return boxes;
}

/** The room beyond a straight way out, in which its handle stands.
 * @param {Vertex} vertex @param {Frame} frame @returns {Box[]} */
export function pastExit(vertex, { right }) {
  const tip = right + exitLength(vertex);
  return tip > right ? [{ left: tip, top: -14, right: tip + 48, bottom: 14 }] : [];
}
