/** A button that copies text, and says whether it did. */

import { button, fill, icon } from "../../dom.js";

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
