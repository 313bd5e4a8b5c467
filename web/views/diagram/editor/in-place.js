/** Editing a name, an amount, a rate or a probability where it stands in the drawing. */

import { h } from "../../../dom.js";
import { rename } from "../../../state/actions.js";
import { store } from "../../../state/store.js";
import { toast } from "../../../toast.js";
import { errorLine, keepFresh, showError } from "../../fields/input.js";
import { BUFFERS_MEANING, captionOf } from "../../fields/quantity-fields.js";
import { probabilityInput } from "../../fields/routes.js";
import { amountStepper, stationInput } from "../../fields/station-inputs.js";

/** @import { Child } from "../../../dom.js" */
/** @import { StationField } from "../../../state/types.js" */
/** @import { Field } from "../../fields/input.js" */
/** @import { Board } from "../render/board.js" */
/**
 * @typedef {object} Entry What the box holds.
 * @property {Field} field Its element is the row that is laid over the drawing.
 * @property {Child} label
 * @property {() => Promise<string>} [commit] Takes the text, or resolves to the reason why not.
 */

const EDGE = 6;

export class InPlace {
  #close = () => {};

  /** @param {Board} board @param {HTMLElement} stage It holds the drawing. */
  constructor(board, stage) {
    this.board = board;
    this.stage = stage;
    // A press on the drawing may start a pan, which keeps the focus where it is.
    board.surface.addEventListener("pointerdown", () => this.#close());
    board.surface.addEventListener("wheel", () => this.#close(), { passive: true });
    store.watch(["origin"], () => this.#close());
  }

  /** @param {number} index */
  editName(index) {
    const over = this.board.scene.station(index)?.querySelector(".net-name");
    const name = this.board.nameAt(index);
    const props = { class: "input", autocomplete: "off", "aria-label": "Name", value: name };
    const input = h("input", props);
    const field = { element: input, input, error: errorLine(input), refresh() {} };
    // An input drops line breaks, which an untouched name must keep.
    const untouched = input.value;
    const commit = async () =>
      input.value === untouched ? "" : ((await rename(name, input.value))?.message ?? "");
    if (over) this.#open({ field, label: "Name", commit }, over, index);
  }

  /** @param {number} index @param {StationField} name @param {Element} over */
  editField(index, name, over) {
    const station = this.board.nameAt(index);
    const nameOf = () => station;
    const isAmount = name === "servers" || name === "buffers";
    const field = isAmount ? amountStepper(nameOf, name) : bare(stationInput(nameOf, name));
    const label = name === "buffers" ? BUFFERS_MEANING : captionOf(name);
    this.#open({ field, label }, over, index);
  }

  /** @param {string} from @param {string} to @param {Element} over */
  editProbability(from, to, over) {
    const entry = { field: bare(probabilityInput(from, to)), label: "Probability" };
    this.#open(entry, over, this.board.indexOf(from));
  }

  /**
   * Enter, or a click elsewhere, keeps what was typed; Escape takes it back.
   * @param {Entry} entry @param {Element} over @param {number} owner
   */
  #open({ field, label, commit }, over, owner) {
    this.#close();
    const { input, error } = field;
    const hint = h("p", { class: "hint" }, label);
    const box = h("div", { class: "diagram-in-place floating" }, field.element, hint, error);
    const dispose = keepFresh(() => [field]);
    const { origin } = store.get();
    const takeBack = followTyping(input);
    const place = over.getBoundingClientRect();
    const growing = new ResizeObserver(() => this.#position(box, input, place));
    let pending = commit;
    this.#close = () => {
      this.#close = () => {};
      dispose();
      growing.disconnect();
      store.seal();
      box.remove();
      if (store.get().origin === origin)
        pending?.().then((why) => why && toast(why, { tone: "error" }));
    };
    box.addEventListener("keydown", async (event) => {
      const accepts = event.target === input && event.key === "Enter";
      if (event.isComposing || !(accepts || event.key === "Escape")) return;
      event.preventDefault();
      event.stopPropagation();
      const refusal = accepts ? await commit?.() : takeBack();
      if (refusal) return showError(input, error, refusal);
      pending = undefined;
      this.board.focus(owner);
    });
    box.addEventListener("focusout", ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && box.contains(relatedTarget))) this.#close();
    });
    // Not every browser gives a button the focus when it is pressed.
    box.addEventListener("mousedown", (event) => event.target !== input && event.preventDefault());
    this.stage.append(box);
    growing.observe(box);
    this.#position(box, input, place);
    input.focus({ preventScroll: true });
    input.select();
  }

  /** Put the input over `place`, as far as the stage allows.
   * @param {HTMLElement} box @param {HTMLElement} input @param {DOMRect} place */
  #position(box, input, place) {
    const stage = this.stage.getBoundingClientRect();
    const left = place.left + (place.width - input.offsetWidth) / 2 - input.offsetLeft - stage.left;
    const top = place.top + (place.height - input.offsetHeight) / 2 - input.offsetTop - stage.top;
    const within = (/** @type {number} */ value, /** @type {number} */ room) =>
      `${Math.max(EDGE, Math.min(value, room - EDGE))}px`;
    box.style.left = within(left, stage.width - box.offsetWidth);
    box.style.top = within(top, stage.height - box.offsetHeight);
  }
}

/** @param {Field} field @returns {Field} */
function bare(field) {
  return { ...field, element: field.input };
}

/** An input's keystrokes are one step of Undo, which the result takes back while it is the last.
 * @param {HTMLInputElement} input */
function followTyping(input) {
  let [before, typed] = [store.get().scenario, store.get().scenario];
  input.addEventListener("beforeinput", () => {
    if (store.get().scenario !== typed) before = store.get().scenario;
  });
  input.addEventListener("input", () => {
    typed = store.get().scenario;
  });
  return () => {
    if (typed !== before && store.get().scenario === typed) store.undo();
  };
}
