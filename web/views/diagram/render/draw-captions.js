/** The words on a station: its name, its figures, and tags for what needs attention. */

import { fill, svg } from "../../../dom.js";
import { signed } from "../../../format.js";
import { BADGE, captionsOf, FONTS, figureFont, LINE, POSTER } from "../layout/frame.js";
import { boxAround } from "../layout/geometry.js";
import { textWidth, wrap } from "../layout/text-wrap.js";
import { mark, rectangle, text } from "./shapes.js";

/** @import { Detail, Frame } from "../layout/frame.js" */
/** @import { Amount, Look } from "./looks.js" */
/** @import { Font } from "../layout/text-wrap.js" */
/**
 * A symbol and its value, which can be clicked.
 * @typedef {object} Figure
 * @property {string} [field]
 * @property {string} symbol
 * @property {string} text
 * @property {string} [noun] Written after the value, in place of a symbol.
 * @property {boolean} [changed]
 * @property {string} [change] The difference from today's design.
 * @property {boolean} [locked]
 */

const FIGURE_GAP = 9;
const LOCK_WIDTH = 13;
/** A row that would shrink below this gives only the differences. */
const LEAST_SCALE = 0.7;
const CHANGE_SCALE = 0.85;

/** @param {Look} look @param {Frame} frame @param {Detail} detail */
export function drawCaptions(look, frame, detail) {
  const { holding, lines } = look.decoration;
  if (holding || lines) return [...name(look, frame, "full"), ...ownCaptions(look, frame)];
  const brief = frame.poster || detail === "brief" || detail === "far";
  const rows = countRows(look, frame, detail, brief);
  return [
    ...name(look, frame, frame.poster ? "brief" : detail),
    ...rows.flat(),
    ...(brief ? [] : figures(look.service, frame, frame.worded ? 2 : 1, FONTS.caption)),
    resultTag(look, frame, detail),
    badgeOf(look, frame),
  ];
}

/** "B 3  c 2" on one line, or in the user's words on two.
 * @param {Look} look @param {Frame} frame @param {Detail} detail @param {boolean} brief */
function countRows(look, frame, detail, brief) {
  const counts = (/** @type {boolean} */ terse) =>
    [
      { field: "buffers", symbol: "B", ...amountFigure(look.buffers, terse) },
      { field: "servers", symbol: "c", ...amountFigure(look.servers, terse) },
    ].filter(({ field }) => field === "servers" || look.servers.now < Infinity);
  const { nouns } = look;
  if (nouns && frame.worded && !brief) {
    const font = { size: detail === "full" ? 13 : 14.5, weight: 600 };
    return counts(false)
      .reverse()
      .map((count, row) => {
        const { one, many } = row === 0 ? nouns.server : nouns.place;
        const noun = count.text === "1" ? one : many;
        return figures([{ ...count, symbol: "", noun }], frame, row, font);
      });
  }
  const font = { size: frame.poster ? POSTER.size : figureFont(detail).size, weight: 600 };
  if (frame.poster) {
    // The size of a change would shrink the type, so its colour alone marks it.
    const plain = counts(false).map((count) => ({ ...count, change: "" }));
    return [figures(plain, frame, 0, font)];
  }
  const terse = rowOf(counts(false), font, frame.textRoom).scale < LEAST_SCALE;
  return [figures(counts(terse), frame, brief ? 0.35 : 0, font)];
}

/** The one result that matters most here. @param {Look} look @param {Frame} frame @param {Detail} detail */
function resultTag({ missedTag, blocked, givingUp, waitTag, loss }, frame, detail) {
  // An upright entry has those who give up under its arrow of losses.
  const leaving = (loss === null || frame.flat) && givingUp && `${givingUp} give up`;
  const trouble = blocked ? `Blocked ${blocked}` : leaving;
  const label = missedTag ?? waitTag ?? trouble;
  const kind = missedTag ? "missed" : waitTag ? "busy" : "blocked";
  return label && svg("g", { class: "net-result net-average" }, tag(label, kind, frame, detail));
}

/** @param {Look} look @param {Frame} frame */
function badgeOf({ faulty, missed, singled }, frame) {
  if (faulty) return badge("error", "Check this", frame);
  if (missed.length > 0) return badge("missed", "Limit missed", frame);
  return singled && badge("bottleneck", singled, frame);
}

/** @param {Amount} amount @param {boolean} terse */
function amountFigure({ now, before, locked }, terse) {
  if (now === Infinity) return { text: "∞" };
  if (before === now) return { text: `${now}`, locked };
  return { text: terse ? "" : `${now}`, change: signed(now - before), changed: true, locked };
}

/** @param {Look} look @param {Frame} frame @param {Detail} detail */
function name(look, { textX, textRoom, nameY, nameLines, largeName }, detail) {
  const font = detail === "full" ? FONTS.name : { ...FONTS.name, size: largeName };
  return wrap(look.name, textRoom, FONTS.name, nameLines).map((line, i, all) => {
    const y = nameY - ((all.length + nameLines) / 2 - 1 - i) * LINE;
    return text(line, { x: textX, y }, font, textRoom, { class: "net-name" });
  });
}

/** @param {Look} look @param {Frame} frame */
function ownCaptions({ decoration }, { textX, textRoom, captionY }) {
  return captionsOf(decoration).map((line, row) =>
    text(line, { x: textX, y: captionY + row * LINE }, FONTS.caption, textRoom),
  );
}

/** A row shrinks as a whole if it must. @param {Figure[]} items @param {Font} font @param {number} room */
function rowOf(items, font, room) {
  const plain = { ...font, weight: 400 };
  const widths = items.map(
    ({ symbol, text, noun, change }) =>
      textWidth(noun ? ` ${noun}` : `${symbol} `, plain) +
      textWidth(text, font) +
      (change ? CHANGE_SCALE * textWidth(` ${change}`, font) : 0),
  );
  const steps = items.map(({ locked }, i) => widths[i] + (locked ? LOCK_WIDTH : 0) + FIGURE_GAP);
  const total = steps.reduce((sum, step) => sum + step, -FIGURE_GAP);
  return { widths, steps, total, scale: Math.min(1, room / total) };
}

/** @param {Figure[]} items @param {Frame} frame @param {number} row @param {Font} font */
function figures(items, { textX, textRoom, captionY }, row, font) {
  const y = captionY + row * (LINE - 1);
  const { widths, steps, total, scale } = rowOf(items, font, textRoom);
  let next = -total / 2;
  return items.flatMap((item, i) => {
    const start = next;
    next += steps[i];
    const at = (/** @type {number} */ offset) => ({ x: textX + (start + offset) * scale, y });
    const props = { class: ["net-figure", item.changed && "changed"], "data-field": item.field };
    const element = text("", at(widths[i] / 2), { ...font, size: font.size * scale }, 1, props);
    fill(
      element,
      item.symbol && svg("tspan", { class: "net-symbol" }, `${item.symbol} `),
      item.text,
      item.noun && svg("tspan", { class: "net-symbol" }, ` ${item.noun}`),
      item.change &&
        svg(
          "tspan",
          { class: "net-change", "font-size": +(CHANGE_SCALE * font.size * scale).toFixed(1) },
          item.text ? ` ${item.change}` : item.change,
        ),
    );
    return [element, item.locked && mark("lock", at(widths[i] + 8), scale)];
  });
}

/** The line that says how a station's servers spend their time.
 * @param {string} label @param {"blocked" | "busy" | "missed"} kind @param {Frame} frame @param {Detail} detail */
export function tag(label, kind, { flat, poster, textX, textRoom, tagY }, detail) {
  const usual = detail === "full" || flat ? FONTS.tag : FONTS.largeTag;
  const font = poster ? { ...usual, size: POSTER.marks * usual.size } : usual;
  const room = textRoom + (flat ? 0 : 8);
  return text(label, { x: textX, y: tagY }, font, room, { class: ["net-tag", kind] });
}

/** A label on the card's upper edge.
 * @param {"error" | "missed" | "bottleneck"} kind @param {string} label @param {Frame} frame */
function badge(kind, label, { card, badgeY, poster }) {
  const width = Math.min(textWidth(label, FONTS.badge), BADGE.width - 25);
  const box = boxAround({ x: 0, y: 0 }, { width: width + 25, height: BADGE.height });
  const scale = poster ? POSTER.marks : 1;
  return svg(
    "g",
    {
      class: ["net-badge", kind, kind !== "error" && "net-result"],
      transform: `translate(${(card.left + card.right) / 2} ${badgeY}) scale(${scale})`,
    },
    rectangle(box, { rx: BADGE.height / 2 }),
    mark(kind === "missed" ? "error" : kind, { x: box.left + 11, y: 0 }, 0.8),
    text(label, { x: 6, y: 0 }, FONTS.badge, width),
  );
}
