/** Throughput gained by adding servers, against adding buffer places: the paper's Figure 2. */

import { fill } from "../../dom.js";
import { number, percent } from "../../format.js";
import { store } from "../../state/store.js";
import { select } from "../../widgets.js";
import { follow } from "./follow.js";
import { BUFFERS, SERVERS, series, wholeTick } from "./measures.js";

/** @import { Content, Pane, Plot, Rows } from "../charts/types.js" */
/** @import { Start } from "./index.js" */
/** @typedef {{added: number, throughput: number, gain: number}} Gain */
/** @typedef {{model: string, station: string, servers: Gain[], buffers: Gain[], rows: Rows}} Gains */
/** @typedef {{added: number, server?: Gain, buffer?: Gain}} Pair */

/** @type {Start} */
export function start(figure) {
  /** No station has an empty name, so that stands for the bottleneck. */
  let chosen = "";
  const station = select([], {
    "aria-label": "Station to add to",
    onchange() {
      chosen = station.value;
      job.update();
    },
  });
  figure.setControls(station);
  const unwatch = store.watch(["questionKey"], ({ scenario }) => {
    const names = scenario.stations.map(({ name }) => name);
    if (!names.includes(chosen)) chosen = "";
    const options = select(
      ["", ...names].map((name) => [name, `At ${name || "the bottleneck"}`]),
      {},
    );
    fill(station, [...options.options]);
    station.value = chosen;
  });
  const job = follow(figure, {
    operation: "gains",
    dependsOn: "designKey",
    settings: () => ({ station: chosen || null }),
    present: describe,
  });
  return () => {
    unwatch();
    job.dispose();
  };
}

/** @param {Gains} gains @returns {Content} */
function describe(gains) {
  const { model, station, servers, buffers, rows } = gains;
  /** @type {Pair[]} */
  const pairs = Array.from({ length: Math.max(servers.length, buffers.length) }, (_, added) => ({
    added,
    server: servers[added],
    buffer: buffers[added],
  }));
  return {
    title: `Throughput gained by servers and by buffers (${model} model)`,
    caption: `Added at ${station}, with everything else as it is. Compare the paper’s Figure 2.`,
    rows,
    table: {
      data: pairs,
      columns: [
        { label: "Number added", cell: ({ added }) => added },
        { label: "Gain with servers", cell: ({ server }) => percent(server?.gain) },
        { label: "Gain with buffers", cell: ({ buffer }) => percent(buffer?.gain) },
        { label: "Throughput with servers", cell: ({ server }) => number(server?.throughput, 6) },
        { label: "Throughput with buffers", cell: ({ buffer }) => number(buffer?.throughput, 6) },
      ],
    },
    chart: { legend: [SERVERS, BUFFERS], panes: [(Plot) => plot(Plot, gains, pairs)] },
  };
}

/** @param {Plot} Plot @param {Gains} gains @param {Pair[]} pairs @returns {Pane} */
function plot(Plot, { servers, buffers }, pairs) {
  /** @param {Gain[]} steps @returns {[number, number][]} */
  const points = (steps) => steps.map(({ added, gain }) => [added, 100 * gain]);
  return {
    along: "x",
    spots: pairs.map((datum) => ({ x: datum.added, y: 100 * (datum.server?.gain ?? 0), datum })),
    options: {
      x: { label: "Servers or buffer places added", inset: 8, tickFormat: wholeTick },
      y: {
        label: "Gain in throughput (%)",
        grid: true,
        nice: true,
        tickFormat: (gain) => number(gain),
      },
      marks: [series(Plot, points(buffers), BUFFERS), series(Plot, points(servers), SERVERS)],
    },
  };
}
