/** A list of SVG groups that is redrawn only where it has changed. */

import { assign, fill, svg } from "../../dom.js";

/** @import { Child, Props } from "../../dom.js" */
/**
 * @typedef {object} Item
 * @property {Props} props The group's attributes.
 * @property {unknown} content All that `draw` depends on, as plain data.
 * @property {() => Child[]} draw
 */

/** Each group keeps its element, and so its focus, while its content is redrawn. */
export class Layer {
  element = svg("g");
  /** @type {{group: SVGGElement, props: string, content: string}[]} */
  drawn = [];

  /** @param {Item[]} items */
  show(items) {
    for (const { group } of this.drawn.splice(items.length)) group.remove();
    for (const [i, item] of items.entries()) {
      const group = this.drawn[i]?.group ?? this.element.appendChild(svg("g"));
      const [props, content] = [JSON.stringify(item.props), JSON.stringify(item.content)];
      if (props !== this.drawn[i]?.props) assign(group, item.props);
      if (content !== this.drawn[i]?.content) fill(group, ...item.draw());
      this.drawn[i] = { group, props, content };
    }
  }
}
