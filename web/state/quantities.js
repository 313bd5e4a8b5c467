/** Edits of times and rates, which keep their units and their meaning. For use inside `store.edit`. */

import { DEFAULTS, FIELDS, OBJECTIVE_FIELDS, UNITS } from "../catalog.js";
import {
  lengthOf,
  OBJECTIVE_QUANTITIES,
  quantityOf,
  STATION_QUANTITIES,
  throughputUnit,
  unitNamed,
  unitOfTimes,
  withUnit,
} from "../units.js";
import { setField, tidy } from "./edits.js";
import { findStation, isPenalized } from "./read.js";

/** @import { Entered, Scenario, StationField } from "./types.js" */

const BARE = /^[-+]?[\d.,]*\d[\d.,]*(\/\d+)?$/;

/** A bare number takes the unit of the value that it replaces. @param {Entered | undefined} value @param {unknown} former */
export function keepingUnit(value, former) {
  const isBare = typeof value === "number" || BARE.test(value ?? "");
  return (isBare && quantityOf(former)?.around(String(value))) || value;
}

/**
 * What the stations have typed in a field, if all of it has units. An empty cell follows the first.
 * A first arrival rate is in the unit of throughput.
 * @param {Scenario} scenario @param {StationField} field @returns {string[]}
 */
export function unitTextsIn(scenario, field) {
  const texts = [];
  for (const { [field]: value } of scenario.stations) {
    if (typeof value === "number" && value !== 0) return [];
    if (quantityOf(value)) texts.push(value);
  }
  const unit = throughputUnit(scenario);
  const isInOther = unitNamed(unit) !== unitNamed(scenario.time_unit);
  const isFirstDemand = field === "arrival_rate" && texts.length === 0;
  return isFirstDemand && isInOther ? [withUnit(1, "rate", unit)] : texts;
}

/** The station's service as it was typed, if that has a unit. @param {Scenario} scenario @param {string} name @returns {string | undefined} */
export function typedService(scenario, name) {
  const station = findStation(scenario, name);
  return [station?.service_time, station?.service_rate].find(quantityOf);
}

/**
 * Set a station's field to what was typed. Whether a service is a time or a rate follows its unit.
 * @param {Scenario} draft @param {string} name @param {StationField} field @param {Entered | undefined} value
 */
export function setTyped(draft, name, field, value) {
  const typed = ["service_rate", "service_time"].includes(field) && quantityOf(value);
  setField(draft, name, typed ? `service_${typed.isRate ? "rate" : "time"}` : field, value);
}

/**
 * The first unit that is typed becomes the time unit of a scenario that had none.
 * @param {Scenario} draft @param {unknown} value @param {Scenario} before
 */
export function adoptUnit(draft, value, before) {
  if (before.time_unit) return;
  const unit = quantityOf(value)?.unit;
  if (unit) draft.time_unit = unit;
  else delete draft.time_unit;
}

/** Whether any time or rate has a unit of its own. @param {Scenario} scenario */
function hasUnits({ stations, objective }) {
  return [objective, ...stations].some((record) =>
    Object.entries(record).some(([field, value]) =>
      field === "service_times" ? unitOfTimes(value) : field !== "name" && quantityOf(value),
    ),
  );
}

/**
 * Change the time unit, and keep what every quantity means: bare numbers get the former unit
 * written beside them, and the penalty, which is charged per time unit, is converted.
 * @param {Scenario} draft @param {string | undefined} label
 * @param {Scenario} before The scenario before the first of a run of keystrokes.
 */
export function setTimeUnit(draft, label, before) {
  const [from, to] = [unitNamed(before.time_unit), unitNamed(label)];
  relabel(draft, label || (hasUnits(before) ? before.time_unit : undefined), before);
  if (!from || !to || from === to) return;
  /** @param {Record<string, any>} record @param {string[]} names @param {typeof FIELDS} fields */
  const pin = (record, names, fields) => {
    for (const name of names) {
      if (typeof record[name] === "number" && record[name] !== 0)
        record[name] = withUnit(record[name], fields[name].kind, from);
    }
  };
  pin(draft.objective, OBJECTIVE_QUANTITIES, OBJECTIVE_FIELDS);
  for (const station of draft.stations) {
    pin(station, STATION_QUANTITIES, FIELDS);
    if (Array.isArray(station.service_times))
      station.service_times = `${station.service_times.join(" ")} ${UNITS[from].symbol}`;
  }
  const penalty = before.objective.penalty ?? DEFAULTS.penalty;
  if (isPenalized(before) && typeof penalty === "number")
    draft.objective.penalty = tidy(penalty / lengthOf(to, before));
}

/**
 * Give the time unit another name, with every time and rate as it was typed `before`.
 * @param {Scenario} draft @param {string | undefined} label @param {Scenario} before
 */
export function relabel(draft, label, before) {
  /** @param {Record<string, unknown>} record @param {Record<string, unknown>} former @param {string[]} fields */
  const restore = (record, former, fields) => {
    for (const field of fields) {
      if (former[field] === undefined) delete record[field];
      else record[field] = former[field];
    }
  };
  restore(draft, { time_unit: label }, ["time_unit"]);
  restore(draft.objective, before.objective, [...OBJECTIVE_QUANTITIES, "penalty"]);
  const formers = new Map(before.stations.map((station) => [station.name, station]));
  for (const station of draft.stations) {
    const former = formers.get(station.name) ?? station;
    restore(station, former, [...STATION_QUANTITIES, "service_times"]);
  }
}
