/** The answer: the figures, how far to trust them, and what the search changed. */

import { fill, h } from "../../dom.js";
import { store } from "../../state/store.js";
import { simulationCheck } from "./check.js";
import { announceResults, figures } from "./figures.js";
import { noticeList, problem } from "./notices.js";
import { nextStep, planChanges, planNotes } from "./outcome.js";
import { printedResult } from "./printed.js";
import { statusParts } from "./status.js";

/** @import { Child, Props } from "../../dom.js" */
/** @import { State } from "../../state/types.js" */

/** An element that is drawn again when any of `keys` changes. @param {Props} props @param {(keyof State)[]} keys @param {(state: State) => Child} draw */
function live(props, keys, draw) {
  const element = h("div", props);
  store.watch(keys, (state) => fill(element, draw(state)));
  return element;
}

/** @param {State} state */
function invitation({ scenario, origin, typed }) {
  const isBlank = scenario.stations.length === 0 && !origin.pending && typed === null;
  return isBlank && h("p", { class: "muted" }, "Add a station, and its throughput appears here.");
}

/** @param {HTMLElement} element */
export function mountAnswer(element) {
  element.tabIndex = 0; // It scrolls, so the keyboard must be able to reach it.
  const { head, progress } = statusParts();
  fill(
    element,
    h(
      "div",
      { class: "block stack summary" },
      head,
      live({}, ["designKey", "origin", "typed"], invitation),
      live(
        { class: "figures" },
        ["evaluation", "evaluated", "plan", "searching", "stale", "error", "typed"],
        figures,
      ),
      h(
        "div",
        { class: "stack messages" },
        progress,
        live({ role: "alert" }, ["error", "refusal"], problem),
        live({ class: "stack" }, ["plan", "searching"], planNotes),
        noticeList(),
      ),
    ),
    simulationCheck(),
    printedResult(),
    live({ class: "block stack detail" }, ["plan", "searching"], planChanges),
    live({ class: "block stack detail next-step" }, ["marginals", "searching"], nextStep),
  );
  announceResults();
}
