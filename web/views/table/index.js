/** The editable station table. */

import { button, fill, h } from "../../dom.js";
import { addStation, connect } from "../../state/edits.js";
import { store } from "../../state/store.js";
import { segmented } from "../../widgets.js";
import { BUFFERS_MEANING } from "../fields/quantities.js";
import { columnsOf, GROUPS, waysIn } from "./columns.js";
import { pager } from "./pager.js";
import { stationRow } from "./row.js";

/** @import { Scenario, StationField } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */
/** @import { Group } from "./columns.js" */

/** A new row continues the line, as it does in a spreadsheet. @param {Scenario} draft */
function appendStation(draft) {
  const last = draft.stations.at(-1)?.name;
  const name = addStation(draft);
  if (last !== undefined && !draft.routes.some(({ from }) => from === last))
    connect(draft, last, name);
}

/** Enter goes down a column and Shift+Enter up, as in a spreadsheet. @param {KeyboardEvent} event */
function moveInColumn({ key, target, shiftKey, ctrlKey, metaKey }) {
  if (key !== "Enter" || ctrlKey || metaKey || !(target instanceof HTMLInputElement)) return;
  const row = target.closest("tbody");
  const neighbour = shiftKey ? row?.previousElementSibling : row?.nextElementSibling;
  const cell = neighbour?.querySelectorAll("td")[target.closest("td")?.cellIndex ?? 0];
  const input = cell?.querySelector("input");
  input?.focus();
  input?.select();
}

/** @param {HTMLElement} element */
export function mountTable(element) {
  /** @type {Group} */
  let group = "basics";
  let ways = waysIn(store.get().scenario);
  /** @type {Part[]} */
  let rows = [];
  let built = "";
  const table = h("table", {
    class: "table station-table",
    "aria-label": "Stations",
    onkeydown: moveInColumn,
  });
  const pages = pager(draw);
  const groups = segmented("Columns", GROUPS, (chosen) => {
    group = chosen;
    draw();
  });

  /** @param {number} index @param {StationField} way */
  function chooseWay(index, way) {
    ways = ways.with(index, way);
    draw();
    table.querySelectorAll("select")[index].focus();
  }

  /** @param {number[]} indices */
  function build(indices) {
    const columns = columnsOf(group, ways, chooseWay);
    rows = indices.map((index) => stationRow(index, columns));
    const heads = [
      h("th", { scope: "col", class: "name-column" }, "Station"),
      ...columns.map(({ head, kind }) => h("th", { scope: "col", class: kind }, head)),
      h("td", { class: "menu-column" }),
    ];
    fill(
      table,
      h("thead", {}, h("tr", {}, heads)),
      rows.map((row) => row.element),
    );
    table.hidden = rows.length === 0;
    groups.show(group);
  }

  function draw() {
    const indices = pages.indices(store.get().scenario.stations.length);
    const shape = `${group} ${ways} ${indices[0]} ${indices.length}`;
    if (shape !== built) build(indices);
    built = shape;
    for (const row of rows) row.refresh(store.get());
  }

  function add() {
    pages.reveal(store.get().scenario.stations.length);
    store.edit("Add station", appendStation);
    const name = rows.at(-1)?.element.querySelector("input");
    name?.focus();
    name?.select();
  }

  const tools = h(
    "div",
    { class: "panel-tools" },
    groups.element,
    h("span", { class: "hint" }, BUFFERS_MEANING),
    pages.element,
    button({ label: "Add row", icon: "plus", kind: "small", onclick: add }),
  );
  groups.element.classList.add("compact");
  fill(element, h("div", { class: "panel" }, h("div", { class: "panel-scroll" }, table), tools));
  const stops = [
    store.watch(["origin"], ({ scenario }) => {
      ways = waysIn(scenario);
    }),
    store.watch(["designKey", "evaluated", "origin", "error"], draw),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
