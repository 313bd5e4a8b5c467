/** How the time in the network, or the wait at a station, is spread over the jobs. */

import { interval, number, percent, timeText } from "../../format.js";
import { findStation } from "../../state/read.js";
import { isSimulated, shownEvaluation } from "../../state/trust.js";
import { numberBehind } from "../../units.js";
import { atStation, nounsOf } from "../../words.js";
import { shorten, textWidth } from "../charts/label-width.js";
import { currentMark, tick, timesScale } from "./chart-parts.js";
import { liveChoice } from "./choice.js";
import { followJob } from "./figure-job.js";

/** @import { Evaluation, Interval, Scenario, Simulation, State } from "../../state/types.js" */
/** @import { Content, Key, Pane, Plot, Size } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @typedef {Interval & {share: number, value: number}} Percentile */
/** @typedef {Record<"times" | "shares" | "low" | "high", number[]> & {percentiles: Percentile[]}} Distribution */
/** @typedef {Simulation & {wait_distributions: Distribution[], cycle_time_distribution: Distribution | null, within_limit_intervals: (Interval | null)[]}} Run */
/** @typedef {{time: number, share?: number}} Level A station's `wait_limit` and `wait_share`. */

/** @type {Key} */
const LEVEL = { label: "Service level", shape: "diamond", color: "var(--text)" };
/** @type {Key} */
const LIMIT = { label: "Acceptable wait", shape: "dash", color: "var(--text-muted)" };

/** @type {Start} */
export function start(figure, { setting }) {
  const subject = liveChoice("Time to show", subjects, () => job.update(), setting);
  figure.setControls(subject.element);
  const job = followJob(figure, {
    operation: "simulate",
    dependsOn: "designKey",
    uses: ["verification", "evaluation"],
    present(/** @type {Run} */ own, state) {
      const checked = checkedRun(state);
      const run = checked && checked.arrivals > own.arrivals ? checked : own;
      const exact = !state.stale && state.evaluation?.closed_form ? state.evaluation : null;
      return (
        run.cycle_time_distribution && describe(run, exact, subject.element.value, state.scenario)
      );
    },
  });
  return () => {
    subject.dispose();
    job.dispose();
  };
}

/** Stations with a service level come first. No station has an empty name. @param {Scenario} scenario @returns {[string, string][]} */
function subjects(scenario) {
  /** @param {boolean} limited @returns {[string, string][]} */
  const waits = (limited) =>
    scenario.stations
      .filter(({ wait_limit }) => (wait_limit !== undefined) === limited)
      .map(({ name }) => [name, `Wait ${atStation(scenario, name)}`]);
  return [...waits(true), ["", "Time in the network"], ...waits(false)];
}

/** The run behind the answer or its check, if it has distributions. @param {State} state */
function checkedRun(state) {
  const shown = state.stale || state.searching ? null : shownEvaluation(state);
  const runs = /** @type {(Run | undefined)[]} */ ([
    state.verification?.simulated,
    isSimulated(shown) ? shown : undefined,
  ]);
  return runs.find((run) => run?.cycle_time_distribution);
}

/**
 * @param {Run} run @param {Evaluation | null} exact A closed form's means, which beat the run's.
 * @param {string} name A station's, or empty for the network. @param {Scenario} scenario
 * @returns {Content}
 */
function describe(run, exact, name, scenario) {
  const index = run.stations.findIndex((station) => station.name === name);
  const spread = run.wait_distributions[index] ?? run.cycle_time_distribution;
  const { percentiles, times, shares, low, high } = spread;
  const [jobs, station] = [nounsOf(scenario).job.many, (exact ?? run).stations[index]];
  const subject = station
    ? `Wait ${atStation(scenario, shorten(name, 150))}`
    : "Time in the network";
  const given = findStation(scenario, name);
  const time = numberBehind(given?.wait_limit, scenario);
  const share = typeof given?.wait_share === "number" ? given.wait_share : undefined;
  const level = time === undefined ? undefined : { time, share };
  /** @param {number} value */
  const written = (value) => timeText(value, scenario, 3);
  const content = {
    title: `${subject} (simulation)`,
    rows: [
      ["time", "share", "share_low", "share_high"],
      ...times.map((each, k) => [each, shares[k], low[k], high[k]]),
    ],
  };
  if (times.length === 0) return { ...content, lead: `No ${jobs} got there in the simulation.` };
  const caption = [
    `The curve is simulated, over ${number(run.arrivals)} arrivals.`,
    station && ` It has the ${jobs} that start service; time blocked upstream counts as waiting.`,
    level &&
      station.loss_rate > 0 &&
      " The service level also counts those who are turned away or give up, as late.",
  ];
  if (station && !run.stations[index].wait)
    return { ...content, caption, lead: `No ${jobs} waited there in the simulation.` };
  const usual = percentiles.find((each) => each.share === 0.9) ?? percentiles[0];
  const mean = written(station ? station.wait : (exact ?? run).cycle_time);
  const most = usual.value
    ? `${station ? "wait" : "stay"} at most ${written(usual.value)}`
    : "do not wait";
  const kept =
    level &&
    ` ${within(station.within_limit ?? 0, exact ? null : run.within_limit_intervals[index])} start within ${written(level.time)}`;
  const asked = share === undefined ? "" : `, where ${percent(share, 6)} should`;
  return {
    ...content,
    lead: `The mean is ${mean}, and ${percent(usual.share)} ${most}.${kept ? `${kept}${asked}.` : ""}`,
    caption,
    table: {
      data: percentiles,
      columns: [
        { label: `Share of ${jobs}`, cell: (each) => percent(each.share) },
        { label: "At most", cell: (each) => written(each.value) },
        { label: "95% interval", cell: (each) => `${written(each.low)} to ${written(each.high)}` },
      ],
    },
    chart: {
      legend: [
        { label: "95% interval", shape: "block", color: "var(--idle)" },
        ...(level ? [share === undefined ? LIMIT : LEVEL] : []),
      ],
      panes: [(Plot, size) => plot(Plot, size, spread, level, subject, scenario)],
    },
  };
}

/** "79.6 ± 0.8%". @param {number} share @param {Interval | null} ends */
function within(share, ends) {
  const reach = ends ? 100 * Math.max(ends.high - share, share - ends.low) : 0;
  return reach < 0.05 ? percent(share) : `${interval(100 * share, reach, 3)}%`;
}

/**
 * @param {Plot} Plot @param {Size} size @param {Distribution} spread @param {Level | undefined} level
 * @param {string} subject @param {Scenario} scenario @returns {Pane}
 */
function plot(Plot, size, { percentiles, times, shares, low, high }, level, subject, scenario) {
  const end = Math.max(...times, level?.time ?? 0, ...percentiles.map(({ value }) => value));
  const { label, factor } = timesScale(subject, [end], scenario);
  const x = times.map((time) => factor * time);
  const marked = { x: (/** @type {Percentile} */ { value }) => factor * value, y: "share" };
  const waited = percentiles.filter(({ value }) => value > 0);
  /** @param {Percentile} each */
  const text = ({ share, value }) => `${percent(share)}: ${timeText(value, scenario, 2)}`;
  const [wide, tall] = [(size.width - 70) / end, size.height - 62];
  /** @type {Percentile[]} Each has room for its label, below it and to its right. */
  const labelled = [];
  for (const each of waited) {
    const last = labelled.at(-1);
    const isApart =
      !last ||
      (each.share - last.share) * tall > 13 ||
      (each.value - last.value) * wide > textWidth(text(last)) + 10;
    if (isApart && (end - each.value) * wide + 10 > textWidth(text(each))) labelled.push(each);
  }
  const limit = { stroke: LIMIT.color, strokeDasharray: "4 2" };
  return {
    along: "x",
    spots: percentiles.map((datum) => ({ x: marked.x(datum), y: datum.share, datum })),
    options: {
      x: { label, domain: [0, factor * end], insetLeft: 8, tickSpacing: 70, tickFormat: tick },
      y: {
        label: `Share of ${nounsOf(scenario).job.many} within that time`,
        domain: [0, 1],
        ticks: [0, 0.25, 0.5, 0.75, 1],
        tickFormat: ".0%",
        grid: true,
      },
      marks: [
        Plot.areaY(x, { x, y1: low, y2: high, fill: "var(--idle)" }),
        level && Plot.ruleX([factor * level.time], limit),
        Plot.line(x, { x, y: shares, stroke: "var(--accent)" }),
        Plot.dot(waited, { ...marked, fill: "var(--accent)", r: 3 }),
        Plot.text(labelled, {
          ...marked,
          text,
          textAnchor: "start",
          dx: 5,
          dy: 10,
          fill: "var(--text)",
        }),
        level?.share === undefined ? null : currentMark(Plot, [[factor * level.time, level.share]]),
      ],
    },
  };
}
