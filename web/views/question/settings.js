/** The model, the method, and the settings that are seldom changed. */

import { button, fill, h, uniqueId } from "../../dom.js";
import { DEFAULTS } from "../../state/read.js";
import { store } from "../../state/store.js";
import { disclosure, select } from "../../widgets.js";
import { openDesktopHelp } from "../desktop-help.js";
import { boundInput, group, labelled } from "../fields/input.js";

/** @import { Part } from "../fields/input.js" */

/** Each choice's name, label and explanation. */
const CHOICES = {
  model: [
    ["blocking", "Blocking", "The closest to simulation."],
    ["published", "Published", "Reproduces the paper’s tables."],
    ["gem", "GEM", "The paper’s expansion method in full."],
    ["exact", "Exact (desktop)", "The Markov chain, for small networks."],
  ],
  method: [
    ["auto", "Auto", ""],
    ["powell", "Powell", "The paper’s search, with 20 restarts."],
    ["enumerate", "Enumerate", "Tries every design within the bounds."],
  ],
};

/** @param {"model" | "method"} field @param {string} value */
export function chooseSetting(field, value) {
  store.edit(`Change ${field}`, (draft) => Object.assign(draft, { [field]: value }));
}

/** @param {"model" | "method"} field @param {string} label @returns {Part} */
function choiceRow(field, label) {
  const onchange = () => chooseSetting(field, list.value);
  const list = select(
    CHOICES[field].map(([name, text]) => [name, text]),
    { id: uniqueId(), onchange },
  );
  const hint = h("p", { class: "hint aside" });
  const help = button({
    label: "How to run it on the desktop…",
    kind: "link small",
    onclick: openDesktopHelp,
  });
  return {
    element: h(
      "div",
      { class: "field choice" },
      h("label", { for: list.id }, label),
      list,
      hint,
      help,
    ),
    refresh({ scenario }) {
      list.value = scenario[field] ?? DEFAULTS[field];
      fill(hint, CHOICES[field][list.selectedIndex]?.[2]);
      help.hidden = list.value !== "exact";
    },
  };
}

/**
 * An input for one of the scenario's own fields.
 * @param {"name" | "description" | "time_unit" | "currency" | "seed"} field
 * @param {string} label @param {string} placeholder
 */
export function settingInput(field, label, placeholder) {
  return boundInput({
    label,
    placeholder,
    isText: field !== "seed",
    read: (scenario) => scenario[field],
    write: (draft, value) => Object.assign(draft, { [field]: value }),
    owns: (place) => !place.station && place.field === field,
  });
}

/** @returns {Part[]} */
export function settingsParts() {
  const rows = [
    labelled("Time unit", settingInput("time_unit", "Time unit", "e.g. hour")),
    labelled("Currency", settingInput("currency", "Currency", "e.g. €")),
    labelled("Random seed", settingInput("seed", "Random seed", String(DEFAULTS.seed))),
    labelled("Description", settingInput("description", "Description", "")),
  ];
  const more = disclosure(
    "Units, seed and description",
    rows.map((row) => row.element),
  );
  more.classList.add("choice");
  return [choiceRow("model", "Model"), choiceRow("method", "Method"), group(more, rows)];
}
