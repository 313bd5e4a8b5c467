/** The top of the answer: what the figures are, and how far along any work is. */

import { button, fill, h, icon } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { attempt } from "../../export/files.js";
import { count } from "../../format.js";
import { follow, pause } from "../../state/follow.js";
import { stopEvaluation } from "../../state/live.js";
import { latestPlan, showsProposal } from "../../state/proposal.js";
import { store } from "../../state/store.js";
import { shownEvaluation } from "../../state/trust.js";
import { openView } from "../explore/index.js";

/** @import { IconName } from "../../dom.js" */
/** @import { State } from "../../state/types.js" */

/** An evaluation that takes longer than this can be stopped. */
const SLOW_MS = 1200;

/** @param {string} tone @param {IconName | null} name @param {string} text @param {string | null} [title] */
function badge(tone, name, text, title) {
  return h("span", { class: ["badge", tone], title }, name && icon(name), text);
}

/** @param {State} state */
function standing(state) {
  const { searching, error, typed, evaluation, refining } = state;
  const plan = latestPlan(state);
  if (searching) return badge("accent", null, refining ? "Refining" : "Best so far");
  if (evaluation && (error || typed !== null))
    return badge("warning", "warning", "Stale: last good result");
  if (!plan || !(state.plan || plan.obstacle))
    return (
      evaluation && badge("", null, showsProposal(state) ? "Proposed design" : "Current design")
    );
  if (!plan.done) return badge("", "stop", "Cancelled: best so far");
  if (plan.obstacle && plan.confirmed) return badge("error", "warning", "Impossible");
  if (plan.obstacle) return badge("warning", "warning", "Impossible by the model");
  if (plan.refinement) return badge("accent", "check", "Refined by simulation");
  if (plan.optimal && plan.evaluation?.closed_form)
    return badge("good", "check", "Optimal", plan.proof);
  return plan.optimal
    ? badge("good", "check", "Optimal for this model", plan.proof)
    : badge("accent", "check", "Best found");
}

/** What is under way, and how far along. @param {State} state @returns {[string, number | null] | null} */
function activity({ searching, plan, refining }) {
  const { state, stage, progress } = engine.status;
  if (state === "loading") return [`${stage}… You can edit meanwhile.`, progress];
  if (state === "failed" || !searching) return null;
  if (refining)
    return [
      "Refining by simulation… Cancel keeps the best so far.",
      plan?.refinement ? plan.progress : 0,
    ];
  return plan
    ? [`Searching: ${count(plan.evaluations, "design")} tried`, plan.progress]
    : ["Searching…", null];
}

function progressLine() {
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const text = h("p", { class: "hint" });
  const element = h("div", { class: "progress" }, bar, text);
  const draw = () => {
    const now = activity(store.get());
    element.hidden = now === null;
    fill(text, now?.[0]);
    if (typeof now?.[1] === "number") bar.value = now[1];
    else bar.removeAttribute("value");
  };
  engine.onStatus(draw);
  store.watch(["searching", "plan", "refining"], draw);
  return element;
}

function slowLine() {
  const stop = button({ label: "Stop", kind: "small", onclick: stopEvaluation });
  const element = h(
    "div",
    { class: "row spread", hidden: true },
    h("span", { class: "hint" }, "Still calculating…"),
    stop,
  );
  follow(
    ({ stale, error, searching, typed, scenario, designKey }) =>
      stale && !error && !searching && typed === null && scenario.stations.length > 0
        ? designKey
        : null,
    async (_, signal) => {
      signal.addEventListener("abort", () => element.toggleAttribute("hidden", true));
      do await pause(SLOW_MS, signal);
      while (["loading", "failed"].includes(engine.status.state));
      element.hidden = false;
    },
  );
  return element;
}

function pinButton() {
  const element = button({
    label: "Pin design",
    icon: "pin",
    iconOnly: true,
    kind: "quiet small detail",
    title: "Pin this design, to compare others with it",
    onclick() {
      const [scenario, evaluation] = [store.get().evaluated, shownEvaluation(store.get())];
      if (!scenario || !evaluation) return;
      store.set({ pinned: { scenario, evaluation } });
      attempt(() => openView("pinned"));
    },
  });
  store.watch(["evaluation", "error", "searching"], ({ evaluation, error, searching }) => {
    element.disabled = !evaluation || error !== null || searching;
  });
  return element;
}

export function statusParts() {
  const mark = h("div", { role: "status" });
  store.watch(
    ["searching", "plan", "error", "typed", "evaluation", "refining", "aside"],
    (state) => {
      const next = standing(state);
      if (next?.textContent !== mark.textContent) fill(mark, next);
    },
  );
  const head = h("div", { class: "row answer-head" }, h("h2", {}, "Answer"), mark, pinButton());
  return { head, progress: h("div", { class: "activity" }, progressLine(), slowLine()) };
}
