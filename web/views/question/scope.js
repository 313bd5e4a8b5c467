/** Which of servers and buffers the search may change: one click locks the other everywhere. */

import { setLock } from "../../state/edits.js";
import { showDesign } from "../../state/proposal.js";
import { amountOf, isLocked } from "../../state/read.js";
import { store } from "../../state/store.js";
import { segmented } from "../../widgets.js";
import { capitalized, nounsOf } from "../../words.js";
import { BUFFERS_MEANING } from "../fields/quantity-fields.js";

/** @import { Resource, Scenario, Station } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

const RESOURCES = /** @type {Resource[]} */ (["servers", "buffers"]);

/** The stations before a click replaced their bounds, so that clicking back restores those. @type {Station[]} */
let setAside = [];
store.watch(["origin"], () => {
  setAside = [];
});

/** @param {Scenario} scenario @param {Resource} resource */
function isAllLocked({ stations }, resource) {
  // With unlimited servers, buffers play no part either.
  const limited = stations.filter(
    (station) => amountOf(station, "servers") + amountOf(station, resource) < Infinity,
  );
  return limited.length > 0 && limited.every((station) => isLocked(station, resource));
}

/** Give each station back the bounds that it had before all were locked. @param {Scenario} draft @param {Resource} resource */
function release(draft, resource) {
  for (const station of draft.stations) {
    setLock(station, resource, false);
    const before = setAside.find(({ name }) => name === station.name);
    for (const bound of /** @type {const} */ ([`min_${resource}`, `max_${resource}`])) {
      if (before?.[bound] !== undefined) station[bound] = before[bound];
    }
  }
  if (isAllLocked(draft, resource)) {
    for (const station of draft.stations) setLock(station, resource, false);
  }
}

/** What may not change stays as it is today, not as a proposal has it. @param {Resource | "both"} free */
function chooseScope(free) {
  if (free !== "both") showDesign("today");
  store.edit("Change locks", (draft) => {
    for (const resource of RESOURCES) if (isAllLocked(draft, resource)) release(draft, resource);
    setAside = structuredClone(draft.stations);
    if (free === "both") return;
    const fixed = free === "servers" ? "buffers" : "servers";
    for (const station of draft.stations) setLock(station, fixed, true);
  });
}

/** @returns {Part} */
export function scopePart() {
  /** @type {[Resource | "both", string][]} */
  const options = [
    ["both", "Both"],
    ["servers", "Servers only"],
    ["buffers", "Buffers only"],
  ];
  const choice = segmented("What may change", options, chooseScope);
  choice.element.classList.add("compact");
  choice.element.title = BUFFERS_MEANING;
  return {
    element: choice.element,
    refresh({ scenario }) {
      const { server, place } = nounsOf(scenario);
      const places = scenario.place_name ? place.many : "buffers";
      choice.relabel(["Both", ...[server.many, places].map((many) => `${capitalized(many)} only`)]);
      const free = RESOURCES.filter((resource) => !isAllLocked(scenario, resource));
      choice.show(free.length === 2 ? "both" : (free[0] ?? null));
    },
  };
}
