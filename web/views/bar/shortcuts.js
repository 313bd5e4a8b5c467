/** The page's keyboard shortcuts. */

import { isTextEntry } from "../../dom.js";
import { saveFile } from "../../export/files.js";
import { optimize } from "../../state/search.js";
import { store } from "../../state/store.js";
import { pickFile } from "../open/import.js";
import { toggleConcealed } from "../teach/conceal.js";

/** @param {KeyboardEvent} event @returns {(() => unknown) | undefined} */
function actionFor({ key, shiftKey, target }) {
  // A text field keeps its own undo, unless each keystroke in it is an edit of the scenario.
  const isBound = target instanceof Element && target.hasAttribute("data-bound");
  const history =
    isTextEntry(target) && !isBound ? {} : { z: shiftKey ? store.redo : store.undo, y: store.redo };
  const files = store.get().mode === "embed" ? {} : { s: saveFile, o: pickFile };
  return new Map(Object.entries({ enter: () => optimize(), ...files, ...history })).get(
    key.toLowerCase(),
  );
}

/** @param {KeyboardEvent} event */
function steerPresentation({ key, ctrlKey, metaKey, altKey, repeat, target }) {
  if (key === "Escape") store.set({ mode: "edit" });
  const isPlain = !(ctrlKey || metaKey || altKey || repeat || isTextEntry(target));
  if (isPlain && key.toLowerCase() === "h") toggleConcealed();
}

export function listenForShortcuts() {
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || document.querySelector("dialog[open], :popover-open")) return;
    if (store.get().mode === "present") steerPresentation(event);
    const action = (event.ctrlKey || event.metaKey) && !event.altKey && actionFor(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
