/** The Optimize button, and Cancel while a search runs. */

import { assign, button, fill } from "../../dom.js";
import { cancel, optimize } from "../../state/search.js";
import { store } from "../../state/store.js";

/** @param {HTMLElement} element */
export function mountRun(element) {
  const start = button({
    label: "Optimize",
    kind: "primary",
    title: "Ctrl+Enter",
    onclick: () => store.get().searching || optimize(),
  });
  const stop = button({
    label: "Cancel",
    title: "Stop, and keep the best design so far",
    onclick: cancel,
  });
  fill(element, start, stop);
  store.watch(["searching"], ({ searching }) => {
    if (!searching && document.activeElement === stop) start.focus();
    stop.hidden = !searching;
    assign(start, { "aria-disabled": searching });
  });
}
