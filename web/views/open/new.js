/** The dialog that starts a network from nothing, or from a line, split or merge. */

import { fill, h, uniqueId } from "../../dom.js";
import { BLANK } from "../../state/opening.js";
import { store } from "../../state/store.js";
import { startingNetwork } from "../../state/templates.js";
import { openDialog } from "../../widgets.js";
import { thumbnail, WORK_IS_KEPT } from "./thumbnail.js";

/** @import { Shape } from "../../state/templates.js" */

const MOST_STATIONS = 200;

/** @type {[Shape | null, string][]} */
const CHOICES = [
  [null, "Blank"],
  ["line", "Line"],
  ["split", "Split"],
  ["merge", "Merge"],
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
  const shapes = h("div", { class: "shapes" });
  /** @param {Shape | null} shape */
  const network = (shape) => (shape ? startingNetwork(shape, size.valueAsNumber) : BLANK);
  /** @param {Shape | null} shape */
  function start(shape) {
    if (shape && !size.reportValidity()) return;
    dialog.close();
    store.open(network(shape), { own: true });
  }
  function draw() {
    if (!size.checkValidity()) return;
    const cards = CHOICES.map(([shape, label]) => {
      const props = { type: "button", class: "card shape row", onclick: () => start(shape) };
      return h("button", props, thumbnail(network(shape)), label);
    });
    fill(shapes, cards);
  }
  size.addEventListener("input", draw);
  draw();
  const dialog = openDialog(
    { title: "New network" },
    h("div", { class: "row" }, h("label", { for: size.id }, "Number of stations"), size),
    shapes,
    h("p", { class: "hint" }, WORK_IS_KEPT),
  );
  size.select();
}
