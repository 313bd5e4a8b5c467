/** A labelled input for a field of the objective, in the user's words. */

import { DEFAULTS, OBJECTIVE_FIELDS } from "../../catalog.js";
import { fill, h } from "../../dom.js";
import { boundInput, caption, labelled } from "../fields/input.js";

/** @import { Entered, Scenario } from "../../state/types.js" */
/** @import { Field } from "../fields/input.js" */
/**
 * @typedef {object} Options
 * @property {(scenario: Scenario) => string} words The label.
 * @property {(scenario: Scenario) => Entered | undefined} [read]
 * @property {Entered} [whenEmpty] What an emptied input stores.
 * @property {string} [placeholder]
 */

/** @param {string} field @param {Options} options @returns {Field} */
export function objectiveRow(field, { words, read, whenEmpty = "", placeholder }) {
  const { label, symbol, kind } = OBJECTIVE_FIELDS[field];
  const bound = boundInput({
    label,
    kind,
    placeholder,
    read: read ?? (({ objective }) => objective[field] ?? DEFAULTS[field]),
    write(draft, value) {
      draft.objective[field] = value ?? whenEmpty;
    },
    owns: (place) => !place.station && place.field === field,
  });
  const name = h("span");
  return {
    ...bound,
    element: labelled(name, bound).element,
    refresh(state) {
      fill(name, caption(words(state.scenario), symbol));
      bound.input.setAttribute("aria-label", words(state.scenario));
      bound.refresh(state);
    },
  };
}
