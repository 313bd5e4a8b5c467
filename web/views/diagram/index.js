/** The diagram at the centre of the page. */

import { h } from "../../dom.js";
import { standaloneSvg } from "../../export/image.js";
import { store } from "../../state/store.js";
import { Board, factsOf } from "./board.js";
import { pictureOf } from "./picture.js";

const board = new Board();

/** @param {HTMLElement} element */
export function mountDiagram(element) {
  element.append(
    h("div", { class: "diagram" }, h("div", { class: "diagram-stage" }, board.surface)),
  );
  board.start();
}

/** The diagram as it is laid out now, as an SVG that needs no style sheet. */
export function diagramSvg() {
  const state = store.get();
  return standaloneSvg(pictureOf(board.layout, factsOf(state), state.scenario.name));
}
