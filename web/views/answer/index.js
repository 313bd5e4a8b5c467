/** The answer: a sentence, the figures, how far to trust them, and what would change. */

import { fill, h } from "../../dom.js";
import { latestPlan } from "../../state/proposal.js";
import { store } from "../../state/store.js";
import { exactFormula, sentenceDoubt } from "../../state/trust.js";
import { announce } from "../../toast.js";
import { simulationCheck } from "./check.js";
import { designSwitch } from "./design-switch.js";
import { figures } from "./headlines.js";
import { limitList } from "./limit-list.js";
import { caveats, missingGoal, noticeList, problem } from "./notices.js";
import { nextStep, planNotes, proposedChanges } from "./outcome.js";
import { printedResult } from "./printed.js";
import { statusParts } from "./status.js";

/** @import { Child, Props } from "../../dom.js" */
/** @import { State } from "../../state/types.js" */

const FIGURES = /** @type {const} */ ([
  "designKey",
  "evaluation",
  "evaluated",
  "plan",
  "searching",
  "stale",
  "error",
  "typed",
]);
const CHECK = /** @type {const} */ (["verification", "checksOff", "checkFailure"]);

/** An element that is drawn again when any of `keys` changes. @param {Props} props @param {(keyof State)[]} keys @param {(state: State) => Child} draw */
function live(props, keys, draw) {
  const element = h("div", props);
  store.watch(keys, (state) => fill(element, draw(state)));
  return element;
}

/** As `live`, for what holds only while the scenario is the one that was judged. @param {Props} props @param {(keyof State)[]} keys @param {(state: State) => Child} draw */
function whileCurrent(props, keys, draw) {
  return live(props, [...keys, "searching", "stale"], (state) =>
    state.searching || state.stale ? null : draw(state),
  );
}

/** @param {State} state */
function invitation({ scenario, origin, typed }) {
  const isBlank = scenario.stations.length === 0 && !origin.pending && typed === null;
  return isBlank && h("p", { class: "muted" }, "Add a station, and its throughput appears here.");
}

/** It stays while its successor is written, so that nothing jumps. A search's is read aloud. */
function sentenceLine() {
  const element = h("p", { class: "sentence", "data-testid": "sentence" });
  /** @type {State["plan"]} */
  let announced = null;
  store.watch(["sentence", "sentenceStale", "error", "verification"], (state) => {
    const { sentence, sentenceStale, error, searching } = state;
    const doubt = sentenceDoubt(state);
    fill(
      element,
      !error && [
        // A figure stays on one line with its unit.
        sentence.replace(/(\d) (s|min|h)\b/g, "$1\u00a0$2"),
        // In a presentation the verdict stands right under it.
        doubt && h("span", { class: "doubt detail" }, doubt),
      ],
    );
    element.classList.toggle("stale", sentenceStale || searching);
    element.classList.toggle("exact", exactFormula(state) !== null);
    const plan = latestPlan(state);
    if (sentenceStale || searching || !plan?.done || plan === announced) return;
    announced = plan;
    announce(`Search finished. ${sentence}${doubt}`);
  });
  return element;
}

/** Why there is no result, what the search has to say, and what deserves a second look. @param {HTMLElement} progress */
function messages(progress) {
  const parts = [
    live({}, ["designKey", "origin", "typed"], invitation),
    live({ role: "alert" }, ["error", "refusal"], problem),
    live({}, ["designKey", "error", "refusal", "evaluation"], missingGoal),
    whileCurrent({ class: "stack" }, ["plan", "aside"], planNotes),
    live({ class: "stack" }, ["evaluation", "verification", "plan", "error"], caveats),
    noticeList(),
  ];
  const element = h("div", { class: "stack messages" }, progress, parts);
  // With nothing to say it takes no room.
  const fit = () => {
    const isBusy = progress.querySelector(":scope > :not([hidden])") !== null;
    progress.classList.toggle("silent", !isBusy);
    element.classList.toggle("silent", !isBusy && !parts.some((part) => part.hasChildNodes()));
  };
  const changes = { childList: true, subtree: true, attributeFilter: ["hidden"] };
  new MutationObserver(fit).observe(element, changes);
  fit();
  return element;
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
      designSwitch(),
      sentenceLine(),
      live({ class: "figures" }, [...FIGURES, ...CHECK, "improvements"], figures),
      live({ class: "limit-list detail" }, [...FIGURES, "verification", "aside"], limitList),
      messages(progress),
    ),
    simulationCheck(),
    printedResult(),
    whileCurrent({ class: "block stack detail" }, ["aside", "evaluated"], proposedChanges),
    whileCurrent(
      { class: "block stack detail next-step" },
      ["marginals", "evaluated", "plan", "aside"],
      nextStep,
    ),
  );
  store.watch(["verification"], ({ verification }) => {
    element.classList.toggle("disputed", verification?.verdict === "disagrees");
  });
}
