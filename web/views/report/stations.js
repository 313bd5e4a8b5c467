/** The report's station table. A long one is set in several columns, with fewer figures. */

import { h } from "../../dom.js";
import { fixed, number } from "../../format.js";
import { numberOr } from "../../state/read.js";
import { dataTable } from "../charts/table.js";
import { shorten } from "../charts/text.js";

/** @import { Evaluation, Scenario, Station, StationMeasures } from "../../state/types.js" */
/** @import { Column } from "../charts/types.js" */
/** @typedef {StationMeasures & {input: Station}} Row */

/** Up to `stations`, a table has so many parts, with names so wide (in the units of `shorten`). */
const SETTINGS = [
  { stations: 20, parts: 1, nameWidth: 260 },
  { stations: 44, parts: 2, nameWidth: 170 },
  { stations: 96, parts: 3, nameWidth: 100 },
  { stations: Number.POSITIVE_INFINITY, parts: 4, nameWidth: 64 },
];

/** @param {number} share */
function percentage(share) {
  return `${fixed(100 * share, 0)}%`;
}

/** @param {Station} station */
function serviceRate({ service_rate: rate, service_time: time }) {
  return number(typeof time === "number" ? 1 / time : numberOr(rate, 0) || null);
}

/** @type {Column<Row>[]} */
const FULL = [
  { label: "Rate, μ", cell: ({ input }) => serviceRate(input) },
  {
    label: "s²",
    cell: ({ input }) => (typeof input.scv === "number" ? number(input.scv, 3) : "–"),
  },
  { label: "Servers, c", cell: (row) => h("strong", {}, row.servers) },
  { label: "Buffers, B", cell: (row) => h("strong", {}, row.buffers) },
  { label: "Throughput", cell: (row) => number(row.throughput) },
  { label: "Busy", cell: (row) => percentage(row.busy) },
  { label: "Blocked", cell: (row) => percentage(row.blocked) },
  { label: "Jobs waiting", cell: (row) => fixed(row.queue) },
];

/** @type {Column<Row>[]} */
const BRIEF = [{ ...FULL[2], label: "c" }, { ...FULL[3], label: "B" }, FULL[5], FULL[6]];

/** @param {Scenario} scenario @param {Evaluation} evaluation */
export function stationTables(scenario, { stations }) {
  const rows = stations.map((measures, index) => ({
    ...measures,
    input: scenario.stations[index],
  }));
  const { parts, nameWidth } = SETTINGS.find((each) => rows.length <= each.stations) ?? SETTINGS[0];
  const length = Math.ceil(rows.length / parts);
  /** @type {Column<Row>[]} */
  const columns = [
    { label: "Station", text: true, cell: ({ name }) => shorten(name, nameWidth) },
    ...(parts === 1 ? FULL : BRIEF),
  ];
  const tables = Array.from({ length: parts }, (_, part) =>
    dataTable("Stations", { data: rows.slice(part * length, (part + 1) * length), columns }),
  );
  return h("div", { class: "report-stations", "data-parts": parts }, tables);
}
