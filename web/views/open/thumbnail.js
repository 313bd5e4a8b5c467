/** A network's shape in a few dots, for the cards that open one. */

import { svg } from "../../dom.js";
import { readGraph } from "../diagram/layout/graph.js";

/** @import { Route, Scenario, Station } from "../../state/types.js" */

/** Stands under the cards. */
export const WORK_IS_KEPT = "Your edits so far stay under Open, My work.";

const [WIDTH, HEIGHT, MARGIN] = [88, 52, 6];
const WIDEST_STEP = 26;
const BOW = 18;
/** More dots than this would be a smudge. */
const MOST_STATIONS = 40;

/** The stations in columns, each after all that send it jobs.
 * @param {Station[]} stations @param {Route[]} routes None of them runs back. */
function columnsOf(stations, routes) {
  let waiting = new Set(stations.slice(0, MOST_STATIONS).map(({ name }) => name));
  const columns = [];
  while (waiting.size > 0) {
    const fed = new Set(routes.filter(({ from }) => waiting.has(from)).map(({ to }) => to));
    const column = [...waiting].filter((name) => !fed.has(name));
    columns.push(column);
    waiting = new Set([...waiting].filter((name) => !column.includes(name)));
  }
  return columns;
}

/** The step between `count` points that share a length. @param {number} count @param {number} length */
function stepOf(count, length) {
  return Math.min(WIDEST_STEP, (length - 2 * MARGIN) / Math.max(1, count - 1));
}

/** A damaged record in the saved work gets an empty picture. @param {Scenario | undefined} scenario */
export function thumbnail(scenario) {
  const frame = { class: "thumbnail", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true };
  try {
    return svg("svg", frame, scenario && marksOf(scenario));
  } catch {
    return svg("svg", frame);
  }
}

/** @param {Scenario} scenario */
function marksOf(scenario) {
  const { edges } = readGraph(scenario);
  const forward = edges.filter(({ back }) => !back).map(({ route }) => route);
  const columns = columnsOf(scenario.stations, forward);
  const across = stepOf(columns.length, WIDTH);
  const tallest = Math.max(1, ...columns.map((column) => column.length));
  const span = stepOf(tallest, HEIGHT) * tallest;
  const points = new Map(
    columns.flatMap((column, i) =>
      column.map((name, j) => [
        name,
        {
          cx: WIDTH / 2 + (i - (columns.length - 1) / 2) * across,
          cy: HEIGHT / 2 + ((j + 0.5) / column.length - 0.5) * span,
        },
      ]),
    ),
  );
  const lines = edges.map(({ route: { from, to }, back }) => {
    const [start, end] = [points.get(from), points.get(to)];
    if (!start || !end) return "";
    if (!back) return `M${start.cx} ${start.cy}L${end.cx} ${end.cy}`;
    // A route back bows outwards, as far as the picture allows.
    const above = start.cy + end.cy < HEIGHT;
    const y = above
      ? Math.max(Math.min(start.cy, end.cy) - BOW, 0)
      : Math.min(Math.max(start.cy, end.cy) + BOW, HEIGHT);
    const spread = start === end ? BOW * 0.7 : 0;
    return `M${start.cx} ${start.cy}C${start.cx + spread} ${y} ${end.cx - spread} ${y} ${end.cx} ${end.cy}`;
  });
  const r = Math.min(4, 0.34 * Math.min(across, span / tallest));
  const plus = `M${WIDTH / 2} ${HEIGHT / 2 - 9}v18m-9 -9h18`;
  return [
    svg("path", { d: points.size > 0 ? lines.join("") : plus }),
    ...[...points.values()].map((point) => svg("circle", { ...point, r })),
  ];
}
