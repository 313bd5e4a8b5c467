/** What to fix first and how the design holds up, side by side. */

import { fill, h } from "../../dom.js";

/** A longer verdict would take a column's worth of lines in half a page's width. */
const LONGEST_VERDICT = 16;

/** Move long verdicts out of a section's table, into notes under it. @param {HTMLElement} section */
function withFootnotes(section) {
  /** @type {string[]} */
  const notes = [];
  for (const verdict of section.querySelectorAll("td:not(.remark) > .verdict")) {
    const text = verdict.textContent ?? "";
    if (text.length <= LONGEST_VERDICT) continue;
    if (!notes.includes(text)) notes.push(text);
    const brief = verdict.classList.contains("danger") ? "Missed" : "See note";
    fill(verdict, `${brief} (${notes.indexOf(text) + 1})`);
  }
  const listed = notes.map((text, index) => `(${index + 1}) ${text}.`).join(" ");
  if (listed) section.querySelector("table")?.after(h("p", {}, listed));
  return section;
}

/** @param {HTMLElement[]} sections */
export function adviceBlock(sections) {
  return sections.length > 0 && h("div", { class: "report-advice" }, sections.map(withFootnotes));
}
