/** Bringing a scenario in: the file picker, a drop anywhere, and paste. */

import { h, isTextEntry } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";
import { inputOf, openPreviewed, previewOf } from "./import-source.js";

const picker = h("input", { type: "file", accept: ".json,.csv,.tsv,.txt,.xlsx", hidden: true });
let attempts = 0;

export function pickFile() {
  picker.click();
}

/**
 * Open a text or a file, unless something else is opened first. A table in doubt opens its preview.
 * Throws what is wrong with anything else.
 * @param {string | File} source
 */
async function openSource(source) {
  const attempt = ++attempts;
  const { origin } = store.get();
  if (engine.status.state === "loading") toast("That will open as soon as Python has loaded.");
  const input = await inputOf(source);
  const preview = await previewOf(input, {});
  if (attempt !== attempts || !(origin.pending || store.get().origin === origin)) return;
  if (preview.is_clear) openPreviewed(preview);
  else if (!preview.scenario && !preview.table) throw preview.problems[0];
  else {
    const { openPreview } = await import("./preview/preview-dialog.js");
    openPreview(input, preview, (text) => openPasteDialog({ text }));
  }
}

/** @param {File} file */
async function openFile(file) {
  try {
    await openSource(file);
  } catch (error) {
    const { showRefusedFile } = await import("./import-dialog.js");
    showRefusedFile(file, problemOf(error).message, openSource);
  }
}

/** @param {{text?: string, message?: string}} [given] */
export async function openPasteDialog(given = {}) {
  const { showPasteDialog } = await import("./import-dialog.js");
  showPasteDialog(given, openSource);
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
