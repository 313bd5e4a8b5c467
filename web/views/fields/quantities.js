/** What a station's fields are called, and how one way of giving a value reads in another. */

import { DEFAULTS, numberOr } from "../../state/read.js";

/** @import { Entered, Station, StationField } from "../../state/types.js" */

/** Words and symbol. @type {Record<StationField, [string, string?]>} */
export const LABELS = {
  arrival_rate: ["Arrival rate", "λ"],
  service_rate: ["Service rate", "μ"],
  service_time: ["Mean service time"],
  scv: ["Variability", "s²"],
  cv: ["Coeff. of variation"],
  service_sd: ["Standard deviation"],
  servers: ["Servers", "c"],
  buffers: ["Buffers", "B"],
  min_servers: ["Fewest servers"],
  max_servers: ["Most servers"],
  min_buffers: ["Fewest buffers"],
  max_buffers: ["Most buffers"],
  server_cost: ["Server price"],
  buffer_cost: ["Buffer price"],
  mtbf: ["Working time to failure"],
  mttr: ["Repair time"],
};

export const BUFFERS_MEANING = "Buffers are waiting places, servers not included.";

/** @param {Station} station */
function meanTime(station) {
  return numberOr(station.service_time, 1 / numberOr(station.service_rate, Number.NaN));
}

/** The squared coefficient of variation, or NaN while it cannot be told. @param {Station} station */
export function scvOf(station) {
  if (station.cv !== undefined) return numberOr(station.cv, Number.NaN) ** 2;
  if (station.service_sd === undefined) return numberOr(station.scv ?? DEFAULTS.scv, Number.NaN);
  return (numberOr(station.service_sd, Number.NaN) / meanTime(station)) ** 2;
}

/** @type {Partial<Record<StationField, (station: Station) => number>>} */
const CONVERSIONS = {
  service_rate: (station) => 1 / meanTime(station),
  service_time: meanTime,
  scv: scvOf,
  cv: (station) => Math.sqrt(scvOf(station)),
  service_sd: (station) => Math.sqrt(scvOf(station)) * meanTime(station),
};

/**
 * A field as it was given, or converted from the field that was given in its place.
 * @param {Station} station @param {StationField} field
 * @returns {Entered | undefined}
 */
export function valueAs(station, field) {
  const converted = CONVERSIONS[field]?.(station);
  return station[field] ?? (Number.isFinite(converted) ? converted : undefined);
}
