/** The first screen's one line on what BCAP does, and the three usual starts. */

import { button, fill, h } from "../../dom.js";
import { attempt } from "../../export/files.js";
import { listWork } from "../../state/library.js";
import { examples, openExample } from "../../state/opening.js";
import { store } from "../../state/store.js";
import { dismissButton } from "../../widgets.js";

const PURPOSE =
  "BCAP finds how many machines, beds or staff you need, and how much room to wait, at the least cost.";
/** What a first visit opens on. */
const FIRST = "workshop";
const STARTS = [
  ["A factory line", "packaging-line"],
  ["A hospital ward", "ward"],
  ["The paper", "combined-16"],
];

/** @param {string} name */
async function start(name) {
  const example = (await examples()).find((each) => each.name === name);
  if (example) openExample(example);
}

/** @param {HTMLElement} element */
export function mountWelcome(element) {
  const starts = STARTS.map(([label, name]) =>
    button({ label, kind: "small", onclick: () => attempt(() => start(name)) }),
  );
  fill(
    element,
    h("p", {}, PURPOSE),
    h("div", { class: "row wrap" }, h("span", { class: "muted" }, "Start from"), starts),
    dismissButton(() => element.toggleAttribute("hidden", true)),
  );
  // It stays through edits, so that the diagram does not jump under the first click.
  store.watch(["origin"], ({ origin }) => {
    element.hidden = origin.example !== FIRST || listWork().length > 0;
  });
}
