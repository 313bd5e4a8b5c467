/** How each station's servers spend their time: at work, in repair, blocked or idle. */

import { fixed, fixedPercent, percent } from "../../format.js";
import { hasRepairs, total } from "../../state/read.js";
import { store } from "../../state/store.js";
import { isSimulated, sourceName } from "../../state/trust.js";
import { segmented } from "../../widgets.js";
import { capitalized, nounsOf } from "../../words.js";
import { shorten, textWidth, thinned } from "../charts/label-width.js";
import { HATCH } from "../charts/legend.js";
import { shareColumns, timeShares } from "../results/time-shares.js";
import { explainMissing } from "./figure-job.js";

/** @import { Evaluation, Scenario, StationMeasures } from "../../state/types.js" */
/** @import { Figure } from "../charts/figure.js" */
/** @import { Content, Pane, Plot, Size } from "../charts/content.js" */

const ON_COLOR = { fill: "var(--on-accent)" };
/** How each part of the time is filled, and its figure lettered. */
const PAINTS = {
  busy: { color: "var(--busy)", lettering: ON_COLOR },
  down: { color: "var(--down)", lettering: ON_COLOR },
  blocked: { color: HATCH, lettering: { fill: "#000", stroke: "var(--blocked)", strokeWidth: 9 } },
  idle: { color: "var(--idle)", lettering: { fill: "var(--text)" } },
};
const AXIS = {
  label: "Share of the servers’ time",
  domain: [0, 1],
  tickFormat: ".0%",
  ticks: 5,
};
const ROW_HEIGHT = 18;
/** More bars than this can be neither read nor drawn quickly. The table has every station. */
const MOST_DRAWN = 200;

/** @type {"model" | "simulation"} */
let source = "model";

/** @param {Figure} figure */
export function start(figure) {
  const sources = segmented(
    "Figures from",
    [
      ["model", "Model"],
      ["simulation", "Simulation"],
    ],
    (value) => {
      source = value;
      update();
    },
  );
  /** @type {Evaluation | null | undefined} */
  let shown;
  function update() {
    const state = store.get();
    const { evaluation, verification, stale, checksOff } = state;
    const hasFormula = !isSimulated(evaluation);
    sources.element.hidden = !hasFormula;
    const isChecked = source === "simulation" && hasFormula;
    const current = stale ? null : isChecked ? verification?.simulated : evaluation;
    const stopped = isChecked && checksOff;
    if (current?.servers.every((count) => count === Infinity))
      figure.explain("Every station has unlimited servers, so there is no time to share out.");
    else if (current && current !== shown) figure.show(timeUse(current, state.scenario));
    else if (!current && stopped) figure.explain("The simulation of this design was stopped.");
    else if (!current) explainMissing(figure, state);
    figure.setStatus(!current && !stopped && !state.error && "Computing…");
    shown = current;
  }
  sources.show(source);
  figure.setControls(sources.element);
  return store.watch(["evaluation", "verification", "stale", "error", "checksOff"], update);
}

/** @param {Evaluation} evaluation @param {Scenario} scenario @returns {Content} */
function timeUse({ stations, model }, scenario) {
  const { job, server } = nounsOf(scenario);
  const shares = timeShares(stations);
  const fields = /** @type {const} */ ([
    "name",
    "servers",
    "buffers",
    ...shares.map(({ state }) => state),
    "queue",
    "full",
  ]);
  const limited = stations.filter(({ servers }) => servers < Infinity);
  const drawn = leastIdle(limited);
  return {
    title: `${hasRepairs(stations) ? "Time at work, in repair, blocked and idle" : "Busy, blocked and idle time"} (${sourceName(model)})`,
    caption: [
      model === "published"
        ? "The published model never blocks a server. Choose Simulation to see blocking."
        : `A blocked ${server.one} is held by a finished ${job.one} that cannot move on: the next station is full.`,
      drawn.length < limited.length && ` The chart has the ${MOST_DRAWN} least idle stations.`,
      limited.length < stations.length && " Unlimited servers have no shares, and are left out.",
    ],
    rows: [[...fields], ...stations.map((row) => fields.map((key) => row[key]))],
    table: {
      data: stations,
      columns: [
        { label: "Station", cell: (row) => row.name, text: true },
        ...shareColumns(stations),
        { label: `${capitalized(job.many)} waiting`, cell: (row) => fixed(row.queue) },
        { label: "Chance full", cell: (row) => percent(row.full) },
      ],
    },
    chart: {
      legend: shares.map(({ state, label }) => ({
        label,
        shape: state === "blocked" ? "hatch" : "block",
        color: PAINTS[state].color,
      })),
      panes: [
        (Plot, size) => {
          const tooTall = drawn.length * ROW_HEIGHT > size.height - 56;
          const fitsAcross = drawn.length * 4 < size.width - 80;
          const upright = tooTall && fitsAcross && size.width > 480;
          return (upright ? columns : bars)(Plot, size, drawn);
        },
      ],
    },
  };
}

/** The stations to draw, in their own order. @param {StationMeasures[]} stations */
function leastIdle(stations) {
  const kept = new Set(stations.toSorted((a, b) => a.idle - b.idle).slice(0, MOST_DRAWN));
  return stations.filter((station) => kept.has(station));
}

/** Each station's stretches, end to end. @param {StationMeasures[]} stations */
function stretches(stations) {
  return timeShares(stations).map(({ state, read }, order, shares) => ({
    ...PAINTS[state],
    data: stations.map((station, index) => {
      const from = total(shares.slice(0, order).map((before) => before.read(station)));
      return { index, from, to: from + read(station), size: read(station) };
    }),
  }));
}

/** @param {Plot} Plot @param {Size} size @param {StationMeasures[]} stations @returns {Pane} */
function bars(Plot, { width, height }, stations) {
  const names = stations.map(({ name }) => shorten(name, width * 0.3));
  const least = stations.length * ROW_HEIGHT + 56;
  const margin = Math.max(...names.map(textWidth), 30) + 14;
  return {
    along: "y",
    spots: stations.map((datum, y) => ({ x: datum.busy, y, datum })),
    options: {
      height: Math.max(least, Math.min(height, stations.length * 56 + 56)),
      marginTop: 20,
      marginRight: 24,
      marginLeft: margin,
      x: AXIS,
      y: {
        type: "band",
        label: "Station",
        tickSize: 0,
        padding: 0.2,
        tickFormat: (index) => names[index],
      },
      marks: stretches(stations).map(({ data, color, lettering }) => [
        Plot.barX(data, { y: "index", x1: "from", x2: "to", fill: color }),
        Plot.text(data, {
          ...lettering,
          filter: ({ size }) => size * (width - margin - 24) > 34,
          y: "index",
          x: ({ from, size }) => from + size / 2,
          text: ({ size }) => fixedPercent(size, 0),
        }),
      ]),
    },
  };
}

/** @param {Plot} Plot @param {Size} size @param {StationMeasures[]} stations @returns {Pane} */
function columns(Plot, { width, height }, stations) {
  const room = (width - 70) / stations.length;
  const names = stations.map(({ name }) => shorten(name, Math.min(height * 0.4, 120)));
  const widest = Math.max(...names.map(textWidth));
  const slanted = widest > Math.max(room - 4, 30);
  return {
    along: "x",
    spots: stations.map((datum, x) => ({ x, y: datum.busy, datum })),
    options: {
      marginBottom: slanted ? widest * 0.58 + 34 : 34,
      marginLeft: slanted ? Math.max(52, widest * 0.82 + 8) : 52,
      y: { ...AXIS, ticks: [0, 0.25, 0.5, 0.75, 1] },
      x: {
        type: "band",
        label: "Station",
        tickSize: 0,
        padding: 0.2,
        round: false,
        ticks: thinned([...stations.keys()], (width - 130) / (slanted ? 22 : widest + 4)),
        tickRotate: slanted ? -35 : 0,
        tickFormat: (index) => names[index],
      },
      marks: stretches(stations).map(({ data, color }) =>
        Plot.barY(data, { x: "index", y1: "from", y2: "to", fill: color }),
      ),
    },
  };
}
