/** A chart's legend. Each key differs in shape as well as in colour. */

import { svg } from "../../dom.js";
import { textWidth } from "./label-width.js";

/** @import { Key } from "./content.js" */

export const HATCH = "url(#chart-hatch)";

const LINE = 20;
const SWATCH = 20;
const GAP = 16;

/** The width of the keys on one line. @param {Key[]} legend */
export function legendWidth(legend) {
  return legend.reduce((width, { label }) => width + SWATCH + textWidth(label) + GAP, 0);
}

/** @param {Key[]} legend @param {{left: number, top: number, right: number}} room */
export function drawLegend(legend, { left, top, right }) {
  let [x, y] = [left, top];
  const keys = legend.map((key) => {
    const length = SWATCH + textWidth(key.label);
    if (x > left && x + length > right) [x, y] = [left, y + LINE];
    const transform = `translate(${x},${y + LINE / 2})`;
    x += length + GAP;
    return svg(
      "g",
      { transform, fill: "currentColor", "data-mark": "key" },
      swatch(key),
      svg("text", { x: SWATCH, dy: "0.35em" }, key.label),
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
export function hatchPattern() {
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
