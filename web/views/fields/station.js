/** Everything about one station, as a form with the rarer fields folded away. */

import { ALTERNATIVES, FIELDS } from "../../catalog.js";
import { button, h } from "../../dom.js";
import { setField } from "../../state/edits.js";
import { findStation } from "../../state/read.js";
import { store } from "../../state/store.js";
import { quantityOf } from "../../units.js";
import { disclosure } from "../../widgets.js";
import { buffersHint, fieldCaption, unitNote } from "./captions.js";
import { elementsOf, group, keepFresh, labelled } from "./input.js";
import { askForTimes } from "./pickers.js";
import { BUFFERS_MEANING, GROUPS, isUsed, LIMITS, MORE, plainFields } from "./quantity-fields.js";
import { routesEditor } from "./routes.js";
import {
  amountStepper,
  nameInput,
  stationControl,
  stationInput,
  waySelect,
} from "./station-inputs.js";

/** @import { Entered, Resource, StationField } from "../../state/types.js" */
/** @import { Part } from "./input.js" */
/** @import { NameOf } from "./station-inputs.js" */

/** A line under a group's fields, where one helps. @type {Record<string, string>} */
const HINTS = { Breakdowns: "Both are means: MTBF and MTTR." };

/** A line under a field whose label does not say enough. @type {Record<string, string>} */
const FIELD_HINTS = {
  scrap: "The share thrown away here: 0.05 or 5%.",
  patience: "The mean wait before a job gives up.",
  assembly: "One part from each incoming route.",
  arrival_scv: "0 is paced, 1 random, more is bursty.",
};

/** @param {NameOf} nameOf @param {StationField} field */
function plainRow(nameOf, field) {
  const label = [fieldCaption(field), unitNote(() => field, nameOf)];
  const row = labelled(elementsOf(label), stationControl(nameOf, field));
  row.element.classList.toggle("wide", FIELDS[field].kind === "choice");
  if (field in FIELD_HINTS) row.element.append(h("p", { class: "hint" }, FIELD_HINTS[field]));
  return group(row.element, [row, ...label]);
}

/** @param {NameOf} nameOf @param {Resource} resource */
function amountRow(nameOf, resource) {
  const field = amountStepper(nameOf, resource);
  const label = fieldCaption(resource);
  const row = labelled(label.element, field, field.element);
  row.element.classList.add("amount");
  return group(row.element, [row, label]);
}

/** A value that can be given in several ways. @param {NameOf} nameOf @param {StationField[]} ways @returns {Part} */
function wayRow(nameOf, ways) {
  const station = findStation(store.get().scenario, nameOf());
  let given = ways.find((way) => station?.[way] !== undefined) ?? ways[0];
  let field = stationInput(nameOf, given);
  const choice = waySelect(ways, given, (way) => {
    const { input, error } = field;
    given = way;
    field = stationInput(nameOf, way, true);
    input.replaceWith(field.input);
    error.replaceWith(field.error);
    refresh(store.get());
  });
  const unit = unitNote(() => given, nameOf);
  /** @type {Part["refresh"]} */
  function refresh(state) {
    field.refresh(state);
    unit.refresh(state);
  }
  const label = h("div", { class: "way-label" }, choice, unit.element);
  return { element: h("div", { class: "field" }, label, field.input, field.error), refresh };
}

/** Unticking it brings back the last number. @param {NameOf} nameOf @param {StationField} field @param {string} words @returns {Part} */
function unlimitedRow(nameOf, field, words) {
  const box = h("input", { type: "checkbox" });
  /** @type {Entered | undefined} */
  let last;
  box.addEventListener("change", () => {
    const value = box.checked ? "unlimited" : last;
    store.edit(`Change ${FIELDS[field].label}`, (draft) => setField(draft, nameOf(), field, value));
  });
  return {
    element: h("label", { class: "row check hint" }, box, words),
    refresh({ scenario }) {
      const value = findStation(scenario, nameOf())?.[field];
      box.checked = value === "unlimited";
      if (typeof value !== "string" || quantityOf(value)) last = value;
    },
  };
}

/** It starts open where the station uses one of its fields. @param {NameOf} nameOf @param {Part[]} rows */
function moreFold(nameOf, rows) {
  const fold = folded("Scrap, assembly and more", [
    ...rows,
    unlimitedRow(nameOf, "buffers", "Unlimited buffers: never full"),
    unlimitedRow(nameOf, "servers", "Unlimited servers: a conveyor"),
  ]);
  const station = findStation(store.get().scenario, nameOf());
  fold.element.toggleAttribute("open", isUsed(station ? [station] : [], MORE));
  return fold;
}

/** It shows once the station has a limit, and then stays. @param {NameOf} nameOf @param {Part[]} rows @returns {Part} */
function limitsFold(nameOf, rows) {
  const { element, refresh } = folded(LIMITS, rows);
  element.hidden = true;
  return {
    element,
    refresh(state) {
      const station = findStation(state.scenario, nameOf());
      element.hidden &&= !(station && isUsed([station], LIMITS));
      refresh(state);
    },
  };
}

/** @param {string} title @param {Part[]} parts @param {string} [hint] */
function folded(title, parts, hint) {
  return group(
    disclosure(title, elementsOf(parts), hint && h("p", { class: "hint" }, hint)),
    parts,
  );
}

/** @param {string} name @returns {{element: HTMLElement, dispose: () => void}} */
export function stationForm(name) {
  // A rename keeps the station's place in the list, so the form follows it by that.
  const indexOf = () => store.get().scenario.stations.findIndex((each) => each.name === name);
  let index = indexOf();
  const nameOf = () => {
    if (indexOf() >= 0) index = indexOf();
    return store.get().scenario.stations[index]?.name ?? name;
  };
  const rows = (/** @type {string} */ heading) =>
    plainFields(heading).map((each) => plainRow(nameOf, each));
  const title = nameInput(nameOf);
  title.input.classList.add("station-title");
  const measured = button({
    label: "Paste measured times…",
    kind: "link small",
    onclick: () => askForTimes(nameOf()),
  });
  const main = [
    title,
    amountRow(nameOf, "servers"),
    amountRow(nameOf, "buffers"),
    buffersHint(BUFFERS_MEANING),
    ...ALTERNATIVES.map((ways) => wayRow(nameOf, ways)),
    group(measured, []),
    plainRow(nameOf, "arrival_rate"),
    unlimitedRow(nameOf, "arrival_rate", "Unlimited arrivals: never starved"),
    ...rows(GROUPS[0]),
  ];
  const folds = [
    folded("Routes", [routesEditor(nameOf)], "Jobs that take no route leave the network."),
    ...GROUPS.slice(1).map((heading) => {
      const special = { [MORE]: moreFold, [LIMITS]: limitsFold }[heading];
      return special?.(nameOf, rows(heading)) ?? folded(heading, rows(heading), HINTS[heading]);
    }),
  ];
  const element = h(
    "div",
    { class: "station-form stack" },
    elementsOf(main),
    h("div", { class: "folds" }, elementsOf(folds)),
  );
  return { element, dispose: keepFresh(() => [...main, ...folds]) };
}
