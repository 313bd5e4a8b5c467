/** Saved work: one record a scenario in the browser's storage, or in memory when that fails. */

/** @import { Aside, Origin, Scenario } from "./types.js" */

/**
 * @typedef {object} Work
 * @property {1} version
 * @property {string} id
 * @property {string} writer The history entry that last changed it.
 * @property {string} revision New at each save, so that a tab notices another tab's change.
 * @property {number} updated Milliseconds since 1970.
 * @property {Scenario} scenario With the design on show.
 * @property {Aside | null} [aside] The other design, if there is a proposal.
 * @property {string | null} typed
 * @property {Origin} origin
 */

const PREFIX = "bcap.work.";

/** What storage would not take. @type {Map<string, Work>} */
const unstored = new Map();

/** Whether a value is a record that this version can open. @param {any} work @returns {work is Work} */
export function isWork(work) {
  const { stations, routes } = work?.scenario ?? {};
  return (
    work?.version === 1 &&
    typeof work.id === "string" &&
    Array.isArray(routes) &&
    Array.isArray(stations) &&
    stations.every((station) => typeof station?.name === "string")
  );
}

/** A record that is damaged, or from a newer version, is left as it is. @param {string} id */
export function loadWork(id) {
  try {
    const work = unstored.get(id) ?? JSON.parse(localStorage.getItem(PREFIX + id) ?? "null");
    return isWork(work) ? work : null;
  } catch {
    return null;
  }
}

function storedIds() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.map((key) => key.slice(PREFIX.length));
  } catch {
    return [];
  }
}

/** All saved work, the latest first. */
export function listWork() {
  return [...new Set([...storedIds(), ...unstored.keys()])]
    .flatMap((id) => loadWork(id) ?? [])
    .sort((one, other) => other.updated - one.updated);
}

/** Save a record. Returns whether it will outlast the tab. @param {Work} work */
export function saveWork(work) {
  try {
    localStorage.setItem(PREFIX + work.id, JSON.stringify(work));
    unstored.delete(work.id);
    return true;
  } catch {
    unstored.set(work.id, work);
    return false;
  }
}

/** @param {string} id */
export function deleteWork(id) {
  unstored.delete(id);
  if (storedIds().includes(id)) localStorage.removeItem(PREFIX + id);
}

/** Whether closing the tab would lose something. */
export function hasUnstoredWork() {
  return unstored.size > 0;
}
