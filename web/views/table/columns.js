/** The station table's columns, in groups that are shown one at a time. */

import { ALTERNATIVES, FIELDS } from "../../catalog.js";
import { h } from "../../dom.js";
import { fieldCaption, unitNote } from "../fields/captions.js";
import { elementsOf, group } from "../fields/input.js";
import { GROUPS, plainFields } from "../fields/quantity-fields.js";
import { routesEditor } from "../fields/routes.js";
import { lockButton, stationControl, stationInput, waySelect } from "../fields/station-inputs.js";

/** @import { Resource, Scenario, StationField } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */
/** @import { NameOf } from "../fields/station-inputs.js" */

/** @typedef {{head: Part, kind: string, field?: StationField, cell: (nameOf: NameOf) => Part & {error?: HTMLElement}}} Column */

/** A column's name, over the unit of its bare numbers. @param {StationField} field */
function heading(field, name = fieldCaption(field)) {
  const parts = [name, unitNote(() => field)];
  return group(h("div", {}, elementsOf(parts)), parts);
}

/** @param {StationField} field @returns {Column} */
function plain(field) {
  const { kind } = FIELDS[field];
  return {
    head: heading(field),
    kind: kind === "flag" || kind === "choice" ? `${kind}-column` : "numeric",
    field,
    cell: (nameOf) => stationControl(nameOf, field),
  };
}

/** @param {Resource} resource @returns {Column} */
function amount(resource) {
  return {
    head: heading(resource),
    kind: "numeric amount",
    field: resource,
    cell(nameOf) {
      const field = stationInput(nameOf, resource);
      const lock = lockButton(nameOf, resource);
      const element = h("div", { class: "lockable" }, field.input, lock.element);
      return { ...group(element, [field, lock]), error: field.error };
    },
  };
}

/** The ways in which the first station gives its service and its variability. @param {Scenario} scenario */
export function waysIn({ stations }) {
  return ALTERNATIVES.map(
    (ways) => ways.find((way) => stations[0]?.[way] !== undefined) ?? ways[0],
  );
}

/**
 * @param {string} name One of the `GROUPS`.
 * @param {StationField[]} ways How service and variability are shown.
 * @param {boolean} wasChosen Whether the user chose those ways.
 * @param {(index: number, way: StationField) => void} chooseWay
 * @returns {Column[]}
 */
export function columnsOf(name, ways, wasChosen, chooseWay) {
  // An amount stands between its bounds.
  const columns = plainFields(name).flatMap((field) => [
    ...(field === "max_servers" ? [amount("servers")] : []),
    ...(field === "max_buffers" ? [amount("buffers")] : []),
    plain(field),
  ]);
  if (name !== GROUPS[0]) return columns;
  /** @type {Column[]} */
  const choices = ways.map((way, index) => {
    const choice = waySelect(ALTERNATIVES[index], way, (chosen) => chooseWay(index, chosen));
    return {
      head: heading(way, group(choice, [])),
      kind: "numeric way-column",
      field: way,
      cell: (nameOf) => stationInput(nameOf, way, wasChosen),
    };
  });
  const routes = {
    head: group(h("div", {}, "Goes to"), []),
    kind: "routes-column",
    cell: routesEditor,
  };
  return [
    amount("servers"),
    amount("buffers"),
    plain("arrival_rate"),
    ...choices,
    ...columns,
    routes,
  ];
}
