/** The best design as one parameter changes, as in the paper's Tables 3 to 9. */

import { fill, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { number, rateUnit } from "../../format.js";
import { replaceAll, setAllocation } from "../../state/edits.js";
import { store } from "../../state/store.js";
import { select } from "../../widgets.js";
import { complain } from "../charts/save.js";
import { follow } from "./follow.js";
import {
  BUFFERS,
  designColumns,
  objectiveLabel,
  SERVERS,
  series,
  tick,
  total,
  wholeTick,
} from "./measures.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Content, Pane, Plot, Rows } from "../charts/types.js" */
/** @import { Start } from "./index.js" */
/** @import { Design } from "./measures.js" */
/** @typedef {Design & {value: number, label: string, feasible: boolean}} Point */
/** @typedef {{model: string, parameter: string, route: [string, string] | null, points: Point[], rows: Rows}} Sweep */

/** @type {[string, string][]} */
const PARAMETERS = [
  ["price_ratio", "Price ratio"],
  ["arrival_rate", "Arrival rate, Λ"],
  ["scv", "Variability, s²"],
];

/** A parameter's name, or a route's two ends as JSON. */
let swept = "price_ratio";

/** @type {Start} */
export function start(figure, { setting }) {
  swept = setting ?? swept;
  let typed = "";
  const parameter = select([], {
    "aria-label": "Sweep over",
    onchange() {
      swept = parameter.value;
      typed = values.value = "";
      job.update();
    },
  });
  const values = h("input", {
    class: "input sweep-values",
    "aria-label": "Values to try, separated by spaces",
    title: "Values to try, separated by spaces",
    placeholder: "Your own values",
    onchange() {
      typed = values.value;
      job.update();
    },
  });
  figure.setControls(parameter, values);
  const unwatch = store.watch(["questionKey"], ({ scenario }) => {
    const options = [...PARAMETERS, ...routeOptions(scenario)];
    if (!options.some(([value]) => value === swept)) [swept, typed] = [PARAMETERS[0][0], ""];
    fill(parameter, [...select(options, {}).options]);
    [parameter.value, values.value] = [swept, typed];
  });
  const job = follow(figure, {
    operation: "sweep",
    dependsOn: "questionKey",
    settings: () => ({
      ...(swept.startsWith("[")
        ? { parameter: "probability", route: JSON.parse(swept) }
        : { parameter: swept }),
      values: typed.match(/[^\s;]*[^\s;,]/g),
    }),
    present: (/** @type {Sweep} */ sweep, state) =>
      sweep.points.length > 0 ? describe(sweep, state) : null,
  });
  return () => {
    unwatch();
    job.dispose();
  };
}

/** The routes that leave a job some choice. @param {Scenario} scenario @returns {[string, string][]} */
function routeOptions({ routes }) {
  return routes
    .filter(({ probability = 1 }) => probability !== 1)
    .map(({ from, to }) => [JSON.stringify([from, to]), `Probability ${from} → ${to}`]);
}

/** @param {Sweep} sweep @param {Scenario} scenario */
function axisLabel({ parameter }, scenario) {
  return {
    price_ratio: "Price ratio, server : buffer place",
    arrival_rate: `Arrival rate, Λ (jobs ${rateUnit(scenario)})`,
    scv: "Service variability, s²",
    probability: "Routing probability",
  }[parameter];
}

/** @param {Sweep} sweep @param {State} state @returns {Content} */
function describe(sweep, { scenario }) {
  const { points, model, rows, route } = sweep;
  const label = axisLabel(sweep, scenario) ?? sweep.parameter;
  const missed = points.some(({ feasible }) => !feasible);
  /** @type {Pane["options"]["x"]} */
  const x =
    sweep.parameter === "price_ratio"
      ? {
          label,
          type: "point",
          padding: 0.3,
          domain: points.map(({ value }) => value),
          tickFormat: (_, index) => points[index].label,
        }
      : { label, inset: 10, tickFormat: (value) => number(value) };
  return {
    title: `Best design by ${label[0].toLowerCase()}${label.slice(1)} (${model} model)`,
    caption: [
      route && `The probability is that of ${route[0]} → ${route[1]}. `,
      "Each point is a search of its own. Choose one to load its setting and design.",
    ],
    rows,
    table: {
      data: points,
      columns: [
        {
          label: label.split(",")[0],
          cell: (point) => `${point.label}${point.feasible ? "" : " (goal missed)"}`,
        },
        ...designColumns(scenario),
      ],
      pick: { label: "Load", run: (point) => load(sweep, point).catch(complain) },
    },
    chart: {
      legend: [
        SERVERS,
        BUFFERS,
        ...(missed
          ? [
              /** @type {const} */ ({
                label: "Goal out of reach",
                shape: "ring",
                color: "var(--danger)",
              }),
            ]
          : []),
      ],
      panes: [(Plot) => amounts(Plot, points, x), (Plot) => outcome(Plot, points, x, scenario)],
    },
  };
}

/** @param {Plot} Plot @param {Point[]} points @param {Pane["options"]["x"]} x @returns {Pane} */
function amounts(Plot, points, x) {
  return {
    along: "x",
    spots: points.map((datum) => ({ x: datum.value, y: total(datum.servers), datum })),
    options: {
      x,
      y: {
        label: "Number in the network",
        zero: true,
        grid: true,
        nice: true,
        tickFormat: wholeTick,
      },
      marks: [
        series(
          Plot,
          points.map(({ value, buffers }) => [value, total(buffers)]),
          BUFFERS,
        ),
        series(
          Plot,
          points.map(({ value, servers }) => [value, total(servers)]),
          SERVERS,
        ),
      ],
    },
  };
}

/** @param {Plot} Plot @param {Point[]} points @param {Pane["options"]["x"]} x @param {Scenario} scenario @returns {Pane} */
function outcome(Plot, points, x, scenario) {
  const place = { x: "value", y: "objective" };
  return {
    along: "x",
    spots: points.map((datum) => ({ x: datum.value, y: datum.objective, datum })),
    options: {
      x,
      y: { label: objectiveLabel(scenario), zero: true, grid: true, nice: true, tickFormat: tick },
      marks: [
        Plot.line(points, { ...place, stroke: "var(--text)" }),
        Plot.dot(points, { ...place, fill: "var(--text)", r: 2.5 }),
        Plot.dot(points, {
          ...place,
          filter: ({ feasible }) => !feasible,
          r: 6,
          stroke: "var(--danger)",
        }),
      ],
    },
  };
}

/** Give the scenario a point's setting and design, as one undoable edit. @param {Sweep} sweep @param {Point} point */
async function load({ parameter, route }, point) {
  const { scenario } = store.get();
  const varied = await engine.run("vary", { scenario, parameter, route, value: point.value });
  if (store.get().scenario !== scenario) return;
  store.edit("Load design", (draft) => {
    replaceAll(draft, varied);
    setAllocation(draft, point);
  });
}
