/** What to fix first: each single change, ranked by its gain. */

import { decimalsFor, fixed, number, percent, signed } from "../../../format.js";
import { manualLink } from "../../../manual.js";
import { store } from "../../../state/store.js";
import { segmented } from "../../../widgets.js";
import { shorten, textWidth } from "../../charts/label-width.js";
import { throughputColumn, timeColumn } from "../chart-parts.js";
import { followJob } from "../figure-job.js";
import { sources } from "./sources.js";

/** @import { Scenario } from "../../../state/types.js" */
/** @import { Column, Content, Pane, Plot, Size } from "../../charts/content.js" */
/** @import { Start } from "../index.js" */
/** @import { Improvement, Improvements, Measure } from "./improvement-types.js" */

const FEWEST_BARS = 5;
const MOST_BARS = 8;
const ROW_HEIGHT = 20;
const MARGINS = { marginTop: 4, marginBottom: 36, marginRight: 56 };

const AXES = {
  throughput: "More throughput (%)",
  cycle_time: "Less time in the network (%)",
};

/** @type {Start} */
export function start(figure) {
  /** @type {Measure | null} Python chooses until the user does. */
  let measure = null;
  const measures = segmented(
    "Rank by",
    [
      ["throughput", "Throughput"],
      ["cycle_time", "Time"],
    ],
    (value) => {
      measure = value;
      job.update();
    },
  );
  figure.setControls(measures.element, manualLink("improvements.md", "what to fix first"));
  const job = followJob(figure, {
    operation: "improvements",
    dependsOn: "designKey",
    settings: () => ({ measure }),
    present(/** @type {Improvements} */ found, { scenario }) {
      measures.element.hidden = found.overloaded !== null;
      measures.show(found.measure);
      return describeRanking(found, scenario);
    },
    onFinished: (improvements) => store.set({ improvements }),
  });
  return job.dispose;
}

/** @param {Improvements} found @param {Scenario} scenario @returns {Content} */
export function describeRanking(found, scenario) {
  const { changes, measure, summary, notes, rows, overloaded, done } = found;
  const gaining = changes.filter((change) => (change[measure].gain ?? 0) > 0);
  return {
    title: "What to fix first",
    // The first answers have tried only some of the changes, and may name the wrong station.
    lead: done || overloaded ? summary : "Trying each change at each station…",
    caption: [changes.length > 0 && `Each change on its own, by ${sources(changes)}.`, ...notes]
      .filter(Boolean)
      .join(" "),
    rows,
    table: changes.length > 0 ? { data: changes, columns: columns(found, scenario) } : undefined,
    chart:
      gaining.length > 0
        ? {
            legend: [],
            panes: [(Plot, size) => bars(Plot, size, gaining, measure)],
          }
        : undefined,
  };
}

/** @param {Improvements} found @param {Scenario} scenario @returns {Column<Improvement>[]} */
function columns({ changes, overloaded }, scenario) {
  const flows = changes.map(({ throughput }) => ({ throughput: throughput.value }));
  const flow = throughputColumn(flows, 4, scenario);
  /** @param {string} label @param {Measure} measure @param {1 | -1} sign @returns {Column<Improvement>} */
  const moved = (label, measure, sign) => ({
    label,
    cell(change) {
      const [gain, high] = [change[measure].gain ?? 0, change[measure].high ?? 0];
      const reach = 100 * (high - gain);
      if (!reach) return `${signed(Number((100 * sign * gain).toFixed(6)))}%`;
      const decimals = decimalsFor([reach], 1);
      const moves = Number((100 * sign * gain).toFixed(decimals));
      return `${moves > 0 ? "+" : ""}${fixed(moves, decimals)} ± ${fixed(reach, decimals)}%`;
    },
  });
  return [
    { label: "Change", text: true, cell: ({ label }) => label },
    ...(overloaded
      ? []
      : [moved("Throughput", "throughput", 1), moved("Time in the network", "cycle_time", -1)]),
    {
      label: `New t${String(flow.label).slice(1)}`,
      cell: ({ throughput }) => flow.cell({ throughput: throughput.value }),
    },
    timeColumn("New time", changes, ({ cycle_time }) => cycle_time.value, scenario),
  ];
}

/** @param {Plot} Plot @param {Size} size @param {Improvement[]} changes @param {Measure} measure @returns {Pane} */
function bars(Plot, { width, height }, changes, measure) {
  const edges = MARGINS.marginTop + MARGINS.marginBottom;
  const fitting = Math.floor((height - edges) / ROW_HEIGHT);
  const top = changes.slice(0, Math.min(Math.max(fitting, FEWEST_BARS), MOST_BARS));
  const names = top.map(({ label }) => shorten(label, width * 0.52));
  const data = top.map((change, y) => {
    const { gain, low, high } = change[measure];
    return { y, gain: 100 * (gain ?? 0), low: 100 * (low ?? 0), high: 100 * (high ?? 0) };
  });
  const unsure = data.filter(({ low, high }) => high > low);
  const whisker = { y: "y", stroke: "var(--text)", strokeWidth: 1.2 };
  const rowHeight = Math.min(Math.max((height - edges) / top.length, ROW_HEIGHT), 40);
  const inset = 0.35 * rowHeight - 3;
  return {
    along: "y",
    spots: top.map((datum, y) => ({ x: data[y].gain, y, datum })),
    options: {
      ...MARGINS,
      height: Math.floor(top.length * rowHeight + edges),
      marginLeft: Math.max(...names.map(textWidth)) + 14,
      x: {
        label: AXES[measure] + (unsure.length > 0 ? ", with 95% intervals" : ""),
        zero: true,
        grid: true,
        tickSpacing: 70,
        tickFormat: (x) => number(x),
      },
      y: { type: "band", label: null, tickSize: 0, padding: 0.3, tickFormat: (y) => names[y] },
      marks: [
        Plot.barX(data, { y: "y", x: "gain", fill: "var(--accent)", fillOpacity: 0.7 }),
        Plot.ruleY(unsure, { ...whisker, x1: "low", x2: "high" }),
        ["low", "high"].map((x) => Plot.tickX(unsure, { ...whisker, x, inset })),
        Plot.text(data, {
          y: "y",
          x: "high",
          text: ({ gain }) => percent(gain / 100, 2),
          textAnchor: "start",
          dx: 6,
          fill: "var(--text)",
        }),
      ],
    },
  };
}
