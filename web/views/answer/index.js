/** The answer: the figures, how far to trust them, and what the search changed. */

import { fill, h } from "../../dom.js";
import { store } from "../../state/store.js";
import { callout } from "../../widgets.js";
import { simulationCheck } from "./check.js";
import { figures } from "./figures.js";
import { followUps, nextStep, planChanges, planNotes } from "./outcome.js";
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
function problems({ error, refusal }) {
  const problem = error ?? refusal;
  return problem && callout("error", problem.message);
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
      live({ role: "alert" }, ["error", "refusal"], problems),
      live({}, ["designKey", "origin", "typed"], invitation),
      live(
        {},
        ["evaluation", "evaluated", "plan", "searching", "stale", "error", "typed"],
        figures,
      ),
      progress,
      live({ class: "stack" }, ["plan", "searching"], planNotes),
      followUps(),
    ),
    simulationCheck(),
    printedResult(),
    live({ class: "block stack detail" }, ["plan", "searching"], planChanges),
    live({ class: "block stack detail next-step" }, ["marginals", "searching"], nextStep),
  );
}
