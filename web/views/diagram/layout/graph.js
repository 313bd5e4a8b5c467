/** Reads a scenario, which may be invalid mid-edit, into what can safely be drawn. */

import { number, percent } from "../../../format.js";
import { isUnlimited, numberOr } from "../../../state/read.js";
import { meanService, numberBehind, quantityOf } from "../../../units.js";
import { nounsOf } from "../../../words.js";
import { markRoutesBack } from "./routes-back.js";

/** @import { Entered, Route, Scenario, Station } from "../../../state/types.js" */
/** @import { Point } from "./geometry.js" */
/**
 * How a picture may depart from the ordinary drawing of a station.
 * @typedef {object} Decoration
 * @property {boolean} [holding] Draw it as a holding node of the expansion method.
 * @property {string[]} [lines] Captions in place of the counts and rates.
 * @property {string} [loop] Draw a feedback loop, with this caption.
 * @property {string} [exit] The label of the arrow that leaves the network; "" for no arrow.
 */
/**
 * @typedef {object} Vertex
 * @property {Station} station
 * @property {string} name
 * @property {Point | null} stored
 * @property {boolean} entry Whether jobs arrive from outside.
 * @property {number} offered How many do, per time unit.
 * @property {boolean} loses Whether some of them may be turned away.
 * @property {string | null} pace How regular they are, unless they come at random.
 * @property {Edge[]} incoming
 * @property {Edge[]} outgoing
 * @property {string | null} exit The label of its way out, or null if no job leaves here.
 * @property {boolean} last Whether none of its routes runs forward, so that its way out is straight.
 * @property {string | null} scrap The share that is thrown away here, if any.
 * @property {Decoration} decoration
 */
/**
 * @typedef {object} Edge
 * @property {Route & {label?: string}} route
 * @property {number} source
 * @property {number} target
 * @property {string} label
 * @property {boolean} back Whether it closes a loop.
 */
/** @typedef {{vertices: Vertex[], edges: Edge[], conwip?: Entered | null, scenario: Scenario}} Graph */

const FARTHEST = 1e5;
const LONGEST_FIGURE = 7;
/** @type {Scenario} */
const NO_UNITS = { version: 1, stations: [], routes: [], objective: {} };

/** A field as the diagram shows it: rounded, with its unit, or the start of the text that was typed.
 * @param {Entered | undefined} value */
export function figure(value) {
  if (typeof value === "number") return number(value, 3);
  const typed = quantityOf(value);
  if (typed && `${value}`.includes(":")) return `${value}`;
  if (typed) return typed.around(number(typed.amount, 3)).replace(" per ", "/");
  const text = `${value ?? "?"}`;
  return text.length > LONGEST_FIGURE ? `${text.slice(0, LONGEST_FIGURE - 1)}…` : text;
}

/**
 * Routes with an unknown end are left out; of two stations with one name, the first has the routes.
 * @param {Scenario} scenario @param {(station: Station) => Decoration | undefined} [decorate]
 * @returns {Graph}
 */
export function readGraph(scenario, decorate) {
  /** @type {Vertex[]} */
  const vertices = scenario.stations.map((station) => ({
    station,
    name: `${station.name ?? ""}`,
    stored: storedPosition(station),
    entry: isUnlimited(station) || Boolean(station.arrival_rate),
    offered: numberBehind(station.arrival_rate, scenario) ?? 0,
    loses: !isUnlimited(station) && (Boolean(scenario.conwip) || !isOpen(station)),
    pace: paceOf(station),
    incoming: [],
    outgoing: [],
    exit: "",
    last: true,
    scrap: scrapOf(station),
    decoration: decorate?.(station) ?? {},
  }));
  const indexOf = new Map(
    vertices.map(({ name }, i) => /** @type {const} */ ([name, i])).reverse(),
  );
  /** @type {Edge[]} */
  const edges = [];
  for (const route of scenario.routes ?? []) {
    const [source, target] = [indexOf.get(route.from), indexOf.get(route.to)];
    if (source === undefined || target === undefined) continue;
    const edge = { route, source, target, label: "", back: false };
    edges.push(edge);
    vertices[source].outgoing.push(edge);
    vertices[target].incoming.push(edge);
  }
  markRoutesBack(vertices);
  for (const vertex of vertices) labelWaysOut(vertex);
  return { vertices, edges, conwip: scenario.conwip, scenario };
}

/** The nouns that counts are written with, or null while the user has given none. @param {Scenario} scenario */
export function countNouns(scenario) {
  if (!scenario.server_name && !scenario.place_name) return null;
  const { server, place } = nounsOf(scenario);
  return { server, place: scenario.place_name ? place : { one: "place", many: "places" } };
}

/** The mean of the service times that a station draws from, or 0 if it has none. @param {Station} station @param {Scenario} [scenario] */
export function measuredMean(station, scenario = NO_UNITS) {
  const isMeasured = station.distribution === "measured" && station.service_times?.length > 0;
  return (isMeasured && meanService(station, scenario)) || 0;
}

/** Whether a station has room for every job that comes. @param {Station} station */
function isOpen({ servers, buffers }) {
  return servers === "unlimited" || buffers === "unlimited";
}

/** @param {Station} station */
function paceOf(station) {
  const { arrival_rate, arrival_scv = 1 } = station;
  if (!arrival_rate || isUnlimited(station) || arrival_scv === 1) return null;
  return arrival_scv === 0 ? "paced" : `s² ${figure(arrival_scv)}`;
}

/** @param {Station} station */
function scrapOf({ scrap }) {
  if (!scrap) return null;
  return typeof scrap === "number" ? percent(scrap, 3) : figure(scrap);
}

/** @param {Station} station */
function storedPosition({ x, y }) {
  if (typeof x !== "number" || typeof y !== "number") return null;
  const within = (/** @type {number} */ value) => Math.max(-FARTHEST, Math.min(value, FARTHEST));
  return { x: within(x), y: within(y) };
}

/** The share of a station's jobs that its routes leave over. @param {Vertex} vertex */
function exitShare({ outgoing }) {
  const rest = outgoing.reduce((left, { route }) => left - numberOr(route.probability, 1), 1);
  return rest > 1e-6 ? rest : 0;
}

/** A way that every job takes needs no label. @param {Vertex} vertex */
function labelWaysOut(vertex) {
  const { outgoing, decoration } = vertex;
  for (const edge of outgoing) {
    const { probability = 1, label } = edge.route;
    edge.label = label ?? (probability === 1 && outgoing.length === 1 ? "" : figure(probability));
  }
  const share = exitShare(vertex);
  vertex.last = decoration.exit === undefined && outgoing.every(({ back }) => back);
  if (decoration.exit !== undefined) vertex.exit = decoration.exit || null;
  else if (outgoing.length > 0) vertex.exit = share > 0 ? figure(share) : null;
}
