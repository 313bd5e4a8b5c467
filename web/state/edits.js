/** Changes to a draft scenario, for use inside `store.edit`. Python judges the outcome. */

import { ALTERNATIVES, DEFAULTS, PARAMETERS } from "../catalog.js";
import { meanService, quantityOf, unitOfTimes, withUnit } from "../units.js";
import { amountOf, findRoute, findStation, isLocked, numberOr, reachedFrom } from "./read.js";
import { SERVICE_FIELDS, valueAs } from "./service.js";

/** @import { Allocation, Entered, Resource, Scenario, Station, StationField } from "./types.js" */

const PLAIN_NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const NEW_SERVICE_RATE = 10;
const NEW_ARRIVAL_RATE = 5;
const NEW_RETURN_SHARE = 0.1;

/**
 * What to store for typed text: a number, nothing when it is empty, or else the text itself.
 * @param {string} text
 * @returns {Entered | undefined}
 */
export function entered(text) {
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  if (/^(unlimited|∞)$/i.test(trimmed)) return "unlimited";
  return PLAIN_NUMBER.test(trimmed) && Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}

/** Drop the noise that arithmetic leaves in the last digits. @param {number} value */
export function tidy(value) {
  return Number(value.toPrecision(12));
}

/** @param {Scenario} draft @param {string} stem @param {number} start */
function freeName(draft, stem, start) {
  let count = start;
  while (findStation(draft, `${stem} ${count}`)) count += 1;
  return `${stem} ${count}`;
}

/**
 * Add a station and return its name. The first one gets arrivals, so that it works at once.
 * @param {Scenario} draft
 * @param {Partial<Station>} [fields]
 */
export function addStation(draft, fields = {}) {
  const name = fields.name ?? freeName(draft, "Station", draft.stations.length + 1);
  const arrivals = draft.stations.length === 0 && { arrival_rate: NEW_ARRIVAL_RATE };
  // Where services have units, a bare rate would be in another, so the last station's is copied.
  const last = draft.stations.at(-1);
  const form = ["service_time", "service_rate"].find((field) => quantityOf(last?.[field]));
  const isGiven = SERVICE_FIELDS.some((field) => field in fields);
  const service = form && !isGiven ? { [form]: last?.[form] } : { service_rate: NEW_SERVICE_RATE };
  draft.stations.push({ name, ...arrivals, ...service, ...fields });
  return name;
}

/**
 * Rename a station and its routes' ends. Use `actions.rename` for typed names: it refuses a
 * name that is taken.
 * @param {Scenario} draft @param {string} name @param {string} newName
 */
export function renameStation(draft, name, newName) {
  const station = findStation(draft, name);
  if (!station) return;
  station.name = newName;
  for (const route of draft.routes) {
    if (route.from === name) route.from = newName;
    if (route.to === name) route.to = newName;
  }
}

/** @param {Scenario} draft @param {string} name */
export function removeStation(draft, name) {
  for (const { from, to } of draft.routes) {
    if (from === name || to === name) disconnect(draft, from, to);
  }
  draft.stations = draft.stations.filter((station) => station.name !== name);
}

/**
 * Copy a station, without its routes or position, and return the copy's name.
 * @param {Scenario} draft @param {string} name @param {Partial<Station>} [fields]
 */
export function duplicateStation(draft, name, fields = {}) {
  const index = draft.stations.findIndex((station) => station.name === name);
  const copyName = freeName(draft, name.replace(/ \d+$/, ""), 2);
  draft.stations.splice(index + 1, 0, { ...draft.stations[index], name: copyName, ...fields });
  return copyName;
}

/** @param {Scenario} draft @param {string} from */
function routedShare(draft, from) {
  const routes = draft.routes.filter((route) => route.from === from);
  return tidy(routes.reduce((sum, route) => sum + numberOr(route.probability, 1), 0));
}

/** Whether any route out of a station does not run back. @param {Scenario} draft @param {string} name */
export function leadsOn(draft, name) {
  return draft.routes.some(({ from, to }) => from === name && !reachedFrom(draft, to).has(name));
}

/** @param {Scenario} draft @param {string} from @param {number} factor */
function scaleRoutes(draft, from, factor) {
  for (const route of draft.routes) {
    if (route.from === from) route.probability = numberOr(route.probability, 1) * factor;
  }
}

/**
 * Add a route. It takes the share that left the network, or else an even share from the others.
 * One that closes a loop takes a tenth of the jobs, so that there is still a way out; but a
 * station with no routes, such as one for repairs, sends all back if they can leave elsewhere.
 * @param {Scenario} draft @param {string} from @param {string} to
 */
export function connect(draft, from, to) {
  if (findRoute(draft, from, to)) return;
  let probability = tidy(1 - routedShare(draft, from));
  const reached = reachedFrom(draft, to);
  const isOtherExit = (/** @type {Station} */ { name, scrap }) =>
    name !== from && reached.has(name) && (scrap || routedShare(draft, name) < 1);
  if (reached.has(from) && !(probability === 1 && draft.stations.some(isOtherExit))) {
    const leaves = probability;
    probability = NEW_RETURN_SHARE;
    if (leaves <= probability) scaleRoutes(draft, from, 1 - probability);
  } else if (probability <= 0) {
    probability = 1 / (draft.routes.filter((route) => route.from === from).length + 1);
    scaleRoutes(draft, from, 1 - probability);
  }
  draft.routes.push({ from, to, probability });
}

/**
 * Remove a route. If no job left the network there before, the other routes take up its share,
 * unless they all run back.
 * @param {Scenario} draft @param {string} from @param {string} to
 */
export function disconnect(draft, from, to) {
  const wasComplete = routedShare(draft, from) === 1;
  draft.routes = draft.routes.filter((route) => route.from !== from || route.to !== to);
  const rest = routedShare(draft, from);
  if (!wasComplete || rest <= 0 || !leadsOn(draft, from)) return;
  for (const route of draft.routes) {
    if (route.from === from) route.probability = Math.min(1, numberOr(route.probability, 1) / rest);
  }
}

/**
 * Set a route's probability. At a two-way split that sent every job on, the other route takes
 * the rest.
 * @param {Scenario} draft @param {string} from @param {string} to
 * @param {Entered | undefined} probability
 * @param {Scenario} [before] The scenario before the first of a run of keystrokes.
 */
export function setProbability(draft, from, to, probability, before = draft) {
  const route = findRoute(draft, from, to);
  if (!route) return;
  const [other, ...more] = draft.routes.filter((each) => each.from === from && each !== route);
  const isShare = typeof probability === "number" && probability >= 0 && probability <= 1;
  if (other && more.length === 0 && routedShare(before, from) === 1) {
    const former = findRoute(before, from, other.to)?.probability;
    other.probability = isShare ? tidy(1 - probability) : former;
  }
  route.probability = probability ?? DEFAULTS.probability;
}

/**
 * Set a station's field, or clear it with undefined. A lock follows its value.
 * @param {Scenario} draft @param {string} name
 * @param {StationField} field @param {Entered | boolean | undefined} value
 */
export function setField(draft, name, field, value) {
  const station = findStation(draft, name);
  if (!station) return;
  if (field === "distribution" || SERVICE_FIELDS.includes(field)) dropTimes(station);
  const locked = (field === "servers" || field === "buffers") && isLocked(station, field);
  for (const other of ALTERNATIVES.find((group) => group.includes(field)) ?? []) {
    if (other !== field) delete station[other];
  }
  if (value === undefined) delete station[field];
  else station[field] = value === Infinity ? "unlimited" : value;
  if (locked) setLock(station, field, true);
}

/** Measured times give way to their mean and variability. @param {Station} station */
function dropTimes(station) {
  if (!station.service_times) return;
  const [mean, scv] = ["service_time", "scv"].map((field) => valueAs(station, field));
  const unit = unitOfTimes(station.service_times);
  const inUnit = { version: 2, stations: [], routes: [], objective: {}, time_unit: unit };
  const service_time = unit ? withUnit(tidy(meanService(station, inUnit)), "time", unit) : mean;
  delete station.service_times;
  delete station.distribution;
  Object.assign(station, { service_time, scv });
}

/** Draw a station's service from measured times. @param {Scenario} draft @param {string} name @param {number[] | string} times */
export function setTimes(draft, name, times) {
  const station = findStation(draft, name);
  if (!station) return;
  for (const field of SERVICE_FIELDS) delete station[field];
  Object.assign(station, { distribution: "measured", service_times: times });
}

/**
 * Step servers or buffers up or down, never below the least that makes sense. An unlimited amount
 * stays as it is.
 * @param {Scenario} draft @param {string} name @param {Resource} resource @param {number} step
 */
export function stepAmount(draft, name, resource, step) {
  const station = findStation(draft, name);
  if (!station) return;
  setField(draft, name, resource, Math.max(DEFAULTS[resource], amountOf(station, resource) + step));
}

/** @param {Station} station @param {Resource} resource @param {boolean} locked */
export function setLock(station, resource, locked) {
  for (const bound of /** @type {const} */ ([`min_${resource}`, `max_${resource}`])) {
    if (locked && amountOf(station, resource) < Infinity)
      station[bound] = amountOf(station, resource);
    else delete station[bound];
  }
}

/** @param {Scenario} draft @param {string} name @param {Resource} resource */
export function toggleLock(draft, name, resource) {
  const station = findStation(draft, name);
  if (station && amountOf(station, resource) < Infinity)
    setLock(station, resource, !isLocked(station, resource));
}

/** @param {Scenario} draft @param {Allocation} allocation */
export function setAllocation(draft, { servers, buffers }) {
  draft.stations.forEach((station, index) => {
    station.servers = servers[index] === Infinity ? "unlimited" : servers[index];
    station.buffers = buffers[index] === Infinity ? "unlimited" : buffers[index];
  });
}

/**
 * Take from a varied scenario only what the parameter sets, so that the rest stays as it was typed.
 * @param {Scenario} draft @param {Scenario} varied @param {string} parameter
 */
export function takeVaried(draft, varied, parameter) {
  const { station_fields, objective_fields } = PARAMETERS[parameter];
  /** A round number that arithmetic has blurred is round again. @param {Entered | undefined} value */
  const sharp = (value) =>
    typeof value === "number" && Math.abs(tidy(value) / value - 1) < 1e-14 ? tidy(value) : value;
  for (const field of objective_fields) draft.objective[field] = sharp(varied.objective[field]);
  for (const station of varied.stations) {
    for (const field of station_fields) {
      if (field === "scv" && station.service_times)
        setTimes(draft, station.name, station.service_times);
      else {
        const form = field === "scv" && station.service_sd ? "service_sd" : field;
        setField(draft, station.name, form, sharp(station[form]));
      }
    }
  }
}

/** Replace everything but the object itself. @param {Scenario} draft @param {Scenario} scenario */
export function replaceAll(draft, scenario) {
  for (const key of Object.keys(draft)) Reflect.deleteProperty(draft, key);
  Object.assign(draft, structuredClone(scenario));
}
