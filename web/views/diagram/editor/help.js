/** What the symbols mean, and how to work the diagram. */

import { h, svg } from "../../../dom.js";
import { store } from "../../../state/store.js";
import { openDialog } from "../../../widgets.js";
import { FONTS } from "../layout/frame.js";
import { glyph, SERVER_X } from "../layout/glyph.js";
import { readGraph } from "../layout/graph.js";
import {
  arrow,
  bufferShape,
  inRooms,
  joinBar,
  mark,
  serverShapes,
  swatch,
  text,
} from "../render/shapes.js";
import { KEYS } from "./keys.js";

/** @import { Child } from "../../../dom.js" */

const ORIGIN = { x: 0, y: 0 };
const GESTURES = [
  ["Click a +", "Add the next station"],
  ["Drag a +", "Connect to any station: a later one, an earlier one or itself"],
  ["Click a station or route", "Edit or delete it"],
  ["Click a figure", "Type, step or lock it in place"],
  ["Drag a station", "Move it"],
  ["Double-click the ground", "Add a station there"],
  ["Drag, scroll or pinch", "Pan and zoom"],
];

/** @returns {[Child, string][]} */
function symbols() {
  const around = (/** @type {number} */ x, /** @type {Child[]} */ ...shapes) =>
    swatch(`${x - 24} -16 48 32`, ...shapes);
  const gate = svg("path", { class: "net-gate", d: "M0-8v16" });
  const way = () => arrow("M-20 0h36", { x: 20, y: 0 });
  return [
    [
      around(-12, bufferShape(glyph(1, 4), 4)),
      "Buffer places, B: waiting only, servers not included",
    ],
    [
      around(SERVER_X, serverShapes(glyph(1, 0), 1)),
      "Servers, c, with service rate μ (or mean time t) and variability s²",
    ],
    [around(0, way()), "A route and its probability, or arrivals at rate λ"],
    [
      around(0, svg("g", { class: "net-loss" }, way())),
      "Arrivals that find the station full and are refused",
    ],
    [
      around(0, mark("bottleneck", ORIGIN, 1.4)),
      "Busiest: its servers work the most. Bottleneck: a change here gains most, by What to fix",
    ],
    [
      around(0, mark("error", ORIGIN, 1.4)),
      "The station misses one of its limits, or has an error",
    ],
    [
      around(0, way(), gate),
      "Blocking: servers hold finished jobs, since the next station is full",
    ],
    [
      around(0, text("+4", ORIGIN, FONTS.name, 44, { class: "net-figure changed" })),
      "So many more than in today’s design",
    ],
    [around(0, mark("lock", ORIGIN, 1.4)), "Locked: a search leaves this number alone"],
    [
      around(0, mark("breakdown", ORIGIN, 1.4)),
      "Its servers break down, and are in repair for this share of the time",
    ],
    ...featureSymbols(around),
  ];
}

/** Only those that the open scenario uses.
 * @param {(x: number, ...shapes: Child[]) => Child} around @returns {[Child, string][]} */
function featureSymbols(around) {
  const { vertices, edges, conwip } = readGraph(store.get().scenario);
  const stations = vertices.map(({ station }) => station);
  const rooms = glyph(1, 3, { levels: [-7, 7], height: 11 });
  /** @type {[unknown, Child, string][]} */
  const rows = [
    [
      edges.some(({ back }) => back),
      around(0, arrow("M14-9h1q6 0 6 6v4q0 6-6 6H-14", { x: -20, y: 7 }, "left")),
      "A route that runs back, for rework or a return",
    ],
    [
      vertices.some(({ scrap }) => scrap),
      around(0, svg("g", { class: "net-scrap" }, mark("scrap", ORIGIN, 1.4))),
      "Scrap: this share is thrown away, and the routes share the rest",
    ],
    [
      stations.some(({ assembly }) => assembly),
      around(-10, ...inRooms(rooms, () => bufferShape(rooms, 3)), joinBar(rooms)),
      "An assembly: B places for each route, and a job takes one part from each",
    ],
    [
      stations.some(({ buffers }) => buffers === "unlimited"),
      around(-18, bufferShape(glyph(1, Infinity), Infinity)),
      "An unlimited waiting room",
    ],
    [
      stations.some(({ servers }) => servers === "unlimited"),
      swatch("-38 -16 80 32", serverShapes(glyph(Infinity, 0), Infinity)),
      "Unlimited servers: a conveyor or other delay, where no job waits",
    ],
    [
      vertices.some(({ pace }) => pace),
      around(0, text("paced", ORIGIN, FONTS.caption, 44)),
      "Arrivals at fixed intervals, or with the variability s² written over λ",
    ],
    [
      stations.some(({ patience }) => patience),
      around(0, mark("patience", ORIGIN, 1.4)),
      "Waiting jobs give up, after this long on average",
    ],
    [
      conwip,
      around(0, svg("path", { class: "net-wire", d: "M-20 4v-8h40v8" })),
      "CONWIP: the most jobs that the whole network may hold",
    ],
  ];
  return rows.filter(([isUsed]) => isUsed).map(([, shape, meaning]) => [shape, meaning]);
}

/** @param {string} title @param {Child[][]} rows */
function section(title, rows) {
  const line = (/** @type {Child[]} */ [term, meaning]) =>
    h("li", {}, h("span", { class: "muted" }, term), h("span", {}, meaning));
  return h("div", { class: "stack" }, h("h3", {}, title), h("ul", {}, rows.map(line)));
}

export function openHelp() {
  openDialog(
    { title: "Symbols and keys", wide: true },
    h(
      "div",
      { class: "diagram-help", tabindex: 0, role: "group", "aria-label": "Symbols and keys" },
      section("Symbols", symbols()),
      section("Mouse and touch", GESTURES),
      section("Keyboard, on a station", KEYS),
    ),
  );
}
