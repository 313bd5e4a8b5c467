/** Turns a chart's description into one SVG: title, legend and plots. */

import { svg } from "../../dom.js";

/** @import { Chart, Key, Pane, Plot, Size } from "./types.js" */
/** @typedef {{x: number, y: number, datum: any, along?: "x" | "y"}} Spot In the SVG's units. */

const FONT_SIZE = 11;
const LINE = 20;
const SIDE_BY_SIDE_WIDTH = 270;
const STACKED_HEIGHT = 190;
const LEAST_HEIGHT = 140;

export const HATCH = "url(#chart-hatch)";

const ruler = new OffscreenCanvas(1, 1).getContext("2d");

/** The width of a chart's label. @param {string} text */
export function textWidth(text) {
  if (!ruler) return text.length * FONT_SIZE * 0.6;
  ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** One line of at most `width`, cut in the middle: names often differ only at the end. @param {string} text @param {number} width */
export function shorten(text, width) {
  const letters = [...text.replace(/\s+/g, " ")];
  const share = width / textWidth(letters.join(""));
  if (share >= 1) return letters.join("");
  const kept = Math.max(Math.floor(letters.length * share) - 2, 2);
  const tail = Math.ceil(kept / 3);
  return [...letters.slice(0, kept - tail), "…", ...letters.slice(-tail)].join("");
}

/**
 * @param {Plot} Plot @param {Chart} chart @param {Size} size The height may be exceeded.
 * @param {string} [title]
 */
export function drawChart(Plot, { legend, panes }, { width, height }, title) {
  const heading = title ? svg("text", { x: 8, y: 18, class: "chart-title" }, title) : null;
  const { keys, bottom: top } = drawLegend(legend, width, title ? 28 : 0);
  const stacked = width < panes.length * SIDE_BY_SIDE_WIDTH && panes.length > 1;
  const size = stacked
    ? { width, height: STACKED_HEIGHT }
    : {
        width: Math.floor(width / panes.length),
        height: Math.max(height - top, LEAST_HEIGHT),
      };
  const drawn = panes.map((pane, index) =>
    stacked
      ? drawPane(Plot, pane(Plot, size), size, 0, top + index * size.height)
      : drawPane(Plot, pane(Plot, size), size, index * size.width, top),
  );
  const fullHeight = Math.max(...drawn.map(({ bottom }) => bottom));
  const picture = svg(
    "svg",
    {
      class: "chart",
      viewBox: `0 0 ${width} ${fullHeight}`,
      width,
      height: fullHeight,
    },
    hatchPattern(),
    heading,
    keys,
    drawn.map(({ group }) => group),
  );
  return { picture, spots: drawn.flatMap(({ spots }) => spots) };
}

/** @param {Plot} Plot @param {Pane} pane @param {Size} size @param {number} left @param {number} top */
function drawPane(Plot, { options, spots, along }, size, left, top) {
  const plot = Plot.plot({
    marginTop: 22,
    marginRight: 18,
    marginBottom: 36,
    marginLeft: 52,
    ...size,
    ...options,
    x: { labelArrow: "none", labelAnchor: "center", ...options.x },
    y: { labelArrow: "none", ...options.y },
  });
  // The page's security policy forbids Plot's <style>; styles/explore.css stands in for it.
  plot.querySelector("style")?.remove();
  for (const mark of plot.querySelectorAll("[aria-label]")) {
    mark.setAttribute("data-mark", mark.getAttribute("aria-label") ?? "");
    mark.removeAttribute("aria-label");
  }
  /** @param {"x" | "y"} axis @param {any} value */
  const locate = (axis, value) => {
    const scale = plot.scale(axis);
    return scale?.apply(value) + (scale?.bandwidth ?? 0) / 2;
  };
  return {
    group: svg(
      "g",
      {
        transform: `translate(${left},${top})`,
        fill: "currentColor",
        "text-anchor": "middle",
      },
      [...plot.children],
    ),
    bottom: top + (options.height ?? size.height),
    spots: spots.map(({ x, y, datum }) => ({
      x: left + locate("x", x),
      y: top + locate("y", y),
      datum,
      along,
    })),
  };
}

/** @param {Key[]} legend @param {number} width @param {number} top */
function drawLegend(legend, width, top) {
  let [x, y] = [8, top];
  const keys = legend.map((key) => {
    const length = 20 + textWidth(key.label);
    if (x > 8 && x + length > width) [x, y] = [8, y + LINE];
    const transform = `translate(${x},${y + LINE / 2})`;
    x += length + 16;
    return svg(
      "g",
      { transform, fill: "currentColor" },
      swatch(key),
      svg("text", { x: 20, dy: "0.35em" }, key.label),
    );
  });
  return { keys, bottom: legend.length ? y + LINE : top };
}

/** @param {Key} key */
function swatch({ shape, color }) {
  const outline = { fill: "none", stroke: color, "stroke-width": 1.8 };
  const block = { x: 1, y: -5, width: 14, height: 10, rx: 2 };
  const shapes = {
    dot: () => svg("circle", { cx: 8, r: 4, fill: color }),
    ring: () => svg("circle", { cx: 8, r: 5, ...outline }),
    square: () => svg("path", { d: "M4-4h8v8H4z", fill: color }),
    diamond: () => svg("path", { d: "M8-7l4 7-4 7-4-7z", ...outline }),
    block: () => svg("rect", { ...block, fill: color }),
    hatch: () => svg("rect", { ...block, fill: HATCH }),
    frame: () => svg("rect", { ...block, ...outline }),
    dash: () => svg("path", { d: "M0 0h16", ...outline, "stroke-dasharray": "4 2" }),
  };
  return shapes[shape]();
}

/** Stripes, so that blocked time does not rely on its colour. */
function hatchPattern() {
  return svg(
    "defs",
    {},
    svg(
      "pattern",
      {
        id: "chart-hatch",
        width: 5,
        height: 5,
        patternUnits: "userSpaceOnUse",
        patternTransform: "rotate(45)",
      },
      svg("rect", { width: 5, height: 5, fill: "var(--blocked)" }),
      svg("rect", { width: 1.2, height: 5, fill: "var(--surface)" }),
    ),
  );
}
