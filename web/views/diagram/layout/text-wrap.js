/** Measuring and wrapping text, which SVG does not do by itself. */

/** @typedef {{size: number, weight: number}} Font */

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
/** A flag, or a character with its accents and all that is joined to it. Firefox 115 has no `Intl.Segmenter`. */
const GRAPHEME = /\p{RI}{2}|.[\p{M}\p{EMod}]*(?:\u200d.[\p{M}\p{EMod}]*)*/gsu;
const LONGEST_SHOWN = 60;
const MOST_REMEMBERED = 20_000;
/** @type {Map<string, any>} */
const remembered = new Map();
let family = "";

/** Every edit lays the same names out again, and measuring is most of that work.
 * @template T @param {string} key @param {() => T} measure @returns {T} */
function remember(key, measure) {
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, measure());
  return remembered.get(key);
}

/** @param {string} text @param {Font} font */
export function textWidth(text, { size, weight }) {
  return remember(`${weight} ${size} ${text}`, () => {
    family ||= getComputedStyle(document.body).fontFamily;
    ruler.font = `${weight} ${size}px ${family}`;
    return ruler.measureText(text).width;
  });
}

/** The longest start of `text` that fits, cut between characters of any script.
 * @param {string} text @param {number} width @param {Font} font */
function fittingStart(text, width, font) {
  const ends = [...text.matchAll(GRAPHEME)].map((match) => match.index + match[0].length);
  let [fits, tooLong] = [0, ends.length];
  while (tooLong - fits > 1) {
    const middle = (fits + tooLong) >> 1;
    if (textWidth(text.slice(0, ends[middle]), font) > width) tooLong = middle;
    else fits = middle;
  }
  return text.slice(0, ends[fits]);
}

/** `text` on one line, ending in an ellipsis if it does not fit.
 * @param {string} text @param {number} width @param {Font} font */
function shorten(text, width, font) {
  if (textWidth(text, font) <= width) return text;
  // Names often differ only in a closing number ("Assembly 11", "Assembly 12"), so keep that.
  const ending = `…${text.match(/\d{1,4}$/)?.[0] ?? ""}`;
  const room = width - textWidth(ending, font);
  return fittingStart(text.slice(0, LONGEST_SHOWN), room, font).trimEnd() + ending;
}

/** `text` on at most so many lines, broken at a space or hyphen where there is one.
 * @param {string} text @param {number} width @param {Font} font @param {number} lines */
export function wrap(text, width, font, lines) {
  const key = `lines ${lines} ${width} ${font.weight} ${font.size} ${text}`;
  return remember(key, () => broken(oneLine(text), width, font, lines));
}

/** @param {string} text */
export function oneLine(text) {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** @param {string} text @param {number} width @param {Font} font @param {number} lines
 * @returns {string[]} */
function broken(text, width, font, lines) {
  if (lines === 1 || textWidth(text, font) <= width) return [shorten(text, width, font)];
  const start = fittingStart(text.slice(0, LONGEST_SHOWN), width, font);
  const afterBreak = Math.max(text.lastIndexOf(" ", start.length), start.lastIndexOf("-")) + 1;
  const cut = afterBreak > start.length / 3 ? afterBreak : start.length;
  return [text.slice(0, cut).trimEnd(), ...broken(text.slice(cut), width, font, lines - 1)];
}
