/** The drawing of a whole network. Drawing again touches only what has changed. */

import { assign, svg } from "../../../dom.js";
import { figureFont } from "../layout/frame.js";
import { figure } from "../layout/graph.js";
import { placeLabels } from "../layout/labels.js";
import { textWidth } from "../layout/text-wrap.js";
import { drawStation, sketchStation } from "./draw-station.js";
import { Layer } from "./keyed-groups.js";
import { capWords, stationLooks } from "./looks.js";
import { headOn, rectangle, text } from "./shapes.js";

/** @import { Props } from "../../../dom.js" */
/** @import { Selection } from "../../../state/types.js" */
/** @import { Detail } from "../layout/frame.js" */
/** @import { Edge } from "../layout/graph.js" */
/** @import { Plate } from "../layout/labels.js" */
/** @import { Layout } from "../layout/index.js" */
/** @import { Facts } from "./looks.js" */
/** @import { Box, Point } from "../layout/geometry.js" */
/** @typedef {(point: Point) => boolean} Reads Whether what is at a point is worth drawing in full. */

export class Scene {
  #routes = new Layer();
  #stations = new Layer();
  #labels = new Layer();
  #cap = new Layer();
  /** @type {{layout?: Layout, detail?: Detail, plates: (Plate | null)[]}} */
  #placed = { plates: [] };
  element = svg(
    "g",
    { class: "net" },
    this.#routes.element,
    this.#stations.element,
    this.#labels.element,
    this.#cap.element,
  );

  /** @param {boolean} interactive Whether stations are buttons. */
  constructor(interactive) {
    this.interactive = interactive;
    for (const layer of [this.#routes, this.#labels, this.#cap])
      assign(layer.element, { "aria-hidden": true });
  }

  /** @param {number} index @returns {SVGGElement | undefined} */
  station(index) {
    return this.#stations.drawn[index]?.group;
  }

  /**
   * @param {Layout} layout @param {Facts} facts
   * @param {{detail?: Detail, selection?: Selection | null, current?: number, reads?: Reads}} [view]
   *   `current` is the station that the Tab key stops at.
   */
  draw(layout, facts, { detail = "full", selection, current, reads = () => true } = {}) {
    const { graph, frame, positions } = layout;
    this.#stations.show(
      stationLooks(graph, facts).map((look, i) => ({
        props: {
          class: [
            "net-station",
            look.singled && "bottleneck",
            look.missed.length > 0 && "missed",
            look.faulty && "faulty",
            selection?.station === look.name && "selected",
          ],
          transform: `translate(${positions[i].x} ${positions[i].y})`,
          "data-station": i,
          ...(this.interactive && { role: "button", tabindex: i === current ? 0 : -1 }),
        },
        ...(i === current || reads(positions[i])
          ? { content: [look, frame, detail], draw: () => drawStation(look, frame, detail) }
          : { content: [look.name, frame.card], draw: () => sketchStation(look.name, frame) }),
      })),
    );
    const propsOf = (/** @type {Edge} */ edge, /** @type {number} */ i) => ({
      class: [
        "net-route",
        joins(edge, selection?.route) && "selected",
        joins(edge, facts.fault?.route) && "faulty",
      ],
      "data-route": i,
    });
    const { cap } = layout;
    const words = `CONWIP: ${capWords(graph.conwip ?? 0)}`;
    this.#cap.show(
      cap
        ? [
            {
              props: { class: "net-cap" },
              content: [cap, words, detail],
              draw: () => drawCap(cap, words, detail),
            },
          ]
        : [],
    );
    this.#drawRoutes(layout, propsOf);
    this.#drawLabels(layout, propsOf, detail, reads);
  }

  /** @param {Layout} layout @param {(edge: Edge, index: number) => Props} propsOf */
  #drawRoutes({ graph, ways }, propsOf) {
    this.#routes.show(
      graph.edges.map((edge, i) => ({
        props: propsOf(edge, i),
        content: [ways[i].path, edge.route, edge.back],
        draw: () => [
          tooltip(edge),
          this.interactive && svg("path", { class: "net-reach", d: ways[i].path }),
          svg("path", { class: "net-wire", d: ways[i].path }),
          ways[i].longest && headOn(ways[i].longest),
        ],
      })),
    );
  }

  /** @param {Layout} layout @param {(edge: Edge, index: number) => Props} propsOf
   * @param {Detail} detail @param {Reads} reads */
  #drawLabels(layout, propsOf, detail, reads) {
    if (this.#placed.layout !== layout || this.#placed.detail !== detail) {
      this.#placed = { layout, detail, plates: placeLabels(layout, detail) };
    }
    const plates = this.#placed.plates.map((plate) =>
      plate && reads({ x: plate.box.left, y: plate.box.top }) ? plate : null,
    );
    this.#labels.show(
      layout.graph.edges.map((edge, i) => ({
        props: propsOf(edge, i),
        content: [plates[i], edge.label, edge.route],
        draw: () => drawLabel(edge, plates[i]),
      })),
    );
  }
}

/** @param {Edge} edge @param {[string, string] | null | undefined} ends */
function joins({ route }, ends) {
  return route.from === ends?.[0] && route.to === ends[1];
}

/** @param {Edge} edge */
function tooltip({ route }) {
  const share = route.label ?? `probability ${figure(route.probability ?? 1)}`;
  return svg("title", {}, `${route.from} → ${route.to}${share && `: ${share}`}`);
}

/** @param {Edge} edge @param {Plate | null} plate */
function drawLabel(edge, plate) {
  if (!plate) return [];
  const { box, font } = plate;
  const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
  return [
    tooltip(edge),
    rectangle(box, { class: "net-plate", rx: 4 }),
    text(edge.label, middle, font, Infinity, { class: "net-figure", "data-field": "probability" }),
  ];
}

/** A bracket over the whole network. @param {Box} box @param {string} words @param {Detail} detail */
function drawCap({ left, top, right }, words, detail) {
  const font = figureFont(detail);
  const [x, y] = [(left + right) / 2, top + 10];
  const room = Math.min(textWidth(words, font), right - left - 32);
  const [from, to] = [x - room / 2 - 8, x + room / 2 + 8];
  return [
    svg("path", {
      class: "net-wire",
      d: `M${left + 1} ${y + 9}v-9H${from}M${to} ${y}H${right - 1}v9`,
    }),
    text(words, { x, y }, font, room, { class: "net-note" }),
  ];
}
