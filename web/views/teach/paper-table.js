/** One of the paper's tables. Rows are filled in as the search reaches them. */

import { fill, h, icon } from "../../dom.js";
import { fixed, percent } from "../../format.js";

/** @import { Allocation, Design, Scenario } from "../../state/types.js" */
/** @import { Rows } from "../charts/content.js" */
/** @typedef {{line: number, network: string, ratio: string | null, throughput: string, objective: string | null, scenario: Scenario}} Printed */
/** @typedef {{printed: Printed, computed: Design, agrees: boolean, best: Design | null, gain: number | null}} Line */
/** @typedef {{table: number, title: string, lines: Line[], rows: Rows, progress: number}} Reproduction */
/** @typedef {(scenario: Scenario, design: Allocation) => void} Open */

const GROUPS = /** @type {const} */ ([
  ["Case", ["Line", "Prices, c : B"]],
  ["Printed", ["Design", "θ", "Z"]],
  ["Computed", ["θ", "Z", "Agrees"]],
  ["Best found", ["Design", "θ", "Z", "Gain"]],
]);
const COLUMNS = GROUPS.flatMap(([, columns]) => [...columns]);
const BEST_COLUMNS = 4;

export class PaperTable {
  element = h("table", { class: "table paper-table" });
  /** @type {Map<number, HTMLElement>} The cell that stands in for each best design yet to come. */
  #waiting = new Map();
  #open;

  /** @param {Open} open */
  constructor(open) {
    this.#open = open;
  }

  /** @param {Reproduction} reproduction */
  show({ title, lines }) {
    if (!this.element.tHead) {
      this.element.setAttribute("aria-label", title);
      const networks = new Set(lines.map(({ printed }) => printed.network));
      const groups = [...networks].map((network) =>
        this.#group(
          network,
          lines.filter(({ printed }) => printed.network === network),
        ),
      );
      fill(this.element, head(), groups);
    }
    for (const { printed, best, gain } of lines) {
      if (!best) continue;
      this.#waiting
        .get(printed.line)
        ?.replaceWith(
          this.#design(printed, best, "best"),
          ...figures("Best found", best, printed),
          h(
            "td",
            { class: ["numeric", gain && gain > 0 && "improved"] },
            gain ? percent(gain, 2) : "none",
          ),
        );
      this.#waiting.delete(printed.line);
    }
  }

  /** @param {string} network @param {Line[]} lines */
  #group(network, lines) {
    const heading = h("th", { colspan: COLUMNS.length, scope: "rowgroup" }, network);
    return h(
      "tbody",
      {},
      h("tr", { class: "paper-case" }, heading),
      lines.map((line) => this.#row(line)),
    );
  }

  /** @param {Line} line */
  #row({ printed, computed, agrees }) {
    const pending = h("td", { colspan: BEST_COLUMNS, class: "muted paper-wide" }, "…");
    this.#waiting.set(printed.line, pending);
    return h(
      "tr",
      {},
      h("th", { scope: "row" }, printed.line),
      h("td", { class: printed.ratio && "paper-ratio" }, printed.ratio ?? "–"),
      this.#design(printed, computed, "printed"),
      figureCells("Printed", printed.throughput, printed.objective ?? "–"),
      figures("Computed", computed, printed),
      h(
        "td",
        { class: "numeric" },
        agrees ? [icon("check"), h("span", { class: "visually-hidden" }, "yes")] : "no",
      ),
      pending,
    );
  }

  /** @param {Printed} printed @param {Allocation} design @param {string} kind */
  #design({ line, scenario }, design, kind) {
    const control = h(
      "button",
      {
        type: "button",
        class: ["paper-design row wrap", design.servers.length > 3 && "long"],
        onclick: () => this.#open(scenario, design),
      },
      h("span", { class: "visually-hidden" }, `Open the ${kind} design of line ${line}: `),
      h("span", {}, h("i", { class: "muted" }, "c "), design.servers.join(" "), " "),
      h(
        "span",
        {},
        h("i", { class: "muted" }, "B "),
        design.buffers.some(Boolean) ? design.buffers.join(" ") : "none",
      ),
    );
    return h("td", { class: "paper-wide" }, control);
  }
}

function head() {
  const groups = GROUPS.map(([name, { length }]) =>
    h("th", { colspan: length, scope: "colgroup" }, name),
  );
  const words = ["Line", "Prices, c : B", "Design"];
  const columns = COLUMNS.map((name) =>
    h("th", { scope: "col", class: !words.includes(name) && "numeric" }, name),
  );
  return h("thead", {}, h("tr", {}, groups), h("tr", {}, columns));
}

/**
 * θ and Z, with one digit more than the paper prints.
 * @param {string} source @param {Design} design @param {Printed} printed
 */
function figures(source, { throughput, objective }, printed) {
  const decimals = (/** @type {string | null} */ text) => (text?.split(".")[1]?.length ?? 0) + 1;
  return figureCells(
    source,
    fixed(throughput, decimals(printed.throughput)),
    fixed(objective, decimals(printed.objective)),
  );
}

/** A phone shows `source` in place of the headings. @param {string} source @param {string} throughput @param {string} objective */
function figureCells(source, throughput, objective) {
  return [
    h("td", { class: "numeric", "data-source": source }, throughput),
    h("td", { class: "numeric paper-objective" }, objective),
  ];
}
