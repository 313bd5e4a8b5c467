/** A still picture of any network, for exports, reports and explanations. */

import { svg } from "../../dom.js";
import { allocationOf } from "../../state/read.js";
import { grow, sizeOf } from "./geometry.js";
import { readGraph } from "./graph.js";
import { loadLayering } from "./layers.js";
import { layOut } from "./layout.js";
import { Scene } from "./scene.js";

/** @import { Evaluation, Scenario, Station } from "../../state/types.js" */
/** @import { Decoration } from "./graph.js" */
/** @import { Layout } from "./layout.js" */
/** @import { Facts } from "./looks.js" */

const MARGIN = 18;

/**
 * Lay a scenario out to suit a space of about `width` by `height`, and draw it.
 * A route may carry a `label`, which is shown in place of its probability.
 * @param {Scenario} scenario
 * @param {object} [options]
 * @param {Evaluation | null} [options.evaluation] Marks the bottleneck, blocking and losses.
 * @param {number} [options.width]
 * @param {number} [options.height]
 * @param {(station: Station) => Decoration | undefined} [options.decorate]
 */
export async function networkPicture(scenario, options = {}) {
  const { evaluation, width = 900, height = 560, decorate } = options;
  const graph = readGraph(scenario, decorate);
  const cells = (await loadLayering())(graph.vertices.length, graph.edges);
  const layout = layOut(graph, cells, { width, height });
  return pictureOf(layout, { allocation: allocationOf(scenario), evaluation }, scenario.name);
}

/** @param {Layout} layout @param {Facts} facts @param {string} [name] */
export function pictureOf(layout, facts, name) {
  const scene = new Scene(false);
  scene.draw(layout, facts);
  const box = grow(layout.bounds, MARGIN);
  const { width, height } = sizeOf(box);
  const label = name ? `Diagram of ${name}` : "Diagram of the network";
  const viewBox = [box.left, box.top, width, height].join(" ");
  return svg(
    "svg",
    { class: "net-picture", viewBox, width, height, role: "img", "aria-label": label },
    scene.element,
  );
}
