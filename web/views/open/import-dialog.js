/** The dialog for pasting, which also shows refused text with the reason. */

import { button, h } from "../../dom.js";
import { saveTemplate } from "../../export/files.js";
import { problemOf } from "../../state/problems.js";
import { callout, openDialog } from "../../widgets.js";
import { errorLine, showError } from "../fields/input.js";

/** @typedef {(text: string) => Promise<void>} Open */

const PLACEHOLDER = "Station\tCycle time (s)\tMachines\nCut\t42\t1\nWeld\t75\t2";
/** A refused file up to this size is shown as text, to be put right on the spot. */
const MOST_BYTES_SHOWN = 200_000;

/** What stood in the dialog, or in a preview, when it was closed without opening anything. */
let draft = "";

/** @param {string} text */
export function keepDraft(text) {
  draft = text;
}

/** @param {File} file @param {string} message @param {Open} open */
export async function showRefusedFile(file, message, open) {
  const title = `${file.name} could not be opened`;
  const text = file.size <= MOST_BYTES_SHOWN ? await file.text().catch(() => "") : "";
  if (text && !/[\0\uFFFD]/.test(text)) showPasteDialog({ title, text, message }, open);
  else openDialog({ title }, h("div", { role: "alert" }, callout("error", message)));
}

/** @param {{title?: string, text?: string, message?: string}} given @param {Open} open */
export function showPasteDialog(
  { title = "Paste a table, JSON or a link", text = draft, message = "" },
  open,
) {
  const area = h("textarea", {
    class: "input paste",
    rows: 12,
    wrap: "off",
    spellcheck: "false",
    placeholder: PLACEHOLDER,
    "aria-label": "Table, JSON or link",
    value: text,
    oninput: () => keepDraft(area.value),
  });
  keepDraft(text);
  const error = errorLine(area);
  error.role = "alert";
  const submit = async () => {
    try {
      await open(area.value);
      keepDraft("");
      dialog.close();
    } catch (failure) {
      showError(area, error, problemOf(failure).message);
    }
  };
  const dialog = openDialog(
    { title, wide: true },
    h(
      "p",
      { class: "muted" },
      "Copy the cells from a spreadsheet with their headings, one row a station. Without routes, the rows form a line. You will be asked about anything in doubt.",
    ),
    area,
    error,
    h(
      "div",
      { class: "row spread" },
      button({
        label: "Download a template",
        icon: "download",
        kind: "quiet",
        onclick: saveTemplate,
      }),
      button({ label: "Open", kind: "primary", onclick: submit }),
    ),
  );
  showError(area, error, message);
  area.focus();
  if (!message) area.select();
}
