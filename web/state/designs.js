/** A design apart from its scenario: each station's servers and buffers, as they were entered. */

/** @import { Amounts, Aside, Scenario } from "./types.js" */

/** @param {Scenario} scenario @returns {Amounts[]} */
export function designOf({ stations }) {
  return stations.map(({ servers, buffers }) => ({ servers, buffers }));
}

/** The same scenario with another design. @param {Scenario} scenario @param {Amounts[]} design @returns {Scenario} */
export function withDesign(scenario, design) {
  const stations = scenario.stations.map((station, index) => {
    const { servers, buffers } = design[index];
    const changed = { ...station, servers, buffers };
    if (servers === undefined) delete changed.servers;
    if (buffers === undefined) delete changed.buffers;
    return changed;
  });
  return { ...scenario, stations };
}

/**
 * A design of the stations `before` an edit, for those `after` it. It follows a station that is
 * moved or renamed. A new station is the same in both, and so is an unlimited amount, which is
 * part of the question.
 * @param {Amounts[]} design @param {Scenario} before @param {Scenario} after
 * @returns {Amounts[]}
 */
export function carried(design, before, after) {
  const byName = new Map(before.stations.map(({ name }, index) => [name, design[index]]));
  const names = new Set(after.stations.map(({ name }) => name));
  const mayBeRenamed = before.stations.length === after.stations.length;
  return after.stations.map((station, index) => {
    const isRenamed = mayBeRenamed && !names.has(before.stations[index].name);
    const kept = byName.get(station.name) ?? (isRenamed ? design[index] : station);
    const amount = (/** @type {keyof Amounts} */ resource) =>
      ([kept[resource], station[resource]].includes("unlimited") ? station : kept)[resource];
    return { servers: amount("servers"), buffers: amount("buffers") };
  });
}

/** A stored design that is damaged is left out. @param {any} aside @param {Scenario} scenario @returns {Aside | null} */
export function checkedAside(aside, { stations }) {
  const fits =
    ["today", "proposal"].includes(aside?.is) &&
    Array.isArray(aside.design) &&
    aside.design.length === stations.length &&
    aside.design.every((/** @type {unknown} */ amounts) => amounts instanceof Object);
  return fits ? aside : null;
}
