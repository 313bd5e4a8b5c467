/** The report's tables of stations. A long one is set in several columns, with fewer figures. */

import { h } from "../../dom.js";
import { amount, fixed, number, timeText } from "../../format.js";
import { hasRepairs } from "../../state/read.js";
import { capitalized, nounsOf } from "../../words.js";
import { dataTable } from "../charts/data-table.js";
import { shorten } from "../charts/label-width.js";
import { throughputColumn } from "../explore/chart-parts.js";
import { sideFlowColumns } from "../results/side-flows.js";
import { shareColumns } from "../results/time-shares.js";

/** @import { Change, Evaluation, Resource, Scenario, StationMeasures } from "../../state/types.js" */
/** @import { Column } from "../charts/content.js" */
/** @typedef {StationMeasures & {change?: Change}} Row */

/** Up to `stations`, a table has so many parts, with names so wide (in the units of `shorten`). */
const SETTINGS = [
  { stations: 18, parts: 1, nameWidth: 230 },
  { stations: 44, parts: 2, nameWidth: 170 },
  { stations: 96, parts: 3, nameWidth: 100 },
  { stations: Number.POSITIVE_INFINITY, parts: 4, nameWidth: 64 },
];

const NARROW_LABELS = { Working: "Work", "In repair": "Rep.", Blocked: "Blk." };

/** An amount, after what it was if the search changed it. @param {Resource} resource @returns {Column<Row>["cell"]} */
function changedAmount(resource) {
  return (row) => {
    const before = row.change?.[`${resource}_before`] ?? row[resource];
    return [
      before !== row[resource] && h("span", { class: "muted" }, `${amount(before)} → `),
      h("strong", {}, amount(row[resource])),
    ];
  };
}

/** Idle time is what is left. @param {Row[]} rows @returns {Column<Row>[]} */
function shares(rows) {
  return shareColumns(rows, 0).filter(({ state }) => state !== "idle");
}

/** @param {Row[]} rows @param {Scenario} scenario @returns {Column<Row>[]} */
function fullColumns(rows, scenario) {
  const { job, server, place } = nounsOf(scenario);
  return [
    { label: `${capitalized(server.many)}, c`, cell: changedAmount("servers") },
    { label: `${capitalized(place.many)}, B`, cell: changedAmount("buffers") },
    throughputColumn(rows, 4, scenario),
    ...sideFlowColumns(rows, scenario),
    ...shares(rows),
    { label: `${capitalized(job.many)} in queue`, cell: (row) => fixed(row.queue) },
    {
      label: "Mean wait",
      cell: ({ wait }) => (scenario.time_unit ? timeText(wait, scenario) : number(wait, 2)),
    },
  ];
}

/** @param {Row[]} rows @param {number} parts @returns {Column<Row>[]} */
function briefColumns(rows, parts) {
  /** @type {Record<string, string>} */
  const shorter = parts > 2 && hasRepairs(rows) ? NARROW_LABELS : {};
  return [
    { label: "c", cell: changedAmount("servers") },
    { label: "B", cell: changedAmount("buffers") },
    ...shares(rows).map(({ label, cell }) => ({ label: shorter[`${label}`] ?? label, cell })),
  ];
}

/** @param {Scenario} scenario @param {Evaluation} evaluation @param {Change[]} changes */
export function stationTables(scenario, { stations }, changes) {
  const rows = stations.map((measures) => ({
    ...measures,
    change: changes.find(({ station }) => station === measures.name),
  }));
  const { parts, nameWidth } = SETTINGS.find((each) => rows.length <= each.stations) ?? SETTINGS[0];
  const columns = parts === 1 ? fullColumns(rows, scenario) : briefColumns(rows, parts);
  const tables = tablesInParts("Stations", rows, columns, parts, nameWidth);
  return h("div", { class: "report-stations", "data-parts": parts }, tables);
}

/**
 * One table of stations, cut into several to stand side by side.
 * @template {{name: string}} T
 * @param {string} title @param {T[]} rows @param {Column<T>[]} columns @param {number} parts
 */
export function tablesInParts(title, rows, columns, parts, nameWidth = SETTINGS[0].nameWidth) {
  const length = Math.ceil(rows.length / parts);
  /** @type {Column<T>} */
  const names = { label: "Station", text: true, cell: ({ name }) => shorten(name, nameWidth) };
  return Array.from({ length: parts }, (_, part) => {
    const data = rows.slice(part * length, (part + 1) * length);
    return dataTable(title, { data, columns: [names, ...columns] });
  });
}
