/** Editing a name, a rate or a probability where it stands in the drawing. */

import { h } from "../../dom.js";
import { rename, toast } from "../../state/actions.js";
import { setProbability } from "../../state/edits.js";
import { DEFAULTS, findRoute } from "../../state/read.js";
import { store } from "../../state/store.js";
import { boundInput, caption, errorLine, keepFresh } from "../fields/input.js";
import { BUFFERS_MEANING, LABELS } from "../fields/quantities.js";
import { stationInput } from "../fields/station-inputs.js";

/** @import { Child } from "../../dom.js" */
/** @import { StationField } from "../../state/types.js" */
/** @import { Field } from "../fields/input.js" */
/** @import { Board } from "./board.js" */

const EDGE = 6;

/** @param {string} from @param {string} to */
export function probabilityInput(from, to) {
  return boundInput({
    label: `Probability from ${from} to ${to}`,
    read: (scenario) => findRoute(scenario, from, to)?.probability ?? DEFAULTS.probability,
    write: (draft, value) => setProbability(draft, from, to, value),
    owns: ({ route, station, field }) =>
      route ? route[0] === from && route[1] === to : station === from && field === "probability",
  });
}

export class InPlace {
  /** @param {Board} board @param {HTMLElement} stage The element that holds the drawing. */
  constructor(board, stage) {
    this.board = board;
    this.stage = stage;
  }

  /** @param {number} index */
  editName(index) {
    const over = this.board.scene.station(index)?.querySelector(".net-name");
    const name = this.board.nameAt(index);
    const input = h("input", {
      class: "input",
      autocomplete: "off",
      "aria-label": "Name",
      value: name,
    });
    input.addEventListener("change", async () => {
      const refusal = await rename(name, input.value);
      if (refusal) toast(refusal.message, { tone: "error" });
    });
    const field = { element: input, input, error: errorLine(input), refresh() {} };
    if (over) this.#open(field, over, index, "Name");
  }

  /** @param {number} index @param {StationField} field @param {Element} over */
  editField(index, field, over) {
    const name = this.board.nameAt(index);
    const label = field === "buffers" ? BUFFERS_MEANING : caption(...LABELS[field]);
    this.#open(
      stationInput(() => name, field),
      over,
      index,
      label,
    );
  }

  /** @param {string} from @param {string} to @param {Element} over */
  editProbability(from, to, over) {
    this.#open(probabilityInput(from, to), over, this.board.indexOf(from), "Probability");
  }

  /**
   * Enter, or a click elsewhere, keeps what was typed; Escape takes it back.
   * @param {Field} field @param {Element} over @param {number} owner @param {Child} label
   */
  #open(field, over, owner, label) {
    const { input, error } = field;
    const box = h(
      "div",
      { class: "diagram-in-place floating" },
      input,
      h("p", { class: "hint" }, label),
      error,
    );
    const before = store.get().scenario;
    const dispose = keepFresh(() => [field]);
    const initial = input.value;
    input.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "Escape", "Tab"].includes(event.key)) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.key === "Escape") {
        if (store.get().scenario !== before) store.undo();
        input.value = initial;
      }
      this.board.focus(owner);
    });
    input.addEventListener("blur", () => {
      dispose();
      box.remove();
    });
    const place = over.getBoundingClientRect();
    this.stage.append(box);
    this.#centre(box, input, place);
    input.focus({ preventScroll: true });
    input.select();
  }

  /** Put the input over `place`, as far as the stage allows.
   * @param {HTMLElement} box @param {HTMLElement} input @param {DOMRect} place */
  #centre(box, input, place) {
    const stage = this.stage.getBoundingClientRect();
    const left = place.left + (place.width - box.offsetWidth) / 2 - stage.left;
    const top = place.top + (place.height - input.offsetHeight) / 2 - input.offsetTop - stage.top;
    const within = (/** @type {number} */ value, /** @type {number} */ room) =>
      `${Math.max(EDGE, Math.min(value, room - EDGE))}px`;
    box.style.left = within(left, stage.width - box.offsetWidth);
    box.style.top = within(top, stage.height - box.offsetHeight);
  }
}
