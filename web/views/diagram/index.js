/** The diagram at the centre of the page, with its editor and its animation. */

import { h } from "../../dom.js";
import { store } from "../../state/store.js";
import { animationParts } from "../animation/index.js";
import { Commands } from "./editor/commands.js";
import { Handles } from "./editor/handles.js";
import { InPlace } from "./editor/in-place.js";
import { listenToKeys } from "./editor/keys.js";
import { lazyInspector } from "./editor/lazy-inspector.js";
import { hintLine, invitation, statusBadge } from "./editor/notes.js";
import { listenToPointer } from "./editor/pointer.js";
import { toolbar } from "./editor/toolbar.js";
import { Board } from "./render/board.js";
import { pictureOf } from "./render/picture.js";

/** @import { Size } from "./layout/geometry.js" */
/**
 * @typedef {object} Editor
 * @property {Board} board
 * @property {Commands} commands
 * @property {Handles} handles
 * @property {ReturnType<typeof lazyInspector>} inspector
 * @property {InPlace} inPlace
 */

const board = new Board();

/** @param {HTMLElement} element It must be positioned, and have a size of its own. */
export function mountDiagram(element) {
  const stage = h("div", { class: "diagram-stage" });
  const commands = new Commands(board);
  const handles = new Handles(board, commands);
  const inspector = lazyInspector(board, commands, handles, stage);
  const editor = {
    board,
    commands,
    handles,
    inspector,
    inPlace: new InPlace(board, stage),
  };
  const animation = animationParts(board, element);
  listenToPointer(editor);
  listenToKeys(editor);
  stage.append(
    animation.underlay,
    board.surface,
    animation.overlay,
    invitation(editor),
    statusBadge(board),
  );
  element.append(
    h(
      "div",
      { class: "diagram" },
      toolbar(editor, animation.buttons),
      stage,
      hintLine(editor),
      animation.panel,
      commands.announcer,
    ),
  );
  board.start();
}

/**
 * A still picture of the diagram: as it is laid out now, or to suit another space.
 * @param {Size} [area]
 */
export function diagramSvg(area) {
  const layout = area ? board.layOutFor(area) : board.layout;
  return pictureOf(layout, board.facts, store.get().scenario.name, true);
}
