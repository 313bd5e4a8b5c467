/** A read-only table with one row a station, drawn again when the state changes. */

import { fill, h } from "../../dom.js";
import { store } from "../../state/store.js";
import { pager } from "../table/pagination.js";

/** @import { Child } from "../../dom.js" */
/** @import { State } from "../../state/types.js" */

/** With more columns than this, they stand closer together. */
const MOST_SPACED = 10;

/**
 * @template {{name: string}} Row
 * @typedef {object} Grid
 * @property {string} label
 * @property {(keyof State)[]} keys What it depends on.
 * @property {(state: State) => Row[] | null} rows
 * @property {(rows: Row[], state: State) => [Child, (row: Row) => Child][]} columns Each is a heading and how to fill its cell.
 * @property {(state: State) => string} note
 */

/**
 * @template {{name: string}} Row
 * @param {HTMLElement} element @param {Grid<Row>} grid
 */
export function mountGrid(element, { label, keys, rows, columns: columnsFor, note }) {
  const scroller = h("div", {
    class: "panel-scroll",
    tabindex: 0,
    role: "group",
    "aria-label": label,
  });
  const hint = h("span", { class: "hint" });
  const pages = pager(() => draw(store.get()));

  /** @param {Row} row @param {ReturnType<typeof columnsFor>} columns */
  const line = (row, columns) =>
    h(
      "tr",
      {},
      h("th", { scope: "row", class: "name-column" }, row.name),
      columns.map(([, cell]) => h("td", { class: "numeric" }, cell(row))),
    );

  /** @param {State} state */
  function draw(state) {
    const all = rows(state) ?? [];
    const columns = columnsFor(all, state);
    const lines = pages.indices(all.length).map((index) => line(all[index], columns));
    const heads = columns.map(([head]) => h("th", { scope: "col", class: "numeric" }, head));
    const isStale = state.error !== null;
    const table = h(
      "table",
      {
        class: [
          "table results-table",
          columns.length > MOST_SPACED && "crowded",
          isStale && "stale",
        ],
      },
      h(
        "thead",
        {},
        h("tr", {}, h("th", { scope: "col", class: "name-column" }, "Station"), heads),
      ),
      h("tbody", {}, lines),
    );
    const hasNoAnswer =
      isStale || state.checksOff || state.scenario.stations.length === 0 || rows(state) !== null;
    fill(
      scroller,
      all.length > 0
        ? table
        : h(
            "p",
            { class: "muted panel-empty" },
            hasNoAnswer ? "There is no result to show." : "Calculating…",
          ),
    );
    fill(hint, isStale && all.length > 0 ? "Stale: this is the last good result." : note(state));
  }

  fill(
    element,
    h(
      "div",
      { class: "panel" },
      scroller,
      h("div", { class: "panel-tools row wrap" }, hint, pages.element),
    ),
  );
  return store.watch([...keys, "error", "checksOff"], draw);
}
