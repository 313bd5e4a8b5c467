/** One station as queueing books draw it, around the origin: buffer slots, then server circles. */

import { svg } from "../../../dom.js";
import { BIN, ENTRY_LENGTH, FONTS, LINE } from "../layout/frame.js";
import { GLYPH_HALF_WIDTH, glyph } from "../layout/glyph.js";
import { drawCaptions } from "./draw-captions.js";
import { describe } from "./looks.js";
import {
  arrow,
  bufferShape,
  inRooms,
  joinBar,
  mark,
  rectangle,
  serverShapes,
  text,
} from "./shapes.js";

/** @import { Props } from "../../../dom.js" */
/** @import { Detail, Frame } from "../layout/frame.js" */
/** @import { Look } from "./looks.js" */

const ORIGIN = { x: 0, y: 0 };
const NOTE_FONT = { ...FONTS.tag, weight: 400 };
const HOLDING_RADIUS = 13;

/** @param {Look} look @param {Frame} frame @param {Detail} detail */
export function drawStation(look, frame, detail) {
  const { holding, lines } = look.decoration;
  return [
    svg("title", {}, holding || lines ? look.name : describe(look)),
    rectangle(frame.card, { class: ["net-card", holding && "holding"], rx: 9 }),
    ...entrance(look, frame),
    ...exit(look, frame),
    look.scrap && scrap(look.scrap, frame),
    ...(holding ? holdingNode(look, frame) : symbol(look, frame)),
    ...drawCaptions(look, frame, detail),
  ];
}

/** Just the card, for a station that is too small or too far off to be read.
 * @param {string} name @param {Frame} frame */
export function sketchStation(name, frame) {
  return [svg("title", {}, name), rectangle(frame.card, { class: "net-card sketch", rx: 9 })];
}

/** @param {Look} look @param {Frame} frame */
function symbol(look, { flat, left, right }) {
  const parts = glyph(look.servers.now, look.buffers.now, look.rooms);
  const { mouth, fork, join, radius, belt } = parts;
  const branches = (belt ? [] : parts.servers).map(
    ({ x, y }) => `M${fork} 0V${y}H${x - radius}M${x + radius} ${y}H${join}V0`,
  );
  return [
    svg("path", {
      class: "net-wire",
      d: [...parts.levels.map((y) => `M${mouth} ${y}H${fork}`), `M${join} 0H${right}`, ...branches],
    }),
    // In a flat station the wire passes behind the text.
    flat && arrow(`M${left} 0h1`, { x: left + 5, y: 0 }),
    ...inRooms(parts, () => [
      arrow(`M${flat ? -GLYPH_HALF_WIDTH : left} 0H${mouth - 4}`, { x: mouth - 0.5, y: 0 }),
      ...bufferShape(parts, look.buffers.now),
    ]),
    ...serverShapes(parts, look.servers.now),
    look.parts > 1 && !belt && joinBar(parts),
    look.patience && patience(look.patience),
    look.breaks && mark("breakdown", { x: -4, y: -19 }),
    look.down && svg("g", { class: "net-result net-average" }, repairLabel(look.down)),
    look.blocked && svg("path", { class: "net-gate net-result net-average", d: `M${right} -8v16` }),
  ];
}

/** An hourglass under the buffer, and the mean time before a job gives up. @param {string} time */
function patience(time) {
  const props = { class: "net-figure quiet", "data-field": "patience", "text-anchor": "end" };
  return svg(
    "g",
    {},
    mark("patience", { x: -4, y: 20 }),
    text(time, { x: -11, y: 20 }, NOTE_FONT, 32, props),
  );
}

/** A thin way from the outlet to a bin. @param {string} share @param {Frame} frame */
function scrap(share, { right }) {
  const x = right + BIN.x;
  const words = (
    /** @type {string} */ content,
    /** @type {number} */ y,
    /** @type {Props} */ props,
  ) => text(content, { x: right + 5, y }, NOTE_FONT, 38, { "text-anchor": "start", ...props });
  return svg(
    "g",
    { class: "net-scrap" },
    svg("path", { class: "net-wire", d: `M${right} 0Q${x} 0 ${x} ${BIN.y + 9}` }),
    mark("scrap", { x, y: BIN.y }, 1.15),
    words(share, -55, { class: "net-figure", "data-field": "scrap" }),
    words("scrap", -41, { class: "net-note" }),
  );
}

/** The share of time in repair, beside the mark of a station that breaks down. @param {string} share */
export function repairLabel(share) {
  return text(share, { x: -12, y: -19 }, FONTS.tag, 34, {
    class: "net-down",
    "text-anchor": "end",
  });
}

/** A holding node has a server for every job that needs one. @param {Look} look @param {Frame} frame */
function holdingNode(look, { left, right }) {
  const r = HOLDING_RADIUS;
  const loop = `M${r + 9} 0V-17q0-6-6-6H${-r - 11}q-6 0-6 6V-5`;
  return [
    ...arrow(`M${left} 0H${-r - 4}`, { x: -r - 0.5, y: 0 }),
    svg("path", { class: "net-wire", d: `M${r} 0H${right}` }),
    svg("circle", { class: "net-server holding", r }),
    text("∞", ORIGIN, { size: 16, weight: 500 }, 2 * r),
    ...(look.decoration.loop ? arrow(loop, { x: -r - 17, y: -1 }, "down") : []),
  ];
}

/** Arrivals with their rate, and the arrow of those that are turned away.
 * @param {Look} look @param {Frame} frame */
function entrance({ arrivals, pace, fed, loss, givingUp, losesTooMany, decoration }, frame) {
  if (arrivals === null) return [];
  const { left } = frame;
  const way = fed ? `M${left - 24} -32q0 32 24 32` : `M${left - ENTRY_LENGTH} 0H${left}`;
  const label = /^(unlimited|every)/.test(arrivals) ? arrivals : `λ ${arrivals}`;
  const at = fed ? { x: left - 31, y: -43 } : { x: left - 31, y: -12 };
  const x = left - 24;
  return [
    svg("path", { class: "net-wire", d: way }),
    text(label, at, FONTS.caption, 54, { class: "net-figure", "data-field": "arrival_rate" }),
    pace &&
      svg(
        "g",
        {},
        text(pace, { ...at, y: at.y - LINE }, NOTE_FONT, 54, {
          class: "net-figure quiet",
          "data-field": "arrival_scv",
        }),
      ),
    loss !== null &&
      !decoration.lines &&
      svg(
        "g",
        { class: ["net-loss", losesTooMany && "missed"] },
        arrow(`M${left - 8} 0q-16 0-16 17`, { x, y: 23 }, "down"),
        svg(
          "g",
          { class: "net-result net-average" },
          lossLabel(loss, frame, frame.flat ? null : givingUp),
        ),
      ),
  ];
}

/** The words under the arrow of lost arrivals.
 * @param {string} amount @param {Frame} frame @param {string | null} [givingUp] */
export function lossLabel(amount, { left }, givingUp) {
  return [amount, "refused", ...(givingUp ? [givingUp, "give up"] : [])]
    .filter(Boolean)
    .map((line, i) =>
      text(line, { x: left - 25, y: 32 + 13 * i + (i > 1 ? 3 : 0) }, NOTE_FONT, 46, {
        class: "net-note",
      }),
    );
}

/** @param {Look} look @param {Frame} frame */
function exit({ exit: label, exitLength, decoration }, { right }) {
  if (label === null) return [];
  if (exitLength > 0) {
    const words = (label ? [label, "leave"] : []).map((line, i) =>
      text(line, { x: right + exitLength - 26, y: 22 * i - 11 }, FONTS.caption, 36, {
        class: "net-note",
      }),
    );
    return [...arrow(`M${right} 0h${exitLength - 4}`, { x: right + exitLength, y: 0 }), ...words];
  }
  const note = (/** @type {string} */ content, /** @type {number} */ y) =>
    text(content, { x: right + 6, y }, FONTS.caption, Infinity, {
      class: "net-note",
      "text-anchor": "start",
    });
  return [
    ...arrow(`M${right} 0q18 0 18 22`, { x: right + 18, y: 28 }, "down"),
    note(label, 38),
    !decoration.exit && note("leave", 54),
  ];
}
