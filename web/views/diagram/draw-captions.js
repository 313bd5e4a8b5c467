/** The words on a station: its name, its figures, and tags for what needs attention. */

import { svg } from "../../dom.js";
import { captionsOf, FONTS, LINE } from "./frame.js";
import { mark, text } from "./shapes.js";
import { textWidth, wrap } from "./text.js";

/** @import { Frame } from "./frame.js" */
/** @import { Look } from "./looks.js" */
/** @import { Font } from "./text.js" */
/** @typedef {{label: string, field: string, locked?: boolean}} Figure */

const FIGURE_GAP = 10;
const LOCK_WIDTH = 12;
const BRIEF_TAG = { size: 16, weight: 600 };

/** @param {Look} look @param {Frame} frame @param {boolean} brief Fewer words, in larger type. */
export function drawCaptions(look, frame, brief) {
  const { holding, lines } = look.decoration;
  if (holding || lines) return [...name(look, frame, false), ...ownCaptions(look, frame)];
  const counts = [
    { field: "buffers", label: `B ${look.buffers}`, locked: look.buffersLocked },
    { field: "servers", label: `c ${look.servers}`, locked: look.serversLocked },
  ];
  const service = look.service.map(({ field, symbol, text }) => ({
    field,
    label: `${symbol} ${text}`,
  }));
  const countFont = { ...(brief ? FONTS.briefCaption : FONTS.caption), weight: 600 };
  return [
    ...name(look, frame, brief),
    ...figures(counts, frame, brief ? 0.4 : 0, countFont, "net-count"),
    ...(brief ? [] : figures(service, frame, 1, FONTS.caption, "net-note")),
    ...tags(look, frame, brief),
  ];
}

/** @param {Look} look @param {Frame} frame @param {boolean} brief */
function name(look, { textX, textRoom, nameY, nameLines }, brief) {
  // Two lines of the larger type would not fit on the card.
  const font = !brief ? FONTS.name : nameLines > 1 ? BRIEF_TAG : FONTS.briefName;
  return wrap(look.name, textRoom * (brief ? 1.15 : 1), font, nameLines).map((line, i, lines) => {
    const y = nameY - (lines.length - 1 - i) * LINE;
    return text(line, { x: textX, y }, font, textRoom + 2, { class: "net-name" });
  });
}

/** @param {Look} look @param {Frame} frame */
function ownCaptions({ decoration }, { textX, textRoom, captionY }) {
  return captionsOf(decoration).map((line, row) =>
    text(line, { x: textX, y: captionY + row * LINE }, FONTS.caption, textRoom),
  );
}

/**
 * A row of figures, each of which can be clicked. The row shrinks as a whole if it must.
 * @param {Figure[]} items @param {Frame} frame @param {number} row @param {Font} font @param {string} kind
 */
function figures(items, { textX, textRoom, captionY }, row, font, kind) {
  const y = captionY + row * (LINE - 1);
  const widths = items.map(({ label }) => textWidth(label, font));
  const steps = items.map(({ locked }, i) => widths[i] + (locked ? LOCK_WIDTH : 0) + FIGURE_GAP);
  const total = steps.reduce((sum, step) => sum + step, -FIGURE_GAP);
  const scale = Math.min(1, textRoom / total);
  let next = -total / 2;
  return items.flatMap(({ label, field, locked }, i) => {
    const start = next;
    next += steps[i];
    const at = (/** @type {number} */ offset) => ({ x: textX + (start + offset) * scale, y });
    const props = { class: ["net-figure", kind], "data-field": field };
    return [
      text(label, at(widths[i] / 2), font, widths[i] * scale, props),
      locked && mark("lock", at(widths[i] + 7), scale),
    ];
  });
}

/** @param {Look} look @returns {["error" | "bottleneck" | "blocked", string][]} */
function findings({ faulty, bottleneck, blocked }) {
  if (faulty) return [["error", "Check this"]];
  /** @type {ReturnType<typeof findings>} */
  const found = bottleneck ? [["bottleneck", "Bottleneck"]] : [];
  return blocked ? [...found, ["blocked", `Blocked ${blocked}`]] : found;
}

/** Where there is room for only one tag, the gate at the outlet still shows blocking.
 * @param {Look} look @param {Frame} frame @param {boolean} brief */
function tags(look, { flat, textX, textRoom, tagY }, brief) {
  const font = brief && !flat ? BRIEF_TAG : FONTS.tag;
  return findings(look)
    .slice(0, brief || flat ? 1 : 2)
    .map(([kind, label], i) => {
      const y = tagY + i * (font.size + 1.5);
      const indent = kind === "blocked" || brief ? 0 : 7;
      const room = textRoom + (flat ? 0 : 8) - 2 * indent;
      const width = Math.min(textWidth(label, font), room);
      return svg(
        "g",
        { class: ["net-tag", kind, kind !== "error" && "net-result"] },
        kind !== "blocked" && !brief && mark(kind, { x: textX - width / 2 - 1, y }),
        text(label, { x: textX + indent, y }, font, room),
      );
    });
}
