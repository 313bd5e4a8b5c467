/** A station's fields that are not typed: a yes or no, and a choice from a list. */

import { DEFAULTS, FIELDS } from "../../catalog.js";
import { h, uniqueId } from "../../dom.js";
import { setField } from "../../state/edits.js";
import { findStation } from "../../state/read.js";
import { store } from "../../state/store.js";
import { select } from "../../widgets.js";
import { errorLine, showError } from "./input.js";

/** @import { State, Station, StationField } from "../../state/types.js" */
/** @import { Control } from "./input.js" */
/** @import { NameOf } from "./station-inputs.js" */

/**
 * @param {HTMLElement} input @param {NameOf} nameOf @param {StationField} field
 * @param {(value: Station[string]) => void} show
 * @returns {Control}
 */
function control(input, nameOf, field, show) {
  Object.assign(input, { id: uniqueId(), title: FIELDS[field].help });
  input.ariaLabel = FIELDS[field].label;
  const error = errorLine(input);
  /** @param {State} state */
  function refresh({ scenario, error: problem, typed }) {
    show(findStation(scenario, nameOf())?.[field] ?? DEFAULTS[field]);
    const isOwn = typed === null && problem?.place.station === nameOf();
    showError(input, error, isOwn && problem.place.field === field ? problem.message : "");
  }
  return { element: h("div", { class: "bound" }, input, error), input, error, refresh };
}

/** The default is left out of the scenario. @param {string} name @param {StationField} field @param {string | boolean} value */
function choose(name, field, value) {
  store.edit(`Change ${FIELDS[field].label}`, (draft) =>
    setField(draft, name, field, Object.is(value, DEFAULTS[field]) ? undefined : value),
  );
}

/** @param {NameOf} nameOf @param {StationField} field */
export function flagInput(nameOf, field) {
  const box = h("input", { type: "checkbox", class: "flag" });
  box.addEventListener("change", () => choose(nameOf(), field, box.checked));
  return control(box, nameOf, field, (value) => {
    box.checked = value;
  });
}

/** Open the dialog for measured times. @param {string} name @param {{keeps?: boolean}} [options] */
export async function askForTimes(name, options) {
  (await import("./samples.js")).openSamplesDialog(name, options);
}

/** "Measured" needs the times, so it asks for them. @param {NameOf} nameOf @param {StationField} field */
export function choiceInput(nameOf, field) {
  const { choices } = FIELDS[field];
  const list = select(
    choices.map((choice) => [choice, choice[0].toUpperCase() + choice.slice(1)]),
    {},
  );
  const made = control(list, nameOf, field, (value) => {
    list.value = value;
  });
  list.addEventListener("change", () => {
    if (list.value !== "measured") return choose(nameOf(), field, list.value);
    made.refresh(store.get());
    askForTimes(nameOf(), { keeps: true });
  });
  return made;
}
