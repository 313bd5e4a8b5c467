/** The question: goal, limits and prices, what-if sliders, model and method. */

import { fill, h } from "../../dom.js";
import { modelOf } from "../../state/read.js";
import { store } from "../../state/store.js";
import { elementsOf, group, keepFresh } from "../fields/input.js";
import { limitsPart } from "../limits/index.js";
import { goalPart } from "./goal.js";
import { pricesPart } from "./prices.js";
import { scopePart } from "./scope.js";
import { settingsParts } from "./settings.js";
import { sliderParts } from "./sliders.js";

/** @import { Part } from "../fields/input.js" */

/** @param {string} kind @param {string | null} title @param {Part[]} parts */
function block(kind, title, parts) {
  return group(
    h("div", { class: ["block stack", kind] }, title && h("h2", {}, title), elementsOf(parts)),
    parts,
  );
}

/** @param {HTMLElement} element */
export function mountQuestion(element) {
  const blocks = [
    block("detail", "Goal", [goalPart(), limitsPart(), pricesPart()]),
    block("detail", "What may change", [scopePart()]),
    block("sliders", "What if…", sliderParts()),
    block("detail", null, settingsParts()),
  ];
  fill(element, elementsOf(blocks));
  keepFresh(() => blocks);
  store.watch(["scenario"], ({ scenario }) => {
    element.classList.toggle("plain", !modelOf(scenario)?.from_paper);
  });
}
