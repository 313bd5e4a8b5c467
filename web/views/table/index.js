/** The editable station table. */

import { button, fill, h } from "../../dom.js";
import { addStation, connect, leadsOn } from "../../state/edits.js";
import { store } from "../../state/store.js";
import { segmented } from "../../widgets.js";
import { buffersHint } from "../fields/captions.js";
import { elementsOf } from "../fields/input.js";
import { BUFFERS_MEANING, GROUPS, isUsed, LIMITS } from "../fields/quantity-fields.js";
import { cellOf, focusCell, moveInColumn, pasteCells } from "./cells.js";
import { columnsOf, waysIn } from "./columns.js";
import { pager } from "./pagination.js";
import { stationRow } from "./row.js";

/** @import { Scenario, StationField } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */
/** @import { Column } from "./columns.js" */

/** A new row continues the line, as it does in a spreadsheet. @param {Scenario} draft */
function appendStation(draft) {
  const last = draft.stations.at(-1)?.name;
  const name = addStation(draft);
  if (last !== undefined && !leadsOn(draft, last)) connect(draft, last, name);
}

/** What the table shows. It outlasts a visit to another tab. */
const view = { group: GROUPS[0], ways: waysIn(store.get().scenario), wasChosen: false };
store.watch(["origin"], ({ scenario }) => {
  Object.assign(view, { ways: waysIn(scenario), wasChosen: false });
  if (view.group === LIMITS && !isUsed(scenario.stations, LIMITS)) view.group = GROUPS[0];
});

/** @param {HTMLElement} element */
export function mountTable(element) {
  /** @type {Column[]} */
  let columns = [];
  /** @type {Part[]} */
  let rows = [];
  let built = "";
  if (!view.wasChosen) view.ways = waysIn(store.get().scenario);
  const hint = buffersHint(BUFFERS_MEANING);
  const table = h("table", { class: "table station-table", "aria-label": "Stations" });
  table.addEventListener("keydown", (event) => moveInColumn(table, event));
  table.addEventListener("paste", (event) => pasteCells(event, columns, view.wasChosen));
  const pages = pager(draw);
  /** @type {[string, string][]} */
  const options = GROUPS.map((group) => [group, group]);
  const groups = segmented("Columns", options, (chosen) => {
    view.group = chosen;
    draw();
  });
  const limits = groups.element.querySelectorAll("label")[GROUPS.indexOf(LIMITS)];

  /** @param {number} index @param {StationField} way */
  function chooseWay(index, way) {
    view.ways = view.ways.with(index, way);
    view.wasChosen = true;
    draw();
    table.querySelectorAll("select")[index].focus();
  }

  /** @param {number[]} indices */
  function build(indices) {
    const focused = cellOf(table.querySelector(":focus"));
    columns = columnsOf(view.group, view.ways, view.wasChosen, chooseWay);
    rows = indices.map((index) => stationRow(index, columns));
    const heads = [
      h("th", { scope: "col", class: "name-column" }, "Station"),
      ...columns.map(({ head, kind }) => h("th", { scope: "col", class: kind }, head.element)),
      h("td", { class: "menu-column" }),
    ];
    fill(table, h("thead", {}, h("tr", {}, heads)), elementsOf(rows));
    table.hidden = rows.length === 0;
    groups.show(view.group);
    refresh();
    if (focused) focusCell(table, { ...focused, row: Math.min(focused.row, indices.at(-1) ?? 0) });
  }

  function refresh() {
    const state = store.get();
    for (const part of [hint, ...columns.map(({ head }) => head), ...rows]) part.refresh(state);
    limits.hidden = view.group !== LIMITS && !isUsed(state.scenario.stations, LIMITS);
  }

  function draw() {
    const indices = pages.indices(store.get().scenario.stations.length);
    const shape = `${view.group} ${view.ways} ${view.wasChosen} ${indices[0]} ${indices.length}`;
    const isBuilt = shape === built;
    built = shape;
    if (isBuilt) refresh();
    else build(indices);
  }

  function add() {
    const row = store.get().scenario.stations.length;
    pages.reveal(row);
    store.edit("Add station", appendStation);
    focusCell(table, { row, column: 0 });
  }

  const tools = h(
    "div",
    { class: "panel-tools row wrap" },
    groups.element,
    hint.element,
    pages.element,
    button({ label: "Add row", icon: "plus", kind: "small", onclick: add }),
  );
  groups.element.classList.add("compact");
  fill(element, h("div", { class: "panel" }, h("div", { class: "panel-scroll" }, table), tools));
  return store.watch(["scenario", "error", "selection", "conversions"], draw);
}
