/** The dialog that starts a network from nothing, or from a line, split or merge. */

import { h, svg, uniqueId } from "../../dom.js";
import { BLANK } from "../../state/opening.js";
import { store } from "../../state/store.js";
import { startingNetwork } from "../../state/templates.js";
import { openDialog } from "../../widgets.js";

/** @import { Shape } from "../../state/templates.js" */

const MOST_STATIONS = 200;

/** Each choice with its picture: the dots' centres, and the path that joins them. @type {[Shape | null, string, number[][], string][]} */
const CHOICES = [
  [null, "Blank", [], "M40 14v20M30 24h20"],
  [
    "line",
    "Line",
    [
      [12, 24],
      [40, 24],
      [68, 24],
    ],
    "M12 24h56",
  ],
  [
    "split",
    "Split",
    [
      [20, 24],
      [60, 10],
      [60, 38],
    ],
    "M60 10L20 24l40 14",
  ],
  [
    "merge",
    "Merge",
    [
      [20, 10],
      [20, 38],
      [60, 24],
    ],
    "M20 10l40 14L20 38",
  ],
];

export function openNewDialog() {
  const size = h("input", {
    id: uniqueId(),
    class: "input numeric",
    type: "number",
    required: true,
    min: 1,
    max: MOST_STATIONS,
    value: 5,
  });
  const start = (/** @type {Shape | null} */ shape) => {
    if (shape && !size.reportValidity()) return;
    dialog.close();
    store.open(shape ? startingNetwork(shape, size.valueAsNumber) : BLANK, { own: true });
  };
  const cards = CHOICES.map(([shape, label, dots, d]) =>
    h(
      "button",
      { type: "button", class: "card shape", onclick: () => start(shape) },
      svg(
        "svg",
        { viewBox: "0 0 80 48", "aria-hidden": true },
        svg("path", { d }),
        dots.map(([cx, cy]) => svg("circle", { cx, cy, r: 7 })),
      ),
      label,
    ),
  );
  const dialog = openDialog(
    { title: "New network" },
    h("div", { class: "row" }, h("label", { for: size.id }, "Number of stations"), size),
    h("div", { class: "shapes" }, cards),
    h("p", { class: "hint" }, "Your edits so far stay under Open, My work."),
  );
  size.select();
}
