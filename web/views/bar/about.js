/** What BCAP is, its keyboard shortcuts, and its licences. */

import { h } from "../../dom.js";
import { openDialog } from "../../widgets.js";

const SHORTCUTS = [
  ["Ctrl+Enter", "Search for the best design"],
  ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo"],
  ["Ctrl+O, Ctrl+S", "Open a file, save one"],
  ["Ctrl+V", "Open a copied table, JSON or link"],
  ["H", "Hide or reveal the answer, while presenting"],
  ["Esc", "Leave the presentation"],
];

const LINKS = [
  ["scenario.schema.json", "JSON Schema"],
  ["LICENSE.txt", "MIT licence"],
  ["THIRD-PARTY-NOTICES.txt", "Third-party notices"],
];

export function openAboutDialog() {
  openDialog(
    { title: "About BCAP" },
    h(
      "p",
      {},
      "How many servers and buffer places should each station of a queueing network have? BCAP works that out in your browser. Nothing is uploaded, and after one visit it works offline.",
    ),
    h(
      "p",
      { class: "muted" },
      "The problem and the “published” and “GEM” models are from van Woensel, Andriansyah, Cruz, Smith and Kerbache (2009), ",
      h("cite", {}, "Buffer and Server Allocation in General Multi-Server Queueing Networks"),
      ".",
    ),
    h(
      "table",
      { class: "table" },
      h("caption", { class: "hint" }, "Keyboard shortcuts. On a Mac, use ⌘ for Ctrl."),
      SHORTCUTS.map(([keys, meaning]) =>
        h("tr", {}, h("th", { scope: "row" }, h("kbd", {}, keys)), h("td", {}, meaning)),
      ),
    ),
    h(
      "p",
      { class: "row wrap" },
      LINKS.map(([href, text]) => h("a", { href, target: "_blank" }, text)),
    ),
  );
}
