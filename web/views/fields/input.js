/** Inputs that are tied to one value in the scenario. */

import { assign, h, uniqueId } from "../../dom.js";
import { entered } from "../../state/edits.js";
import { adoptUnit, keepingUnit } from "../../state/quantities.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";

/** @import { Child } from "../../dom.js" */
/** @import { Entered, Place, Scenario, State } from "../../state/types.js" */

/** @typedef {{element: HTMLElement, refresh: (state: State) => void}} Part */
/** @typedef {Part & {input: HTMLElement, error: HTMLElement}} Control */
/** @typedef {Control & {input: HTMLInputElement}} Field */

/**
 * @typedef {object} Binding
 * @property {string} label Its accessible name, and what Undo calls the edit.
 * @property {(scenario: Scenario) => Entered | undefined} read
 * @property {(draft: Scenario, value: Entered | undefined, before: Scenario) => void} write `before`
 *   is the scenario as it was when the input got the focus.
 * @property {(place: Place) => boolean} owns Whether an error at that place is this field's.
 * @property {string | ((scenario: Scenario) => string)} [placeholder]
 * @property {boolean} [isText] Whether it holds words rather than a number.
 * @property {string} [kind] The field's, from the catalog. A time or a rate keeps its unit.
 * @property {(scenario: Scenario) => unknown} [like] A value whose unit an empty input takes.
 * @property {(before: Scenario) => void} [onDone] Called when an edit is finished.
 */

/** An input grows with its text, up to so many characters. */
const LONGEST_SHOWN = 14;

/** Refresh parts now and after each change to what fields show. @param {() => Part[]} parts */
export function keepFresh(parts) {
  return store.watch(["scenario", "error", "conversions", "parameters"], (state) => {
    for (const part of parts()) part.refresh(state);
  });
}

/** Several parts as one. @param {HTMLElement} element @param {Part[]} parts @returns {Part} */
export function group(element, parts) {
  return {
    element,
    refresh(state) {
      for (const part of parts) part.refresh(state);
    },
  };
}

/** @param {{element: HTMLElement}[]} parts */
export const elementsOf = (parts) => parts.map((part) => part.element);

/** @param {Entered | undefined} value */
function textOf(value) {
  const isLong = typeof value === "number" && !Number.isInteger(value);
  return String(isLong ? Number(value.toPrecision(6)) : (value ?? ""));
}

/** An empty line for the errors of `control`, which `showError` fills. @param {HTMLElement} control */
export function errorLine(control) {
  const error = h("p", { id: uniqueId(), class: "field-error", hidden: true });
  control.setAttribute("aria-describedby", error.id);
  return error;
}

/** @param {HTMLElement} control @param {HTMLElement} error @param {string} message */
export function showError(control, error, message) {
  if (error.textContent === message) return;
  error.textContent = message;
  error.hidden = !message;
  assign(control, { "aria-invalid": message ? true : null });
  const fold = message && control.closest("details");
  if (fold) fold.open = true;
}

/** A first unit gives all other numbers theirs, which the user must know. @param {Scenario} before */
export function announceUnit(before) {
  const { time_unit } = store.get().scenario;
  if (time_unit && !before.time_unit)
    toast(`The time unit is now the ${time_unit}, also for every number that has no unit.`);
}

/**
 * An input that edits the scenario at each keystroke. One visit to it is one step of Undo.
 * @param {Binding} binding
 * @returns {Field}
 */
export function boundInput(binding) {
  const { label, read, write, owns, placeholder = "", isText = false, kind, like } = binding;
  const takesUnit = kind === "time" || kind === "rate";
  const { onDone = takesUnit ? announceUnit : undefined } = binding;
  const input = h("input", {
    id: uniqueId(),
    class: ["input", !isText && "numeric"],
    inputmode: isText || takesUnit ? null : "decimal",
    size: 1,
    autocomplete: "off",
    spellcheck: "false",
    "aria-label": label,
    "data-bound": true,
  });
  const error = errorLine(input);
  /** @type {Entered | undefined} */
  let written;
  let before = store.get().scenario;
  /** The scenario that the last keystroke made. @type {Scenario | undefined} */
  let made;
  /** The value whose unit a bare number takes. @type {unknown} */
  let former;
  function begin() {
    before = store.get().scenario;
    const value = read(before);
    former = value && value !== "unlimited" ? value : like?.(before);
  }
  input.addEventListener("focus", begin);
  input.addEventListener("input", () => {
    const typed = isText ? input.value || undefined : entered(input.value);
    const value = takesUnit ? keepingUnit(typed, former) : typed;
    const mutate = (/** @type {Scenario} */ draft) => {
      if (takesUnit) adoptUnit(draft, value, before);
      write(draft, value, before);
      written = read(draft);
    };
    store.edit(`Change ${label}`, mutate, { merge: input.id });
    made = store.get().scenario;
  });
  input.addEventListener("change", () => {
    store.seal();
    onDone?.(before);
    if (takesUnit || onDone) begin();
  });
  input.addEventListener("blur", () => refresh(store.get()));

  /** @param {State} state */
  function refresh({ scenario, error: problem, typed }) {
    const value = read(scenario);
    const isBeingTyped =
      document.activeElement === input && (value === written || scenario === made);
    if (!isBeingTyped && input.value !== textOf(value)) {
      input.value = textOf(value);
      if (document.activeElement === input && (takesUnit || onDone)) begin();
    }
    // It has its final width before it is left, so that nothing moves under a click elsewhere.
    const longer = Math.max(input.value.length, textOf(value).length);
    const length = String(Math.min(longer, LONGEST_SHOWN));
    if (input.style.getPropertyValue("--length") !== length)
      input.style.setProperty("--length", length);
    written = value;
    const hint = typeof placeholder === "string" ? placeholder : placeholder(scenario);
    if (input.placeholder !== hint) input.placeholder = hint;
    showError(
      input,
      error,
      problem && typed === null && owns(problem.place) ? problem.message : "",
    );
  }
  return { element: h("div", { class: "bound" }, input, error), input, error, refresh };
}

/** Plain words with the symbol beside them. @param {string} words @param {string} [symbol] */
export function caption(words, symbol) {
  if (!symbol) return [words];
  const classes = ["symbol", !symbol.includes(" ") && "notation"];
  return [words, h("span", { class: classes }, `, ${symbol}`)];
}

/**
 * A field with its label on the left.
 * @param {Child} label @param {Control} field
 * @param {HTMLElement} [control] What to show in place of the bare input.
 * @returns {Part}
 */
export function labelled(label, { input, error, refresh }, control = input) {
  const element = h(
    "div",
    { class: "field" },
    h("label", { for: input.id }, label),
    control,
    error,
  );
  return { element, refresh };
}
