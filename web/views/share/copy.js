/** Handing over text: a button that copies it and says whether it did, and a field to select it in. */

import { button, fill, h, icon } from "../../dom.js";

const CONFIRMATION_MS = 2500;

/** @param {string} label @param {() => string} text @param {string} [kind] */
export function copyButton(label, text, kind) {
  const element = button({ label, icon: "copy", kind, "aria-live": "polite" });
  element.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text());
      fill(element, icon("check"), "Copied");
    } catch {
      fill(element, icon("warning"), "Select it and copy");
    }
    setTimeout(() => fill(element, icon("copy"), label), CONFIRMATION_MS);
  });
  return element;
}

/** A field to copy from. @param {"input" | "textarea"} tag @param {string} label @param {string} value */
export function selectable(tag, label, value) {
  const element = h(tag, { class: "input", readonly: true, "aria-label": label, value });
  element.addEventListener("focus", () => element.select());
  return element;
}
