/** How one station performs, in a few lines above its form. */

import { fill, h } from "../../dom.js";
import { fixedPercent, number } from "../../format.js";
import { store } from "../../state/store.js";
import { shownEvaluation } from "../../state/trust.js";
import { isBehind } from "./freshness.js";
import { isMissed, occupancyOf, waitColumns } from "./wait-columns.js";

/** @import { State, StationMeasures } from "../../state/types.js" */

/** @param {State} state @param {StationMeasures} station @returns {[string, string, boolean][]} */
function factsOf(state, station) {
  if (station.servers === Infinity) return [["In process", number(station.wip, 3), false]];
  const occupancy = {
    label: "Occupancy",
    limit: "max_occupancy",
    cell: () => fixedPercent(occupancyOf(station)),
  };
  const waits = waitColumns([station], state.scenario).filter(
    ({ limit }) => limit !== occupancy.limit,
  );
  return [...waits, occupancy].map((column) => [
    column.label,
    column.cell(station),
    isMissed(state, column, station.name),
  ]);
}

/** It follows the selected station. */
export function stationFacts() {
  const element = h("dl", { class: "station-facts spoiler" });
  const dispose = store.watch(["evaluation", "plan", "stale", "selection", "scenario"], (state) => {
    const name = state.selection?.station;
    const station = shownEvaluation(state)?.stations.find((each) => each.name === name);
    element.classList.toggle("behind", isBehind(state));
    // The last figures keep their room, so that the form does not jump under the hand.
    if (!station) return;
    fill(
      element,
      factsOf(state, station).map(([label, value, missed]) =>
        h(
          "div",
          {},
          h("dt", { class: "hint" }, label),
          h(
            "dd",
            { class: missed && "missed" },
            value,
            missed && h("span", { class: "hint" }, " missed"),
          ),
        ),
      ),
    );
  });
  return { element, dispose };
}
