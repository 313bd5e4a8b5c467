/** The prices. Until the user gives one, they stay empty. */

import { DEFAULTS } from "../../catalog.js";
import { h } from "../../dom.js";
import { amountOf, hasBothToChoose } from "../../state/read.js";
import { capitalized, isPriced, nounsOf } from "../../words.js";
import { group } from "../fields/input.js";
import { objectiveRow } from "./objective-row.js";

/** @import { Resource, Scenario } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

/** Says which stations a common price does not reach. @param {Scenario} scenario @param {string} field @param {Resource} resource */
function ownPrices({ stations }, field, resource) {
  const paying = stations.filter(
    (station) => amountOf(station, "servers") + amountOf(station, resource) < Infinity,
  );
  const own = paying.filter((station) => station[field] !== undefined);
  if (own.length === 0) return "";
  if (own.length === paying.length) return "Not used: every station has its own.";
  return own.length === 1
    ? `${own[0].name} has its own.`
    : `${own.length} of ${paying.length} stations have their own.`;
}

/** @param {string} field @param {Resource} resource @param {(scenario: Scenario) => string} noun @returns {Part} */
function priceRow(field, resource, noun) {
  const row = objectiveRow(field, {
    words: (scenario) => `${capitalized(noun(scenario))} price`,
    read: (scenario) => (isPriced(scenario) ? (scenario.objective[field] ?? DEFAULTS[field]) : ""),
    whenEmpty: DEFAULTS[field],
    placeholder: "none",
  });
  const note = h("p", { class: "hint prose", id: `${row.input.id}-note` });
  row.element.append(note);
  row.input.setAttribute("aria-describedby", `${row.error.id} ${note.id}`);
  return {
    element: row.element,
    refresh(state) {
      row.refresh(state);
      note.textContent = ownPrices(state.scenario, field, resource);
      note.hidden = !note.textContent;
    },
  };
}

/** @returns {Part} */
export function pricesPart() {
  const rows = [
    priceRow("server_cost", "servers", (scenario) => nounsOf(scenario).server.one),
    priceRow("buffer_cost", "buffers", (scenario) =>
      scenario.place_name ? nounsOf(scenario).place.one : "buffer",
    ),
  ];
  const note = h("p", { class: "hint aside" });
  const all = group(h("div", { class: "stack" }, rows[0].element, rows[1].element, note), rows);
  return {
    element: all.element,
    refresh(state) {
      all.refresh(state);
      const { server, place } = nounsOf(state.scenario);
      note.textContent = hasBothToChoose(state.scenario)
        ? `With no prices, one ${server.one} counts as much as one ${place.one}.`
        : "With no prices, the fewest units win.";
      note.hidden = isPriced(state.scenario);
    },
  };
}
