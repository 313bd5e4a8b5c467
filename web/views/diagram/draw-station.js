/** One station as queueing books draw it, around the origin: buffer slots, then server circles. */

import { svg } from "../../dom.js";
import { boxAt, captionsOf, ENTRY_LENGTH, EXIT_LENGTH, FONTS, LINE } from "./frame.js";
import { grow } from "./geometry.js";
import { BUFFER_X, GLYPH_HALF_HEIGHT, glyph, SERVER_X } from "./glyph.js";
import { describe } from "./looks.js";
import { arrow, bufferShape, mark, rectangle, serverShapes, text } from "./shapes.js";
import { textWidth, wrap } from "./text.js";

/** @import { Frame } from "./frame.js" */
/** @import { Look } from "./looks.js" */

const ORIGIN = { x: 0, y: 0 };
const HOLDING_RADIUS = 13;

/** The middle of a row of text under the symbol. @param {number} row */
const rowY = (row) => GLYPH_HALF_HEIGHT + 2 + (row + 0.5) * LINE;

/** @param {Look} look @param {Frame} frame @param {boolean} brief Fewer, larger labels. */
export function drawStation(look, frame, brief) {
  const { holding, lines } = look.decoration;
  const plain = holding || lines;
  return [
    svg("title", {}, plain ? look.name : describe(look)),
    rectangle(grow(boxAt(ORIGIN, frame), 2), { class: "net-card", rx: 10 }),
    ...name(look, frame, brief),
    ...(holding ? holdingNode(look, frame) : symbol(look, frame)),
    ...entrance(look, frame),
    ...exit(look, frame),
    ...(plain ? ownCaptions(look, frame) : brief ? briefCounts(look, frame) : counts(look)),
    !plain && !brief && service(look, frame),
    !plain && (brief ? briefFindings(look, frame) : findings(look, frame)),
  ];
}

/** @param {Look} look @param {Frame} frame @param {boolean} brief */
function name(look, { size, nameLines }, brief) {
  const font = brief ? FONTS.briefName : FONTS.name;
  const room = size.width + (brief ? 12 : -4);
  const step = brief ? LINE + 4 : LINE;
  return wrap(look.name, room, font, nameLines).map((line, i, lines) => {
    const y = -GLYPH_HALF_HEIGHT - 3 - (lines.length - i - 0.5) * step;
    return text(line, { x: 0, y }, font, room, { class: "net-name" });
  });
}

/** @param {Look} look @param {Frame} frame */
function symbol(look, { half }) {
  const parts = glyph(look.servers, look.buffers);
  const { mouth, fork, join, radius } = parts;
  const branches = parts.servers.map(
    ({ x, y }) => `M${fork} 0V${y}H${x - radius}M${x + radius} ${y}H${join}V0`,
  );
  return [
    svg("path", { class: "net-wire", d: [`M${mouth} 0H${fork}M${join} 0H${half}`, ...branches] }),
    ...arrow(`M${-half} 0H${mouth - 4}`, { x: mouth - 0.5, y: 0 }),
    ...bufferShape(parts, look.buffers),
    ...serverShapes(parts, look.servers),
    look.breaks && mark("breakdown", { x: -2, y: -19 }),
  ];
}

/** A holding node has a server for every job that needs one. @param {Look} look @param {Frame} frame */
function holdingNode(look, { half }) {
  const r = HOLDING_RADIUS;
  const loop = `M${r + 9} 0V-17q0-6-6-6H${-r - 11}q-6 0-6 6V-5`;
  return [
    ...arrow(`M${-half} 0H${-r - 4}`, { x: -r - 0.5, y: 0 }),
    svg("path", { class: "net-wire", d: `M${r} 0H${half}` }),
    svg("circle", { class: "net-server holding", r }),
    text("∞", ORIGIN, { size: 16, weight: 500 }, 2 * r),
    ...(look.decoration.loop ? arrow(loop, { x: -r - 17, y: -1 }, 90) : []),
  ];
}

/** Arrivals with their rate, and the arrow of those that are turned away.
 * @param {Look} look @param {Frame} frame */
function entrance({ arrivals, fed, loss, decoration }, { half }) {
  if (arrivals === null) return [];
  const way = fed ? `M${-half - 24} -32q0 32 24 32` : `M${-half - ENTRY_LENGTH} 0H${-half}`;
  const label = arrivals === "unlimited" ? arrivals : `λ ${arrivals}`;
  const at = fed ? { x: -half - 30, y: -43 } : { x: -half - 30, y: -12 };
  const x = -half - 24;
  const lost = (/** @type {string} */ content, /** @type {number} */ y) =>
    text(content, { x, y }, FONTS.tag, 44, { class: "net-note net-result" });
  return [
    svg("path", { class: "net-wire", d: way }),
    text(label, at, FONTS.caption, 54, { class: "net-figure", "data-field": "arrival_rate" }),
    loss !== null &&
      !decoration.lines &&
      svg(
        "g",
        { class: "net-loss" },
        arrow(`M${-half - 8} 0q-16 0-16 19`, { x, y: 25 }, 90),
        loss && lost(loss, 34),
        lost("lost", loss ? 49 : 34),
      ),
  ];
}

/** @param {Look} look @param {Frame} frame */
function exit({ exit: label, decoration }, { half }) {
  if (label === null) return [];
  if (label === "") {
    return arrow(`M${half} 0h${EXIT_LENGTH - 4}`, { x: half + EXIT_LENGTH, y: 0 });
  }
  const note = (/** @type {string} */ content, /** @type {number} */ y) =>
    text(content, { x: half + 4, y }, FONTS.caption, Infinity, {
      class: "net-note",
      "text-anchor": "start",
    });
  return [
    ...arrow(`M${half} 0q18 0 18 22`, { x: half + 18, y: 28 }, 90),
    note(label, 38),
    !decoration.exit && note("leave", 54),
  ];
}

/** @param {Look} look @param {Frame} frame */
function ownCaptions({ decoration }, { size }) {
  return captionsOf(decoration).map((line, row) =>
    text(line, { x: 0, y: rowY(row) }, FONTS.caption, size.width),
  );
}

/** The numbers of buffer places and servers, each under its part and with its lock.
 * @param {Look} look */
function counts(look) {
  const parts = [
    { field: "buffers", label: `B ${look.buffers}`, x: BUFFER_X - 5, locked: look.buffersLocked },
    { field: "servers", label: `c ${look.servers}`, x: SERVER_X - 1, locked: look.serversLocked },
  ];
  const font = { ...FONTS.caption, weight: 600 };
  return parts.flatMap(({ field, label, x, locked }) => {
    const room = locked ? 30 : 40;
    const width = Math.min(textWidth(label, font), room);
    const at = { x: x - (locked ? 5 : 0), y: rowY(0) };
    return [
      text(label, at, font, room, { class: "net-figure net-count", "data-field": field }),
      locked && mark("lock", { x: at.x + width / 2 + 7, y: at.y }),
    ];
  });
}

/** @param {Look} look @param {Frame} frame */
function briefCounts(look, { size }) {
  const label = `B ${look.buffers}\u2002c ${look.servers}`;
  const font = { ...FONTS.briefCaption, weight: 600 };
  return [
    text(label, { x: 0, y: rowY(0) + 4 }, font, size.width, { class: "net-count" }),
    look.buffersLocked && mark("lock", { x: BUFFER_X - 6, y: -20 }, 1.3),
    look.serversLocked && mark("lock", { x: SERVER_X + 19, y: -20 }, 1.3),
  ];
}

/** The service rate and variability, side by side. @param {Look} look @param {Frame} frame */
function service(look, { size }) {
  const gap = 9;
  const labels = look.service.map(({ symbol, text }) => `${symbol} ${text}`);
  const widths = labels.map((label) => textWidth(label, FONTS.caption));
  const total = widths.reduce((sum, width) => sum + width + gap, -gap);
  const squeeze = Math.min(1, size.width / total);
  let left = -total / 2;
  return labels.map((label, i) => {
    const at = { x: (left + widths[i] / 2) * squeeze, y: rowY(1) };
    left += widths[i] + gap;
    const props = { class: "net-figure net-note", "data-field": look.service[i].field };
    return text(label, at, FONTS.caption, widths[i] * squeeze, props);
  });
}

/** What needs attention here, most pressing first. @param {Look} look */
function tagsOf({ faulty, bottleneck, blocked }) {
  if (faulty) return [{ kind: /** @type {const} */ ("error"), label: "Check this" }];
  return [
    ...(bottleneck ? [{ kind: /** @type {const} */ ("bottleneck"), label: "Bottleneck" }] : []),
    ...(blocked ? [{ kind: /** @type {const} */ ("blocked"), label: `Blocked ${blocked}` }] : []),
  ];
}

/** A bar across the outlet, like a closed gate. @param {Frame} frame */
function gate({ half }) {
  return svg("path", { class: "net-gate net-result", d: `M${half + 1} -8v16` });
}

/** @param {Look} look @param {Frame} frame */
function findings(look, frame) {
  const tags = tagsOf(look).map(({ kind, label }, i) => {
    const y = rowY(2 + i) - i;
    const indent = kind === "blocked" ? 0 : 7;
    const room = frame.size.width - 2 * indent - 2;
    const width = Math.min(textWidth(label, FONTS.tag), room);
    return svg(
      "g",
      { class: ["net-tag", kind, kind !== "error" && "net-result"] },
      kind !== "blocked" && mark(kind, { x: -width / 2 - 1, y }),
      text(label, { x: indent, y }, FONTS.tag, room),
    );
  });
  return [...tags, look.blocked && gate(frame)];
}

/** @param {Look} look @param {Frame} frame */
function briefFindings(look, frame) {
  const [first] = tagsOf(look);
  const at = { x: 0, y: rowY(2) - 3 };
  const font = { size: 17, weight: 600 };
  const label = first?.kind === "blocked" ? `${look.blocked}` : first?.label;
  return [
    first &&
      svg(
        "g",
        { class: ["net-tag", first.kind, first.kind !== "error" && "net-result"] },
        text(label, at, font, frame.size.width + 4),
      ),
    look.blocked && gate(frame),
  ];
}
