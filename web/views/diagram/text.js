/** Measuring and wrapping text, which SVG does not do by itself. */

/** @typedef {{size: number, weight: number}} Font */

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
const graphemes = new Intl.Segmenter(undefined, { granularity: "grapheme" });
const LONGEST_SHOWN = 120;
let family = "";
let current = "";

/** @param {string} text @param {Font} font */
export function textWidth(text, { size, weight }) {
  family ||= getComputedStyle(document.body).fontFamily;
  const font = `${weight} ${size}px ${family}`;
  if (font !== current) {
    ruler.font = font;
    current = font;
  }
  return ruler.measureText(text).width;
}

/** The longest start of `text` that fits, cut between characters of any script.
 * @param {string} text @param {number} width @param {Font} font */
function fittingStart(text, width, font) {
  let start = "";
  for (const { segment } of graphemes.segment(text)) {
    if (start && textWidth(start + segment, font) > width) break;
    start += segment;
  }
  return start;
}

/** `text` on one line, ending in an ellipsis if it does not fit.
 * @param {string} text @param {number} width @param {Font} font */
export function shorten(text, width, font) {
  if (textWidth(text, font) <= width) return text;
  // Names often differ only in a closing number ("Assembly 11", "Assembly 12"), so keep that.
  const ending = `…${text.match(/\d{1,4}$/)?.[0] ?? ""}`;
  const room = width - textWidth(ending, font);
  return fittingStart(text.slice(0, LONGEST_SHOWN), room, font).trimEnd() + ending;
}

/** `text` on one or two lines, broken at a space or hyphen where there is one.
 * @param {string} text @param {number} width @param {Font} font @param {number} lines */
export function wrap(text, width, font, lines) {
  const plain = text.replace(/[\s\p{Cc}]+/gu, " ").trim();
  if (lines === 1 || textWidth(plain, font) <= width) return [shorten(plain, width, font)];
  const start = fittingStart(plain.slice(0, LONGEST_SHOWN), width, font);
  const afterBreak = Math.max(plain.lastIndexOf(" ", start.length), start.lastIndexOf("-")) + 1;
  const cut = afterBreak > start.length / 3 ? afterBreak : start.length;
  return [plain.slice(0, cut).trimEnd(), shorten(plain.slice(cut), width, font)];
}
