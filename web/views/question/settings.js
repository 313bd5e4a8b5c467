/** The model, the method, and the settings that are seldom changed. */

import { DEFAULTS, METHODS, MODELS, PARAMETERS, SCENARIO_FIELDS } from "../../catalog.js";
import { button, fill, h, uniqueId } from "../../dom.js";
import { store } from "../../state/store.js";
import { disclosure, select } from "../../widgets.js";
import { openDesktopHelp } from "../desktop-help.js";
import { boundInput, elementsOf, group, labelled } from "../fields/input.js";
import { unitRows } from "../fields/time-unit.js";

/** @import { Part } from "../fields/input.js" */

const CHOICES = { model: MODELS, method: METHODS };

/** @param {"model" | "method"} field @param {string} value */
export function chooseSetting(field, value) {
  store.edit(`Change ${field}`, (draft) => Object.assign(draft, { [field]: value }));
}

/** @param {"model" | "method"} field @param {string} label @returns {Part} */
function choiceRow(field, label) {
  const onchange = () => chooseSetting(field, list.value);
  const list = select(
    CHOICES[field].map(({ name, label, desktop_only }) => [
      name,
      desktop_only ? `${label} (desktop)` : label,
    ]),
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
      const chosen = CHOICES[field][list.selectedIndex];
      fill(hint, chosen?.summary);
      help.hidden = !chosen?.desktop_only;
    },
  };
}

/**
 * An input for one of the scenario's own fields.
 * @param {"name" | "description" | "currency" | "seed" | "conwip" | `${"job" | "server" | "place"}_name`} field
 * @param {string} label @param {string} placeholder
 */
export function settingInput(field, label, placeholder) {
  return boundInput({
    label,
    placeholder,
    isText: field !== "seed" && field !== "conwip",
    read: (scenario) => scenario[field],
    write: (draft, value) => Object.assign(draft, { [field]: value }),
    owns: (place) => !place.station && place.field === field,
  });
}

/** It follows the folded settings, and stays in view while it is used. @returns {Part} */
function capRow() {
  const { label, summary } = PARAMETERS.conwip;
  const { element, refresh } = labelled(label, settingInput("conwip", label, "any"));
  element.classList.add("cap");
  element.append(h("p", { class: "hint aside" }, `CONWIP. ${summary}`));
  return {
    element,
    refresh(state) {
      element.classList.toggle("used", state.scenario.conwip !== undefined);
      refresh(state);
    },
  };
}

/** What the user calls a job, a server and a waiting place. @returns {Part} */
function wordsPart() {
  const examples = /** @type {const} */ ([
    ["job_name", "e.g. patient"],
    ["server_name", "e.g. bed"],
    ["place_name", "e.g. chair"],
  ]);
  const rows = examples.map(([field, example]) => {
    const { label } = SCENARIO_FIELDS[field];
    return labelled(label, settingInput(field, label, example));
  });
  const hint = h("p", { class: "hint" }, "For an odd plural, write person/people.");
  const fold = disclosure("Your own words", elementsOf(rows), hint);
  fold.classList.add("own-words");
  return group(fold, rows);
}

/** @returns {Part[]} */
export function settingsParts() {
  const rows = [
    ...unitRows(),
    labelled("Currency", settingInput("currency", "Currency", "e.g. €")),
    labelled("Random seed", settingInput("seed", "Random seed", String(DEFAULTS.seed))),
    labelled("Description", settingInput("description", "Description", "")),
  ];
  const more = disclosure("Units, seed, pallets and more", elementsOf(rows));
  more.classList.add("choice");
  return [
    choiceRow("model", "Model"),
    choiceRow("method", "Method"),
    wordsPart(),
    group(more, rows),
    capRow(),
  ];
}
