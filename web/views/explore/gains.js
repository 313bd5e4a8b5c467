/** Throughput gained by adding servers, against adding buffer places: the paper's Figure 2. */

import { number, percent } from "../../format.js";
import { sourceName } from "../../state/trust.js";
import { rateScale } from "../../units.js";
import { nounsOf } from "../../words.js";
import { shorten } from "../charts/label-width.js";
import { aligned, resourceKeys, series, wholeTick } from "./chart-parts.js";
import { liveChoice } from "./choice.js";
import { followJob } from "./figure-job.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Content, Pane, Plot, Rows } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @typedef {{added: number, throughput: number, gain: number}} Gain */
/** @typedef {{model: string, station: string, servers: Gain[], buffers: Gain[], rows: Rows}} Gains */
/** @typedef {{added: number, server?: Gain, buffer?: Gain}} Pair */

/** In percent. */
const LEAST_GAIN = 0.001;

/** @type {Start} */
export function start(figure) {
  // No station has an empty name, so that stands for the busiest.
  const station = liveChoice(
    "Station to add to",
    ({ stations }) =>
      ["", ...stations.map(({ name }) => name)].map((name) => [
        name,
        `At ${name || "the busiest station"}`,
      ]),
    () => job.update(),
  );
  figure.setControls(station.element);
  const job = followJob(figure, {
    operation: "gains",
    dependsOn: "designKey",
    settings: () => ({ station: station.element.value || null }),
    present: describe,
  });
  return () => {
    station.dispose();
    job.dispose();
  };
}

/** @param {Gains} gains @param {State} state @returns {Content} */
function describe(gains, { scenario }) {
  const [{ server, place }, factor] = [nounsOf(scenario), rateScale(scenario)];
  const { model, station, servers, buffers, rows } = gains;
  /** @type {Pair[]} */
  const pairs = Array.from({ length: Math.max(servers.length, buffers.length) }, (_, added) => ({
    added,
    server: servers[added],
    buffer: buffers[added],
  }));
  const write = aligned(
    servers.map(({ throughput }) => factor * throughput),
    6,
  );
  const throughputOf = (/** @type {Gain | undefined} */ step) =>
    write(step && factor * step.throughput);
  return {
    title: `Throughput gained by ${server.many} and by ${place.many} at ${shorten(station, 150)} (${sourceName(model)})`,
    caption: `Added at ${shorten(station, 260)}, with everything else as it is. The paper’s Figure 2 is such a chart.`,
    rows,
    table: {
      data: pairs,
      columns: [
        { label: "Number added", cell: ({ added }) => added },
        { label: `Gain with ${server.many}`, cell: ({ server }) => percent(server?.gain) },
        { label: `Gain with ${place.many}`, cell: ({ buffer }) => percent(buffer?.gain) },
        { label: `Throughput with ${server.many}`, cell: ({ server }) => throughputOf(server) },
        { label: `Throughput with ${place.many}`, cell: ({ buffer }) => throughputOf(buffer) },
      ],
    },
    chart: {
      legend: Object.values(resourceKeys(scenario)),
      panes: [(Plot) => plot(Plot, gains, pairs, scenario)],
    },
  };
}

/** @param {Plot} Plot @param {Gains} gains @param {Pair[]} pairs @param {Scenario} scenario @returns {Pane} */
function plot(Plot, { servers, buffers }, pairs, scenario) {
  const keys = resourceKeys(scenario);
  /** @param {Gain[]} steps @returns {[number, number][]} */
  const points = (steps) => steps.map(({ added, gain }) => [added, 100 * gain]);
  return {
    along: "x",
    spots: pairs.map((datum) => ({ x: datum.added, y: 100 * (datum.server?.gain ?? 0), datum })),
    options: {
      x: { label: "Number added", inset: 8, tickFormat: wholeTick },
      y: {
        label: "Gain in throughput (%)",
        grid: true,
        nice: true,
        domain: extent([...servers, ...buffers].map(({ gain }) => 100 * gain)),
        tickFormat: (gain) => number(gain),
      },
      marks: [
        series(Plot, points(buffers), keys.buffers),
        series(Plot, points(servers), keys.servers),
      ],
    },
  };
}

/** From zero, and never so narrow that rounding looks like a gain. @param {number[]} gains */
function extent(gains) {
  return [
    Math.min(0, ...gains.filter((gain) => gain < -LEAST_GAIN)),
    Math.max(LEAST_GAIN, ...gains),
  ];
}
