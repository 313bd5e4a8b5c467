/** Bringing a scenario in: the file picker, a drop anywhere, and paste. */

import { button, h, isTextEntry } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { saveTemplate } from "../../export/files.js";
import { openReading, read } from "../../state/opening.js";
import { problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";
import { callout, openDialog } from "../../widgets.js";
import { errorLine, showError } from "../fields/input.js";

const PLACEHOLDER = "name\tarrival_rate\tservice_rate\nCut\t4\t10\nWeld\t\t5";
/** A refused file up to this size is shown as text, to be put right on the spot. */
const MOST_BYTES_SHOWN = 200_000;

const picker = h("input", { type: "file", accept: ".json,.csv,.tsv,.txt,.xlsx", hidden: true });
let attempts = 0;

export function pickFile() {
  picker.click();
}

/** Open a text or a file, unless something else is opened first. @param {string | File} source */
async function openSource(source) {
  const attempt = ++attempts;
  const { origin } = store.get();
  if (engine.status.state === "loading") toast("That will open as soon as Python has loaded.");
  const reading = await read(source);
  const isWanted = attempt === attempts && (origin.pending || store.get().origin === origin);
  if (isWanted) openReading(reading, { own: true });
}

/** @param {File} file */
async function openFile(file) {
  try {
    await openSource(file);
  } catch (error) {
    const title = `${file.name} could not be opened`;
    const { message } = problemOf(error);
    const text = file.size <= MOST_BYTES_SHOWN ? await file.text().catch(() => "") : "";
    if (text && !/[\0\uFFFD]/.test(text)) openPasteDialog({ title, text, message });
    else openDialog({ title }, h("div", { role: "alert" }, callout("error", message)));
  }
}

/** @param {{title?: string, text?: string, message?: string}} [given] */
export function openPasteDialog({
  title = "Paste a table, JSON or a link",
  text = "",
  message = "",
} = {}) {
  const area = h("textarea", {
    class: "input paste",
    rows: 12,
    wrap: "off",
    spellcheck: "false",
    placeholder: PLACEHOLDER,
    "aria-label": "Table, JSON or link",
    value: text,
  });
  const error = errorLine(area);
  error.role = "alert";
  const submit = async () => {
    try {
      await openSource(area.value);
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
      "Copy the cells from a spreadsheet with their header, one row a station. Without a column “next”, the rows form a line. Buffers are waiting places, servers not included.",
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
}

/** Open pasted text, or show it with the reason that it is refused. @param {string} text */
export function openText(text) {
  openSource(text).catch((error) => openPasteDialog({ text, message: problemOf(error).message }));
}

/** @param {ClipboardEvent} event */
function onPaste(event) {
  if (isTextEntry(event.target) || document.querySelector("dialog[open]")) return;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const file = event.clipboardData?.files[0];
  if (text.trim()) openText(text);
  else if (file) openFile(file);
}

/** @param {DragEvent} event */
function onDrag(event) {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  const file = event.type === "drop" && event.dataTransfer.files[0];
  if (!file) return;
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  openFile(file);
}

/** Take files and text from the picker, from a drop anywhere, and from paste outside a field. */
export function acceptImports() {
  document.body.append(picker);
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    if (file) openFile(file);
    picker.value = "";
  });
  document.addEventListener("paste", onPaste);
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, onDrag);
  }
}
