/** The small shapes that stations, routes, the key and the animation are drawn from. */

import { svg } from "../../../dom.js";
import { between } from "../layout/geometry.js";
import { BELT } from "../layout/glyph.js";
import { textWidth } from "../layout/text-wrap.js";

/** @import { Child, Props } from "../../../dom.js" */
/** @import { Box, Point } from "../layout/geometry.js" */
/** @import { Glyph } from "../layout/glyph.js" */
/** @import { Font } from "../layout/text-wrap.js" */

/** Filled marks, about 10 wide around the origin. */
const MARKS = {
  lock: "M-4-1h1v-1.5a3 3 0 0 1 6 0V-1h1v6h-8zm2.4 0h3.2v-1.5a1.6 1.6 0 0 0-3.2 0z",
  breakdown: "M1.5-6L-4 1h3.2L-1.5 6L4-1H.8z",
  bottleneck: "M-5-4.5L0-1.2L5-4.5v9L0 1.2L-5 4.5z",
  scrap:
    "M-5-4.2h3.2v-1.3h3.6v1.3H5v1.4H-5zM-4-1.8h8L3.2 5.5h-6.4zM-1.8-.3v4.2h1V-.3zM.8-.3v4.2h1V-.3z",
  patience: "M-4-5.5h8v2L1 0l3 3.5v2h-8v-2L-1 0l-3-3.5zM-2.6-4.2v.3L0-1l2.6-2.9v-.3z",
  error: "M0-5.5L6 5H-6zM-.8-2v3.6h1.6V-2zm0 4.5V4h1.6V2.5z",
};

const HEADS = {
  right: "l-7.5-3.8v7.6z",
  down: "l-3.8-7.5h7.6z",
  left: "l7.5-3.8v7.6z",
  up: "l-3.8 7.5h7.6z",
};
const AMOUNT_FONT = { size: 14, weight: 600 };
/** The length over which an unlimited room's walls trail off. */
const OPEN_END = 13;

/** @param {keyof typeof MARKS} name @param {Point} at */
export function mark(name, { x, y }, scale = 1) {
  const transform = `translate(${x} ${y}) scale(${scale})`;
  return svg("path", { class: `net-mark ${name}`, d: MARKS[name], transform });
}

/** @param {Box} box @param {Props} props */
export function rectangle({ left, top, right, bottom }, props) {
  return svg("rect", { x: left, y: top, width: right - left, height: bottom - top, ...props });
}

/** A line that ends in an arrowhead at `tip`.
 * @param {string} path @param {Point} tip @param {keyof typeof HEADS} [heading] */
export function arrow(path, tip, heading = "right") {
  return [svg("path", { class: "net-wire", d: path }), head(tip, heading)];
}

/** @param {Point} tip @param {keyof typeof HEADS} heading */
function head({ x, y }, heading) {
  return svg("path", { class: "net-head", d: `M${x} ${y}${HEADS[heading]}` });
}

/** An arrowhead late on a level or upright run, clear of a label in its middle. @param {Point[]} run */
export function headOn([from, to]) {
  const tip = between(from, to, 0.86);
  if (from.y === to.y) return head(tip, to.x < from.x ? "left" : "right");
  return head(tip, to.y < from.y ? "up" : "down");
}

/**
 * Text centred on `at` (or as `props` anchor it), made smaller if it is wider than `room`.
 * @param {string} content @param {Point} at @param {Font} font @param {number} room @param {Props} [props]
 */
export function text(content, { x, y }, font, room, props) {
  const size = font.size * Math.min(1, room / textWidth(content, font));
  const placing = { x, y: y + 0.36 * size, "text-anchor": "middle" };
  const type = { "font-size": +size.toFixed(1), "font-weight": font.weight };
  return svg("text", { ...placing, ...type, ...props }, content);
}

/** What `draw` gives for each of a glyph's rooms, at that room's level.
 * @param {Glyph} glyph @param {(room: number) => Child[]} draw @returns {Child[]} */
export function inRooms({ levels }, draw) {
  if (levels.length === 1) return draw(0);
  return levels.map((y, room) => svg("g", { transform: `translate(0 ${y})` }, ...draw(room)));
}

/** A room with no wall at its far end. @param {Box} box */
export function openRoom({ left, top, right, bottom }) {
  const x = left + OPEN_END;
  return [
    rectangle({ left, top, right, bottom }, { class: "net-floor" }),
    svg("path", { class: "net-buffer", d: `M${x} ${top}H${right}V${bottom}H${x}` }),
    svg("path", { class: "net-buffer open", d: `M${x} ${top}H${left}M${x} ${bottom}H${left}` }),
  ];
}

/** Unlimited servers, as a conveyor with a roller at each end. */
function beltShape() {
  const { left, right, bottom: radius } = BELT;
  return [
    rectangle(BELT, { class: "net-server", rx: radius }),
    ...[left + radius, right - radius].map((cx) =>
      svg("circle", { class: "net-roller", cx, r: 5 }),
    ),
  ];
}

/** The bar at which an assembly's parts become one job. @param {Glyph} glyph */
export function joinBar({ levels }) {
  const reach = Math.max(-levels[0] + 4, 14);
  return svg("path", { class: "net-join", d: `M5.5 ${-reach}V${reach}` });
}

/** The buffer's slots. Many are drawn as one box, with their number in it.
 * @param {Glyph} glyph @param {number} buffers */
export function bufferShape({ buffer, slots, slotWidth, open }, buffers) {
  if (!buffer) return [];
  const font = { ...AMOUNT_FONT, size: Math.min(AMOUNT_FONT.size, 2 * buffer.bottom) };
  if (open) {
    const walls = slots
      .slice(0, 2)
      .map(({ x }) => `M${x - slotWidth / 2} ${buffer.top}V${buffer.bottom}`);
    return [
      ...openRoom(buffer),
      svg("path", { class: "net-walls", d: walls }),
      text("∞", { x: buffer.left + 15, y: 0 }, font, 31, { class: "net-amount" }),
    ];
  }
  const compact = slots.length === 0;
  const walls = compact ? [buffer.right - 5] : slots.slice(1).map(({ x }) => x + slotWidth / 2);
  const middle = { x: (buffer.left + buffer.right - 5) / 2, y: 0 };
  return [
    rectangle(buffer, { class: "net-buffer", rx: 2 }),
    svg("path", {
      class: "net-walls",
      d: walls.map((x) => `M${x} ${buffer.top}V${buffer.bottom}`),
    }),
    compact && text(`${buffers}`, middle, font, 31, { class: "net-amount" }),
  ];
}

/** The servers' circles. Many are drawn as a stack, with their number on it.
 * @param {Glyph} glyph @param {number} servers */
export function serverShapes({ servers: centres, radius, stacked, belt }, servers) {
  if (belt) return beltShape();
  const circle = (/** @type {Point} */ { x, y }) =>
    svg("circle", { class: "net-server", cx: x, cy: y, r: radius });
  if (!stacked) return centres.map(circle);
  const [{ x }] = centres;
  return [
    ...[-10, 10, -5, 5, 0].map((y) => circle({ x, y })),
    text(`${servers}`, { x, y: 0 }, AMOUNT_FONT, 23, { class: "net-amount" }),
  ];
}

/** A small drawing beside a line of text. @param {string} viewBox @param {Child[]} shapes */
export function swatch(viewBox, ...shapes) {
  return svg("svg", { class: "net net-swatch", viewBox, "aria-hidden": true }, ...shapes);
}
