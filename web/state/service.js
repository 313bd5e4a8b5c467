/** How one way of giving a station's service reads in another. */

import { DEFAULTS, numberOr } from "./read.js";

/** @import { Entered, Station, StationField } from "./types.js" */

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
