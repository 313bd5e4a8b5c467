/** A lesson's things to try. Each keeps its finding, so that the next can be compared with it. */

import { assign, button, byId, fill, h, icon } from "../../../dom.js";
import { engine } from "../../../engine/client.js";
import { attempt } from "../../../export/files.js";
import { money, rateText, timeText } from "../../../format.js";
import { replaceAll } from "../../../state/edits.js";
import { problemOf } from "../../../state/problems.js";
import { editToday } from "../../../state/proposal.js";
import { cancel, optimize } from "../../../state/search.js";
import { keyOf, store } from "../../../state/store.js";
import { sourceName } from "../../../state/trust.js";
import { isPriced } from "../../../words.js";
import { startAnimation } from "../../animation/index.js";
import { openView } from "../../explore/index.js";
import { stepInAddress } from "./open-lesson.js";

/** @import { Evaluation } from "../../../state/types.js" */
/** @import { Lesson, Step } from "./open-lesson.js" */

/** @param {string} source @param {Lesson} lesson @param {AbortSignal} signal */
export function stepList(source, { steps, authored }, signal) {
  const rows = steps.map((step, index) => {
    const mark = h("span", { class: "lesson-mark", "aria-hidden": true }, index + 1);
    const words = h("p", { class: "prose" });
    const figures = h("p", { class: "hint" });
    const finding = h("div", { class: "lesson-finding", role: "status" }, words, figures);
    const control = h(
      "button",
      { type: "button", class: "lesson-step row", onclick: () => attempt(choose) },
      mark,
      step.label,
    );
    const onward = jump(step);
    const item = h("li", {}, control, finding, onward);

    function markAsTaken() {
      for (const row of rows) {
        assign(row.control, { "aria-current": row.item === item ? "step" : null });
        row.item.classList.toggle("current", row.item === item);
      }
      item.classList.toggle("seen", item.classList.contains("seen") || !store.get().concealed);
      item.classList.add("taken");
      fill(mark, icon("check"));
      fill(words, step.finding ?? "Working it out…");
    }

    async function choose() {
      markAsTaken();
      onward.hidden = true; // There is nothing to go to yet.
      await take(step);
      if (step.finding === null) {
        const found = engine.run("finding", { name: source, step: index }, { signal });
        fill(words, await found.catch((error) => problemOf(error).message));
      }
      onward.hidden = false;
      if (item.classList.contains("current")) bringIntoView(item, "nearest");
    }
    return { item, control, figures, markAsTaken, key: keyOf(step.scenario, []) };
  });

  const stop = store.watch(["concealed", "evaluation", "stale"], (state) => {
    const { concealed, evaluation, stale, designKey } = state;
    for (const [index, { item, figures, key }] of rows.entries()) {
      if (!concealed && item.classList.contains("taken")) item.classList.add("seen");
      // A lecturer's note need not give figures, so the page adds those of its design.
      if (authored && evaluation && !stale && key === designKey)
        fill(figures, figuresOf(evaluation, steps[index]));
    }
  });
  signal.addEventListener("abort", stop);
  if (authored) {
    const onScreen = [rows[stepInAddress()], ...rows];
    onScreen.find((row) => row?.key === store.get().designKey)?.markAsTaken();
  }
  return h(
    "ol",
    { class: "lesson-steps", "aria-label": "Things to try" },
    rows.map(({ item }) => item),
  );
}

/** @param {Evaluation} evaluation @param {Step} step */
function figuresOf({ throughput, cycle_time, cost, model }, { scenario }) {
  const price = isPriced(scenario) ? `, cost ${money(cost, scenario)}` : "";
  const stay = `${timeText(cycle_time, scenario)} in the network`;
  return `${rateText(throughput, scenario, 3)}, ${stay}${price} (${sourceName(model)}).`;
}

/** An embedded view must not scroll the page that holds it. @param {Element} element @param {ScrollLogicalPosition} block */
export function bringIntoView(element, block) {
  if (store.get().mode !== "embed") element.scrollIntoView({ block });
}

/** On a phone what a step shows is far below the card, so a button leads there. @param {Step} step */
function jump({ view }) {
  const onclick = () => byId(view ? "dock" : "diagram").scrollIntoView();
  return button({
    label: `Go to the ${view ? "chart" : "diagram"}`,
    kind: "small lesson-jump",
    onclick,
  });
}

/** A step is an ordinary edit, so Undo brings back whatever it replaced. @param {Step} step */
async function take({ label, scenario, view, action }) {
  // A search that waits for the answer to be revealed belongs to the step before.
  if (store.get().concealed && store.get().searching) cancel();
  editToday(label, (draft) => replaceAll(draft, scenario));
  // The finding quotes the model's design, so that is the one to show.
  if (action === "optimize") optimize({ refines: false });
  if (action === "animate") startAnimation();
  if (view) await openView(view);
  // In a narrow frame a chart takes the diagram's place.
  else if (getComputedStyle(byId("diagram")).visibility === "hidden") store.set({ dock: null });
}
