/** A drop-down list whose options follow the scenario. */

import { fill, h } from "../../dom.js";
import { store } from "../../state/store.js";
import { select } from "../../widgets.js";

/** @import { Scenario } from "../../state/types.js" */

/**
 * Create it before the work that reads it, so that its options are current by then. When the
 * chosen option goes, the first takes its place.
 * @param {string} label
 * @param {(scenario: Scenario) => [string, string][]} optionsOf Values and their labels.
 * @param {() => void} onchange
 * @param {string} [initial]
 */
export function liveChoice(label, optionsOf, onchange, initial) {
  const element = select([], { "aria-label": label, onchange });
  const dispose = store.watch(["questionKey"], ({ scenario }) => {
    const chosen = element.options.length > 0 ? element.value : initial;
    const options = optionsOf(scenario).map(([value, text]) =>
      h("option", { value, selected: value === chosen }, text),
    );
    fill(element, options);
  });
  return { element, dispose };
}
