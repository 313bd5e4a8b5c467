/** The preview's sheet: the cells, under each column's meaning and unit. */

import { UNITS } from "../../../catalog.js";
import { h } from "../../../dom.js";
import { select } from "../../../widgets.js";
import { capitalized, nounsOf } from "../../../words.js";

/** @import { Choose, Column, Option, Preview, Table } from "./preview-types.js" */

/** These lead the list of meanings. */
const USUAL = [
  "unused",
  "name",
  "service_time",
  "service_rate",
  "servers",
  "buffers",
  "arrival_rate",
  "next",
];
const WHOLE = "scenario_";

/** @param {Table} table @param {Preview} preview @param {Choose} choose */
export function sheet(table, { problems, questions }, choose) {
  const faulty = new Set(problems.map(({ place }) => `${place.line} ${letterOf(place.column)}`));
  const inDoubt = new Set(
    questions.filter(({ standing }) => standing !== "answered").map(({ column }) => column),
  );
  const head = table.columns.map((column) =>
    h(
      "th",
      { scope: "col", class: [inDoubt.has(column.letter) && "in-doubt"] },
      h("div", { class: "heading", title: column.heading }, column.heading || column.letter),
      meaningList(column, inOwnWords(table, column), choose),
      column.kind && unitList(column, choose),
    ),
  );
  const rows = table.rows.map(({ number, cells, is_station, hidden }) =>
    h(
      "tr",
      { class: [!is_station && "left-out"] },
      h(
        "th",
        { scope: "row" },
        h(
          "label",
          { title: hidden ? "Hidden in the workbook" : null },
          h("input", {
            type: "checkbox",
            checked: is_station,
            "aria-label": `Read ${table.row_word} ${number} as a station`,
            "data-key": `row ${number}`,
            onchange: () => choose("rows", !is_station, String(number)),
          }),
          number,
        ),
      ),
      cells.map((text, index) => {
        const { letter, meaning } = table.columns[index];
        const isFaulty = faulty.has(`${number} ${letter}`);
        return h("td", { class: [meaning === "unused" && "left-out", isFaulty && "faulty"] }, text);
      }),
    ),
  );
  return h("table", {}, h("thead", {}, h("tr", {}, h("td"), head)), h("tbody", {}, rows));
}

/** All that a column may mean. Another column would count other things, so to it the servers and
 * buffers keep their plain names. @param {Table} table @param {Column} column @returns {Option[]} */
function inOwnWords({ meanings, words }, { meaning }) {
  const { job, server, place } = nounsOf(words);
  const own = { job, server, buffer: place.one === "waiting place" ? null : place };
  return meanings.map(({ value, label }) => {
    const isOther = ["servers", "buffers"].includes(value) && value !== meaning;
    if (isOther || value.endsWith("_name")) return { value, label };
    const worded = label.replace(/\b(job|server|buffer)(s?)\b/i, (plain, thing, ending) => {
      const noun = own[/** @type {keyof typeof own} */ (thing.toLowerCase())];
      return noun ? noun[ending ? "many" : "one"] : plain;
    });
    return { value, label: worded === label ? label : capitalized(worded) };
  });
}

/** @param {Column} column @param {Option[]} meanings @param {Choose} choose */
function meaningList({ letter, heading, meaning }, meanings, choose) {
  /** @param {string} label @param {Option[]} options */
  const group = (label, options) =>
    h(
      "optgroup",
      { label },
      options.map(({ value, label }) => h("option", { value }, label)),
    );
  const others = meanings
    .filter(({ value }) => !USUAL.includes(value))
    .sort((one, other) => one.label.localeCompare(other.label));
  const usual = USUAL.flatMap((name) => meanings.filter(({ value }) => value === name));
  const list = h(
    "select",
    {
      class: ["input", meaning === "unused" && "muted"],
      "aria-label": `Meaning of ${heading || letter}`,
      "data-key": `meaning ${letter}`,
      value: meaning,
      onchange: () => choose("columns", list.value, letter),
    },
    usual.map(({ value, label }) => h("option", { value }, label)),
    group(
      "More about a station",
      others.filter(({ value }) => !value.startsWith(WHOLE)),
    ),
    group(
      "About the whole network",
      others.filter(({ value }) => value.startsWith(WHOLE)),
    ),
  );
  return list;
}

/** @param {Column} column @param {Choose} choose */
function unitList({ letter, heading, kind, unit }, choose) {
  const names = Object.keys(UNITS);
  const spans = kind === "rate" ? ["15 minutes", "30 minutes"] : [];
  const units = new Set([...names.slice(0, 3), ...spans, ...names.slice(3), unit ?? "hour"]);
  /** @type {[string, string][]} */
  const options = [...units].map((name) => [name, kind === "rate" ? `per ${name}` : `${name}s`]);
  const list = select(unit ? options : [["", "Unit…"], ...options], {
    "aria-label": `Unit of ${heading || letter}`,
    "data-key": `unit ${letter}`,
    value: unit ?? "",
    onchange: () => choose("units", list.value, letter),
  });
  return list;
}

/** A column's letters, from its number. @param {number | null | undefined} number @returns {string} */
function letterOf(number) {
  if (!number) return "";
  return letterOf(Math.floor((number - 1) / 26)) + String.fromCharCode(65 + ((number - 1) % 26));
}
