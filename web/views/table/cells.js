/** Moving among the station table's cells and pasting into them, as in a spreadsheet. */

import { FIELDS } from "../../catalog.js";
import { isTextEntry } from "../../dom.js";
import { entered } from "../../state/edits.js";
import { adoptUnit, keepingUnit, setTyped, unitTextsIn } from "../../state/quantities.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";
import { quantityOf, STATION_QUANTITIES } from "../../units.js";
import { announceUnit } from "../fields/input.js";
import { shownValue } from "../fields/station-inputs.js";
import { openText } from "../open/import.js";

/** @import { Column } from "./columns.js" */
/** @typedef {{row: number, column: number}} Cell The name is column 0. */

/** @param {EventTarget | null} target @returns {Cell | null} */
export function cellOf(target) {
  const cell = target instanceof Element ? target.closest("td") : null;
  const row = cell?.closest("tbody")?.dataset.index;
  return cell && row ? { row: Number(row), column: cell.cellIndex } : null;
}

/** @param {HTMLElement} table @param {Cell} cell */
export function focusCell(table, { row, column }) {
  const cell = table.querySelectorAll(`[data-index="${row}"] td`)[column];
  const control = cell?.querySelector("input, textarea, select, button");
  if (control instanceof HTMLElement) control.focus();
  if (control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement)
    control.select();
}

/** Enter goes down a column and Shift+Enter up. @param {HTMLElement} table @param {KeyboardEvent} event */
export function moveInColumn(table, { key, target, shiftKey, ctrlKey, metaKey }) {
  const cell = isTextEntry(target) && cellOf(target);
  if (key !== "Enter" || ctrlKey || metaKey || !cell) return;
  focusCell(table, { ...cell, row: cell.row + (shiftKey ? -1 : 1) });
}

/**
 * A block of values fills the cells from the one it is pasted in. Anything else of several lines
 * is a table of its own, and is opened.
 * @param {ClipboardEvent} event @param {Column[]} columns
 * @param {boolean} wasChosen As for `columnsOf`.
 */
export function pasteCells(event, columns, wasChosen) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const start = isTextEntry(event.target) && cellOf(event.target);
  if (!start || !/[\t\n]/.test(text.trim())) return;
  event.preventDefault();
  const block = text.replace(/\r?\n$/, "").split(/\r?\n/);
  const values = block.map((line) => line.split("\t"));
  const isWords = (/** @type {string} */ cell) =>
    /\p{L}{2}|[{]/u.test(cell.replace("unlimited", "")) && !quantityOf(cell.trim());
  if (values[0].some(isWords)) return openText(text);
  const fields = columns
    .slice(start.column - 1)
    .map(({ field }) => field && !["flag", "choice"].includes(FIELDS[field].kind) && field);
  const { scenario } = store.get();
  const { stations } = scenario;
  const fits =
    start.column > 0 &&
    start.row + values.length <= stations.length &&
    values.every((line) => line.every((_, offset) => fields[offset]));
  if (!fits) {
    const message = "Those cells do not fit here. Add rows first, or paste a table with a header.";
    return toast(message, { tone: "error" });
  }
  store.edit("Paste cells", (draft) => {
    values.forEach((line, down) => {
      const { name } = stations[start.row + down];
      for (const [offset, field] of fields.slice(0, line.length).entries()) {
        if (!field) continue;
        let value = entered(line[offset]);
        if (STATION_QUANTITIES.includes(field)) {
          const shown = shownValue(scenario, name, field, wasChosen);
          value = keepingUnit(value, shown || unitTextsIn(scenario, field)[0]);
          adoptUnit(draft, value, draft);
        }
        setTyped(draft, name, field, value);
      }
    });
  });
  announceUnit(scenario);
}
