/** What there is to show and to say about each station, as plain data. */

import { DEFAULTS } from "../../../catalog.js";
import { count, percent, timeText } from "../../../format.js";
import { isLocked, isUnlimited } from "../../../state/read.js";
import { meanService } from "../../../units.js";
import { counted, limitWords, nounsOf } from "../../../words.js";
import { occupancyOf } from "../../results/wait-columns.js";
import { exitLength } from "../layout/frame.js";
import { roomsOf } from "../layout/glyph.js";
import { countNouns, figure, measuredMean } from "../layout/graph.js";
import { lossesOf } from "./losses.js";

/** @import { Allocation, Change, Entered, Evaluation, LimitCheck, Place, Resource, Scenario, Station, StationField, StationMeasures } from "../../../state/types.js" */
/** @import { Noun } from "../../../words.js" */
/** @import { Singled } from "../../results/bottleneck.js" */
/** @import { Detail } from "../layout/frame.js" */
/** @import { Graph, Vertex } from "../layout/graph.js" */
/** @import { Layout } from "../layout/index.js" */
/**
 * @typedef {object} Facts
 * @property {Allocation} allocation
 * @property {Evaluation | null} [evaluation]
 * @property {LimitCheck[]} [limits]
 * @property {Singled | null} [singled]
 * @property {Change[]} [changes] How the allocation differs from today's.
 * @property {Place | null} [fault]
 */
/** @typedef {{now: number, before: number, locked: boolean}} Amount */
/** @typedef {{field?: StationField, symbol: string, words: string, text: string}} Caption */
/** @typedef {ReturnType<typeof lookOf>} Look */

/** Blocking is marked from this share of the servers' time; the worst station's, from a tenth of it. */
const NOTABLE_BLOCKING = 0.01;
/** The longest wait is written from this share of its station's service time. */
const NOTABLE_WAIT = 0.05;
/** Blocking from this share matters more than a wait that has no limit. */
const HEAVY_BLOCKING = 0.05;
const BUFFER_PLACE = { one: "buffer place", many: "buffer places" };
const MOST_ROUTES_SPOKEN = 6;

/** @type {[StationField, string, string][]} */
const SERVICE_FIELDS = [
  ["service_rate", "μ", "service rate"],
  ["service_time", "t", "mean service time"],
  ["scv", "s²", "variability"],
  ["cv", "cv", "coefficient of variation"],
  ["service_sd", "σ", "standard deviation"],
];

/** @type {[(vertex: Vertex) => unknown, string][]} */
const FEATURE_SYMBOLS = [
  [({ pace }) => pace && pace !== "paced", "s² over λ: variability of arrivals"],
  [({ station }) => station.buffers === "unlimited", "∞ unlimited room"],
  [({ station }) => station.servers === "unlimited", "c ∞ conveyor or delay"],
  [({ station }) => station.assembly, "bar: joins one part from each route"],
  [({ station }) => station.patience, "hourglass: mean wait before giving up"],
];

/** @param {Graph} graph @param {Facts} facts */
export function stationLooks({ vertices, conwip, scenario }, facts) {
  const measured = facts.evaluation?.stations ?? [];
  const byName = new Map(measured.map((station) => [station.name, station]));
  const measures = vertices.map(({ name }) => byName.get(name));
  const worst = measured.reduce((most, { blocked }) => Math.max(most, blocked), 0);
  const notable = Math.max(Math.min(NOTABLE_BLOCKING, 0.999 * worst), NOTABLE_BLOCKING / 10);
  const longest = measured.reduce((most, { wait }) => Math.max(most, wait), 0);
  const context = { scenario, notable, longest, losses: lossesOf(vertices, measures) };
  return vertices.map((vertex, i) => {
    const look = lookOf(vertex, i, facts, measures[i], context);
    if (conwip && vertex.entry) look.cap = capWords(conwip);
    // With one station there is nothing to single out.
    return vertices.length > 1 ? look : { ...look, singled: null };
  });
}

/**
 * @param {Vertex} vertex @param {number} index @param {Facts} facts
 * @param {StationMeasures | undefined} measures
 * @param {{scenario: Scenario, notable: number, longest: number, losses: string[]}} context
 */
function lookOf(vertex, index, facts, measures, { scenario, notable, longest, losses }) {
  const { allocation, limits = [], singled, changes, fault } = facts;
  const { station, name, entry, exit, pace, scrap, decoration } = vertex;
  const parts = station.assembly === true ? vertex.incoming.length : 1;
  const change = changes?.find((each) => each.station === name);
  /** @param {Resource} resource @returns {Amount} */
  const amount = (resource) => {
    if (station[resource] === "unlimited")
      return { now: Infinity, before: Infinity, locked: false };
    const now = Math.max(Math.floor(allocation[resource][index]) || 0, 0);
    const before = change?.[`${resource}_before`] ?? now;
    return { now, before, locked: isLocked(station, resource) };
  };
  const missed = limits.filter((check) => check.met === false);
  const own = missed.filter((check) => check.station === name);
  const { server, place } = nounsOf(scenario);
  return {
    name,
    nouns: countNouns(scenario),
    spoken: { server, place: scenario.place_name ? place : BUFFER_PLACE },
    decoration,
    exit,
    exitLength: exitLength(vertex),
    scrap,
    pace,
    cap: "",
    rooms: roomsOf(vertex),
    parts,
    patience: station.patience ? figure(station.patience) : null,
    givingUp: measures ? givingUp(measures, parts) : null,
    lognormal: station.distribution === "lognormal",
    servers: amount("servers"),
    buffers: amount("buffers"),
    service: serviceCaptions(station, scenario),
    breaks: breakdownWords(station),
    down: measures?.down ? shortShare(measures.down) : null,
    arrivals: entry ? (isUnlimited(station) ? "unlimited" : figure(station.arrival_rate)) : null,
    fed: vertex.incoming.length > 0,
    loss: entry && vertex.loses ? losses[index] : null,
    losesTooMany: missed.some(({ field }) => field === "max_loss"),
    blocked: measures && measures.blocked >= notable ? percent(measures.blocked, 2) : null,
    singled: singled?.name === name ? singled.label : null,
    missed: own.map((check) => limitWords(scenario, check)),
    missedTag: own.length > 0 ? limitTag(own[0].field, own[0].value, scenario) : null,
    ...waitingOf(station, measures, scenario, longest),
    faulty: fault?.station === name && !fault.route,
    routes: routeWords(vertex),
  };
}

/** A figure that can have a limit, short enough to stand under its station.
 * @param {string} field @param {number} value @param {Scenario} scenario */
function limitTag(field, value, scenario) {
  if (field === "max_wait") return `Wait ${timeText(value, scenario)}`;
  return `${percent(value)} ${field === "wait_share" ? "in time" : "occupied"}`;
}

/** The words on a station's wait. It has a tag where it has a limit, or where jobs wait longest.
 * @param {Station} station @param {StationMeasures | undefined} measures @param {Scenario} scenario @param {number} longest */
function waitingOf(station, measures, scenario, longest) {
  if (!measures || measures.servers === Infinity) return { waitTag: null, waiting: [] };
  const { wait, within_limit } = measures;
  const values = { wait_share: within_limit, max_wait: wait, max_occupancy: occupancyOf(measures) };
  const isFree = measures.blocked < HEAVY_BLOCKING && !measures.abandon_rate;
  const isLongest =
    isFree && wait === longest && wait >= NOTABLE_WAIT * meanService(station, scenario);
  const [field, value] = Object.entries(values).find(([each]) => station[each] !== undefined) ?? [
    "max_wait",
    isLongest ? wait : null,
  ];
  const waiting = [
    `mean wait ${timeText(wait, scenario)}`,
    within_limit !== null && `${percent(within_limit)} wait under ${figure(station.wait_limit)}`,
    `occupancy ${percent(values.max_occupancy)}`,
  ];
  return { waitTag: value === null ? null : limitTag(field, value, scenario), waiting };
}

/** @param {Entered} conwip */
export function capWords(conwip) {
  return `at most ${typeof conwip === "number" ? count(conwip, "job") : figure(conwip)} inside`;
}

/** The share of the jobs that come here and give up. With the refused, they are the lost.
 * @param {StationMeasures} measures @param {number} parts How many one service takes. */
function givingUp({ abandon_rate, loss_rate, throughput }, parts) {
  if (!abandon_rate) return null;
  const share = abandon_rate / (loss_rate + parts * throughput);
  return share < 1e-4 ? "<0.01%" : percent(share, 2);
}

/** Each symbol that the drawing uses, with its meaning.
 * @param {Layout} layout @param {Facts} facts @param {Detail} [detail] */
export function symbolsIn({ graph, frame }, { changes }, detail = "full") {
  const { vertices, scenario } = graph;
  const isLettered = !frame.worded || detail === "brief" || detail === "far";
  const { server, place } = nounsOf(scenario);
  const places = scenario.place_name ? place.many : "buffer places (waiting only)";
  const used = new Set(
    vertices.flatMap(({ station }) =>
      serviceCaptions(station, scenario).map(({ symbol }) => symbol),
    ),
  );
  const hasRate = vertices.some(({ entry, station }) => entry && !isUnlimited(station));
  return [
    ...(isLettered ? [`B ${places}`, `c ${server.many}`] : []),
    ...SERVICE_FIELDS.filter(([, symbol]) => used.has(symbol)).map((each) =>
      each.slice(1).join(" "),
    ),
    ...(hasRate ? ["λ arrival rate"] : []),
    ...(vertices.some(({ station }) => station.mtbf) ? ["red % time in repair"] : []),
    ...FEATURE_SYMBOLS.filter(([isUsed]) => vertices.some(isUsed)).map(([, words]) => words),
    ...(changes?.length
      ? [frame.poster ? "blue: changed from today" : "+/− change from today"]
      : []),
  ];
}

/** @param {Station} station @param {Scenario} scenario @returns {Caption[]} */
function serviceCaptions(station, scenario) {
  const mean = measuredMean(station, scenario);
  if (mean) {
    const text = scenario.time_unit ? timeText(mean, scenario, 3) : figure(mean);
    return [{ symbol: "t", words: "measured service times with a mean of", text }];
  }
  const given = SERVICE_FIELDS.filter(
    ([field]) => station[field] !== undefined && station[field] !== DEFAULTS[field],
  );
  const hasMean = station.service_rate !== undefined || station.service_time !== undefined;
  return (hasMean ? given : [SERVICE_FIELDS[0], ...given]).map(([field, symbol, words]) => ({
    field,
    symbol,
    words,
    text: figure(station[field]),
  }));
}

/** Short enough to stand beside the mark. @param {number} share */
function shortShare(share) {
  return share < 0.001 ? "<0.1%" : percent(share, share < 0.095 ? 1 : 2);
}

/** Empty if it never breaks down. @param {Station} station */
function breakdownWords({ mtbf, mttr }) {
  if (mtbf === undefined) return "";
  return `breaks down after ${figure(mtbf)} of work and is repaired in ${figure(mttr)} on average`;
}

/** @param {Amount} amount @param {Noun} noun */
function amountWords({ now, before, locked }, noun) {
  const today = before === now ? "" : ` (today ${before})`;
  return counted(now, noun) + (locked ? " (locked)" : "") + today;
}

/** @param {Vertex} vertex */
function routeWords({ outgoing, exit }) {
  const ways = outgoing.map(
    ({ route, label, back }) => `${route.to}${back ? " again" : ""}${label && ` (${label})`}`,
  );
  if (exit !== null) ways.push(`the exit${exit && ` (${exit})`}`);
  return ways.length > MOST_ROUTES_SPOKEN ? count(ways.length, "place") : ways.join(", ");
}

/** The station in words, for tooltips and screen readers. @param {Look} look */
export function describe(look) {
  const parts = [
    amountWords(look.servers, look.spoken.server),
    look.servers.now < Infinity && amountWords(look.buffers, look.spoken.place),
    look.parts > 1 && `joins one part from each of ${look.parts} routes with a room for each`,
    ...look.service.map(({ words, text }) => `${words} ${text}`),
    look.lognormal && "lognormal service times",
    look.breaks,
    look.scrap && `scraps ${look.scrap} of its jobs`,
    look.patience && `jobs give up after waiting ${look.patience} on average`,
    look.givingUp && `${look.givingUp} give up`,
    look.arrivals && `arrival rate ${look.arrivals}`,
    look.pace && `arrivals ${look.pace.replace("s²", "with variability")}`,
    look.cap && `the network has ${look.cap}`,
    look.loss && `${look.loss} of arrivals refused`,
    ...look.waiting,
    ...look.missed.map((limit) => `misses the limit “${limit}”`),
    look.singled && `the ${look.singled.toLowerCase()}`,
    look.down && `in repair ${look.down} of the time`,
    look.blocked && `blocked ${look.blocked} of the time`,
    look.faulty && "has an error",
  ];
  return `${look.name}: ${parts.filter(Boolean).join(", ")}. Sends jobs to ${look.routes}.`;
}
