/** One stage of the paper's method, applied to the current design. */

import { number, rateUnit } from "../../../format.js";
import { withoutAdvice } from "../../../state/problems.js";
import { isUnlimited, modelOf } from "../../../state/read.js";
import { shownEvaluation, sourceName } from "../../../state/trust.js";
import { select } from "../../../widgets.js";
import { liveChoice } from "../choice.js";
import { followJob } from "../figure-job.js";
import { expandedNetwork, focusOptions } from "./expansion.js";
import { STAGES } from "./method-stages.js";
import { stationSheet } from "./worksheet.js";

/** @import { Evaluation, State } from "../../../state/types.js" */
/** @import { Start } from "../index.js" */

/** @type {Start} */
export function start(figure) {
  const stages = select(
    Object.entries(STAGES).map(([id, { label }]) => [id, label]),
    { "aria-label": "Stage", onchange: () => job.update() },
  );
  const focus = liveChoice("Part to draw", focusOptions, () => job.update());
  figure.setControls(stages, focus.element);
  const job = followJob(figure, {
    operation: "evaluate",
    dependsOn: "designKey",
    uses: ["evaluation", "plan"],
    settings() {
      focus.element.hidden = stages.value !== "expand";
      return { model: STAGES[stages.value].model };
    },
    objects: ({ scenario }) =>
      scenario.stations.some(isUnlimited) &&
      "The paper’s method starts from an arrival rate, and here arrivals are unlimited. " +
        "Give every entry a rate to see the working.",
    reword(message) {
      const reason = withoutAdvice(message);
      return reason === message
        ? message
        : `${reason} So the paper’s method has no working to show.`;
    },
    present(/** @type {Evaluation} */ evaluation, state) {
      const { scenario } = state;
      const gives = `The ${evaluation.model} model gives θ\u00a0=\u00a0${number(evaluation.throughput, 6)} ${rateUnit(scenario)}.`;
      const content = stationSheet(STAGES[stages.value], evaluation.stations, gives);
      content.lead = otherSource(evaluation, state);
      if (stages.value === "expand") {
        content.picture = (room) =>
          expandedNetwork(scenario, evaluation, focus.element.value, room);
      }
      return content;
    },
  });
  return () => {
    focus.dispose();
    job.dispose();
  };
}

/** Says so when the answer on the page is not this working's. @param {Evaluation} worked @param {State} state */
function otherSource({ model }, state) {
  const shown = state.stale ? null : shownEvaluation(state);
  if (!shown || shown.model === model) return undefined;
  const source = shown.closed_form ?? `the ${sourceName(shown.model)}`;
  return `These are the ${modelOf({ model })?.label} model’s numbers. The answer on this page comes from ${source}.`;
}
