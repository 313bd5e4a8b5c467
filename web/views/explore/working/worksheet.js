/** A sheet of working: formulas beside the figures that they give. */

import { h } from "../../../dom.js";
import { number } from "../../../format.js";
import { dataTable } from "../../charts/data-table.js";

/** @import { Child } from "../../../dom.js" */
/** @import { StationMeasures } from "../../../state/types.js" */
/** @import { Content } from "../../charts/content.js" */

/**
 * A heading breaks at its comma. In formulas and headings, `_{…}` is a subscript and `^{…}` a superscript.
 * @typedef {object} Sheet
 * @property {string} title
 * @property {[string, string][]} formulas Each with what it means.
 * @property {[string, string][]} figures A heading, and a key of a station's `details` or measures.
 * @property {string} caption
 */

/** Text in which `_{…}` is set low and `^{…}` high. Never for a user's text. @param {string} text */
export function typeset(text) {
  return text.split(/([_^]\{.*?\})/).map((part, index) => {
    if (index % 2 === 0) return part;
    return h(part[0] === "_" ? "sub" : "sup", {}, part.slice(2, -1));
  });
}

/** @param {Sheet["formulas"]} formulas @param {Child} table */
export function besideFormulas(formulas, table) {
  const terms = formulas.flatMap(([formula, meaning]) => [
    h("dt", {}, typeset(formula)),
    h("dd", { class: "hint" }, typeset(meaning)),
  ]);
  return h("div", { class: "figure-pair working" }, h("dl", { class: "formulas" }, terms), table);
}

/** @param {Sheet} sheet @param {StationMeasures[]} stations @param {string} remark Ends the caption. @returns {Content} */
export function stationSheet({ title, formulas, figures, caption }, stations, remark) {
  /** @param {StationMeasures} station @param {string} key @returns {number | null} */
  const read = (station, key) => station.details[key] ?? Reflect.get(station, key) ?? null;
  const columns = figures.map(([heading, key]) => ({
    label: h("span", { class: "working-heading" }, typeset(heading.replace(", ", "\n"))),
    cell: (/** @type {StationMeasures} */ station) => number(read(station, key)),
  }));
  return {
    title,
    caption: [...typeset(caption), ` ${remark}`],
    rows: [
      ["station", ...figures.map(([, key]) => key)],
      ...stations.map((each) => [each.name, ...figures.map(([, key]) => read(each, key))]),
    ],
    body: besideFormulas(
      formulas,
      dataTable(title, {
        data: stations,
        columns: [{ label: "Station", text: true, cell: ({ name }) => name }, ...columns],
      }),
    ),
  };
}
