/** A still picture of any network, for exports, reports and explanations. */

import { svg } from "../../../dom.js";
import { allocationOf } from "../../../state/read.js";
import { LINE } from "../layout/frame.js";
import { grow, sizeOf } from "../layout/geometry.js";
import { readGraph } from "../layout/graph.js";
import { layOut } from "../layout/index.js";
import { layer, loadLayering } from "../layout/layering.js";
import { textWidth } from "../layout/text-wrap.js";
import { symbolsIn } from "./looks.js";
import { Scene } from "./scene.js";
import { text } from "./shapes.js";

/** @import { Scenario, Station } from "../../../state/types.js" */
/** @import { Box, Size } from "../layout/geometry.js" */
/** @import { Decoration } from "../layout/graph.js" */
/** @import { Layout } from "../layout/index.js" */
/** @import { Facts } from "./looks.js" */

const MARGIN = 18;
const KEY_FONT = { size: 11, weight: 400 };

/**
 * Lay a scenario out to suit a space, and draw it.
 * A route may carry a `label`, which is shown in place of its probability.
 * @param {Scenario} scenario
 * @param {Size} area @param {(station: Station) => Decoration | undefined} decorate
 */
export async function networkPicture(scenario, area, decorate) {
  const graph = readGraph(scenario, decorate);
  await loadLayering();
  const { cells } = layer(graph.vertices.length, graph.edges);
  const layout = layOut(graph, cells, area);
  return pictureOf(layout, { allocation: allocationOf(scenario) }, scenario.name);
}

/**
 * @param {Layout} layout @param {Facts} facts @param {string} [name]
 * @param {boolean} [keyed] Explain the symbols underneath, for a picture that leaves the page.
 */
export function pictureOf(layout, facts, name, keyed = false) {
  const scene = new Scene(false);
  scene.draw(layout, facts);
  const box = grow(layout.bounds, MARGIN);
  if (keyed) {
    const lines = keyUnder(box, symbolsIn(layout, facts));
    scene.element.append(...lines);
    box.bottom += lines.length * LINE + MARGIN / 2;
  }
  const { width, height } = sizeOf(box);
  const label = name ? `Diagram of ${name}` : "Diagram of the network";
  const viewBox = [box.left, box.top, width, height].join(" ");
  return svg(
    "svg",
    { class: "net-picture", viewBox, width, height, role: "img", "aria-label": label },
    scene.element,
  );
}

/** The entries in as few lines as fit under the box. @param {Box} box @param {string[]} entries */
function keyUnder({ left, right, bottom }, entries) {
  const room = right - left - MARGIN;
  /** @type {string[]} */
  const lines = [];
  for (const entry of entries) {
    const longer = `${lines.at(-1)} · ${entry}`;
    if (lines.length > 0 && textWidth(longer, KEY_FONT) <= room) lines[lines.length - 1] = longer;
    else lines.push(entry);
  }
  return lines.map((line, i) => {
    const at = { x: (left + right) / 2, y: bottom + (i + 0.5) * LINE };
    return text(line, at, KEY_FONT, room, { class: "net-note" });
  });
}
