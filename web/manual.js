/** Links into the manual, which the build makes from docs/. */

import { h } from "./dom.js";
import { app } from "./engine/release.js";

/**
 * The address of a part of the manual. Write `section` as a literal, so that a test can check it.
 * @param {string} section A file of docs/ and perhaps a heading, such as "format.md#units".
 */
export function manualAddress(section) {
  return new URL(`../manual/${section.replace(".md", ".html")}`, app).href;
}

/**
 * A small question mark that opens the manual in another tab. Put it beside a label, not in it.
 * @param {string} section As for `manualAddress`.
 * @param {string} topic What it explains, to follow "Help on".
 */
export function manualLink(section, topic) {
  const name = `Help on ${topic}`;
  const link = { href: manualAddress(section), target: "bcap-manual" };
  return h("a", { ...link, class: "manual-link", title: name, "aria-label": name }, "?");
}
