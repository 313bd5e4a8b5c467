/** What there is to show and to say about each station, as plain data. */

import { count, percent } from "../../format.js";
import { isLocked, isUnlimited, numberOr } from "../../state/read.js";
import { figure } from "./graph.js";

/** @import { Allocation, Evaluation, Place, Station, StationField, StationMeasures } from "../../state/types.js" */
/** @import { Graph, Vertex } from "./graph.js" */
/** @typedef {{allocation: Allocation, evaluation?: Evaluation | null, fault?: Place | null}} Facts */
/** @typedef {{field: StationField, symbol: string, words: string, text: string}} Caption */
/** @typedef {ReturnType<typeof lookOf>} Look */

/** Blocking is marked from this share of the servers' time; the worst station's, from a tenth of it. */
const NOTABLE_BLOCKING = 0.01;
const MOST_ROUTES_SPOKEN = 6;

/** @type {[StationField, string, string][]} */
const SERVICE_FIELDS = [
  ["service_rate", "μ", "Service rate"],
  ["service_time", "t", "Mean service time"],
  ["scv", "s²", "Service variability"],
  ["cv", "cv", "Coefficient of variation"],
  ["service_sd", "σ", "Standard deviation"],
];

/** @param {Graph} graph @param {Facts} facts */
export function stationLooks({ vertices }, facts) {
  const measured = facts.evaluation?.stations ?? [];
  const measures = new Map(measured.map((station) => [station.name, station]));
  const worst = measured.reduce((most, { blocked }) => Math.max(most, blocked), 0);
  const notable = Math.max(Math.min(NOTABLE_BLOCKING, 0.999 * worst), NOTABLE_BLOCKING / 10);
  return vertices.map((vertex, i) => {
    const look = lookOf(vertex, i, facts, measures.get(vertex.name), notable);
    // With one station there is nothing to single out.
    return vertices.length > 1 ? look : { ...look, bottleneck: false };
  });
}

/**
 * @param {Vertex} vertex @param {number} index @param {Facts} facts
 * @param {StationMeasures | undefined} measures @param {number} notable
 */
function lookOf(vertex, index, { allocation, evaluation, fault }, measures, notable) {
  const { station, name, entry, exit, decoration } = vertex;
  const whole = (/** @type {number} */ amount) => Math.max(Math.floor(amount) || 0, 0);
  return {
    name,
    decoration,
    exit,
    servers: whole(allocation.servers[index]),
    buffers: whole(allocation.buffers[index]),
    serversLocked: isLocked(station, "servers"),
    buffersLocked: isLocked(station, "buffers"),
    service: serviceCaptions(station),
    breaks: station.mtbf !== undefined,
    arrivals: entry ? (isUnlimited(station) ? "unlimited" : figure(station.arrival_rate)) : null,
    fed: vertex.incoming.length > 0,
    loss: entry && !isUnlimited(station) ? lossOf(station, measures) : null,
    blocked: measures && measures.blocked >= notable ? percent(measures.blocked, 2) : null,
    bottleneck: evaluation?.bottleneck === name,
    faulty: fault?.station === name && !fault.route,
    routes: routeWords(vertex),
  };
}

/** @param {Station} station @returns {Caption[]} */
function serviceCaptions(station) {
  const given = SERVICE_FIELDS.filter(
    ([field]) => station[field] !== undefined && !(field === "scv" && station.scv === 1),
  );
  const hasMean = station.service_rate !== undefined || station.service_time !== undefined;
  return (hasMean ? given : [SERVICE_FIELDS[0], ...given]).map(([field, symbol, words]) => ({
    field,
    symbol,
    words,
    text: figure(station[field]),
  }));
}

/** The share of arrivals that is turned away, or "" before it is known.
 * @param {Station} station @param {StationMeasures | undefined} measures */
function lossOf(station, measures) {
  const offered = numberOr(station.arrival_rate, 0);
  if (!measures || offered <= 0) return "";
  const share = Math.min(measures.loss_rate / offered, 1);
  return share < 1e-4 ? "<0.01%" : percent(share, share < 1e-3 ? 1 : 2);
}

/** @param {Vertex} vertex */
function routeWords({ outgoing, exit }) {
  const ways = outgoing.map(({ route, label }) => `${route.to}${label && ` (${label})`}`);
  if (exit !== null) ways.push(`the exit${exit && ` (${exit})`}`);
  return ways.length > MOST_ROUTES_SPOKEN ? count(ways.length, "place") : ways.join(", ");
}

/** The station in words, for tooltips and screen readers. @param {Look} look */
export function describe(look) {
  const locked = (/** @type {boolean} */ is) => (is ? " (locked)" : "");
  const parts = [
    count(look.servers, "server") + locked(look.serversLocked),
    count(look.buffers, "buffer place") + locked(look.buffersLocked),
    ...look.service.map(({ words, text }) => `${words.toLowerCase()} ${text}`),
    look.breaks && "breaks down",
    look.arrivals && `arrival rate ${look.arrivals}`,
    look.loss && `${look.loss} of arrivals lost`,
    look.bottleneck && "the bottleneck",
    look.blocked && `blocked ${look.blocked} of the time`,
    look.faulty && "has an error",
  ];
  return `${look.name}: ${parts.filter(Boolean).join(", ")}. Sends jobs to ${look.routes}.`;
}
