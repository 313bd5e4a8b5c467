/** The labels of a station's fields, in the user's words and with their units. */

import { FIELDS } from "../../catalog.js";
import { fill, h } from "../../dom.js";
import { rateUnit, timeUnit } from "../../format.js";
import { typedService, unitTextsIn } from "../../state/quantities.js";
import { findStation } from "../../state/read.js";
import { quantityOf, STATION_QUANTITIES } from "../../units.js";
import { capitalized, nounsOf } from "../../words.js";
import { caption } from "./input.js";

/** @import { Scenario, StationField } from "../../state/types.js" */
/** @import { Part } from "./input.js" */
/** @import { NameOf } from "./station-inputs.js" */

/** A label with the scenario's own words, if any, for servers and buffers. @param {string} label @param {Scenario} scenario */
export function inOwnWords(label, scenario) {
  const { server, place } = nounsOf(scenario);
  const own = { server: scenario.server_name && server, buffer: scenario.place_name && place };
  const worded = label.replace(/(server|buffer)(s?)/gi, (usual, word, plural) => {
    const noun = Reflect.get(own, word.toLowerCase());
    return noun ? noun[plural ? "many" : "one"] : usual;
  });
  return capitalized(worded);
}

/**
 * The unit of a field's bare numbers, down a column or at one station. Empty where each value
 * shows its own.
 * @param {StationField} field @param {Scenario} scenario @param {string} [name]
 */
function unitOf(field, scenario, name) {
  if (!scenario.time_unit || !STATION_QUANTITIES.includes(field)) return "";
  const station = name === undefined ? undefined : findStation(scenario, name);
  const stations = station ? [station] : scenario.stations;
  const showsOwn = field.startsWith("service_")
    ? stations.every(
        (each) =>
          quantityOf(each[field]) ||
          typeof each.service_times === "string" ||
          (each[field] === undefined && typedService({ ...scenario, stations: [each] }, each.name)),
      )
    : quantityOf(station?.[field]) || unitTextsIn(scenario, field).length > 0;
  if (showsOwn || station?.[field] === "unlimited") return "";
  return FIELDS[field].kind === "rate" ? rateUnit(scenario) : timeUnit(scenario);
}

/** @param {HTMLElement} element @param {(scenario: Scenario) => string} textOf @param {(text: string) => void} draw @returns {Part} */
function redrawn(element, textOf, draw) {
  /** @type {string | undefined} */
  let shown;
  return {
    element,
    refresh({ scenario }) {
      const text = textOf(scenario);
      if (text !== shown) draw(text);
      shown = text;
    },
  };
}

/** @param {StationField} field */
export function fieldCaption(field) {
  const { label, symbol } = FIELDS[field];
  const element = h("span");
  return redrawn(
    element,
    (scenario) => inOwnWords(label, scenario),
    (words) => fill(element, caption(words, words === label ? symbol : "")),
  );
}

/** @param {() => StationField} fieldOf @param {NameOf} [nameOf] Without it, the note is a column's. */
export function unitNote(fieldOf, nameOf) {
  const element = h("span", { class: "unit-note" });
  return redrawn(
    element,
    (scenario) => unitOf(fieldOf(), scenario, nameOf?.()),
    (unit) => fill(element, unit),
  );
}

/** @param {string} usual The hint where the scenario has no words of its own. */
export function buffersHint(usual) {
  const element = h("p", { class: "hint" });
  const textOf = (/** @type {Scenario} */ scenario) =>
    scenario.place_name
      ? inOwnWords("Buffers are for waiting, servers not included.", scenario)
      : usual.replace("servers", nounsOf(scenario).server.many);
  return redrawn(element, textOf, (text) => fill(element, text));
}
