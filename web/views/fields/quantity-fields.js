/** What a station's fields are called, and how they are grouped. */

import { ALTERNATIVES, FIELDS } from "../../catalog.js";
import { caption } from "./input.js";

/** @import { Station, StationField } from "../../state/types.js" */

export const BUFFERS_MEANING = "Buffers are waiting places, servers not included.";

/** The fields that have controls of their own, at the top of the inspector and in the table. */
const LAID_OUT = ["servers", "buffers", "arrival_rate", ...ALTERNATIVES.flat()];

/** What few networks need shares one group, so that it takes little room from the others. */
export const MORE = "More";

/** Limits are added as sentences, so their fields show only where they are in use. */
export const LIMITS = FIELDS.max_wait.group;

/** @param {StationField} field */
function groupOf(field) {
  const { version, group } = FIELDS[field];
  return version > 1 && group !== LIMITS ? MORE : group;
}

/** The first group is shown at once, and the others on request. */
export const GROUPS = [...new Set(Object.keys(FIELDS).map(groupOf))];

/** The fields of a group that have a plain control each, related ones together. @param {string} group */
export function plainFields(group) {
  const fields = Object.keys(FIELDS).filter(
    (name) => groupOf(name) === group && !LAID_OUT.includes(name),
  );
  const headings = new Set(fields.map((name) => FIELDS[name].group));
  return [...headings].flatMap((heading) =>
    fields.filter((name) => FIELDS[name].group === heading),
  );
}

/** Whether any of these stations gives a field of the group. @param {Station[]} stations @param {string} group */
export function isUsed(stations, group) {
  const fields = plainFields(group);
  return stations.some((station) => fields.some((field) => station[field] !== undefined));
}

/** @param {StationField} field */
export function captionOf(field) {
  return caption(FIELDS[field].label, FIELDS[field].symbol);
}
