/**
 * All saved work as one file, and restoring it. Records are copied as they are: only `id` is
 * read, and it is changed only where another record has it.
 */

import { DRAFT_PREFIX, isDraft, listDrafts, newId, storedUnder } from "./drafts.js";
import { hasUnstoredWork, isWork, listWork } from "./library.js";

/** @typedef {{id: string}} Entry */
/** @typedef {Record<"restored" | "copied" | "present" | "unreadable" | "refused", number>} Tally */

const FORMAT = "bcap-backup";
const VERSION = 1;
/** Several times what any browser stores for a site. */
export const MOST_BYTES = 50_000_000;
const MOST_ENTRIES = 20_000;

/** Each list in the file: its place in storage, its test, and what it has in memory only. */
const SHELVES = {
  work: {
    prefix: "bcap.work.",
    opens: isWork,
    inMemory: () => (hasUnstoredWork() ? listWork() : []),
  },
  lessons: { prefix: DRAFT_PREFIX, opens: isDraft, inMemory: listDrafts },
};

/** Those that a newer version wrote are included. @param {{prefix: string, inMemory: () => unknown[]}} shelf */
function entriesOn({ prefix, inMemory }) {
  const all = /** @type {Entry[]} */ ([...storedUnder(prefix), ...inMemory()]);
  const named = all.filter((entry) => typeof entry?.id === "string");
  return [...new Map(named.map((entry) => [entry.id, entry])).values()];
}

/** The text of a backup file. */
export function backUp() {
  const lists = Object.entries(SHELVES).map(([name, shelf]) => [name, entriesOn(shelf)]);
  const head = { format: FORMAT, version: VERSION, saved: new Date().toISOString() };
  return `${JSON.stringify({ ...head, ...Object.fromEntries(lists) })}\n`;
}

/** @param {string} text @returns {Record<string, unknown[]>} */
function parse(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    if (text.slice(0, 100).includes(FORMAT))
      throw new Error("This backup is cut off or damaged, so nothing was restored. Copy it again.");
  }
  if (file?.format !== FORMAT)
    throw new Error("This is not a BCAP backup. To open one network, use Open, File.");
  if (file.version !== VERSION) {
    const version = Number.isInteger(file.version) ? `version ${file.version}` : "no known version";
    throw new Error(
      `This backup has ${version}, and this BCAP reads version ${VERSION}. Reload the page to update BCAP, then restore it again.`,
    );
  }
  for (const name of Object.keys(SHELVES)) {
    if (!Array.isArray(file[name]) || file[name].length > MOST_ENTRIES)
      throw new Error(
        `This backup is damaged: "${name}" must be a list of at most ${MOST_ENTRIES} records. Make a new backup.`,
      );
  }
  return file;
}

/** What two copies of one record share. @param {Entry} entry */
function contentOf(entry) {
  return JSON.stringify({ ...entry, id: null });
}

/**
 * Add a backup's records to those that are here. None is replaced: a record that has changed since
 * comes back as a copy. Throws, having changed nothing, if the text is no backup.
 * @param {string} text
 * @returns {Tally}
 */
export function restore(text) {
  const file = parse(text);
  const tally = { restored: 0, copied: 0, present: 0, unreadable: 0, refused: 0 };
  for (const [name, shelf] of Object.entries(SHELVES)) {
    const here = entriesOn(shelf);
    const [ids, contents] = [new Set(here.map(({ id }) => id)), new Set(here.map(contentOf))];
    /** @param {Entry} entry @returns {keyof Tally} */
    const add = (entry) => {
      if (contents.has(contentOf(entry))) return "present";
      if (!shelf.opens(entry)) return "unreadable";
      const isTaken = ids.has(entry.id) || localStorage.getItem(shelf.prefix + entry.id) !== null;
      const id = isTaken ? newId() : entry.id;
      localStorage.setItem(shelf.prefix + id, JSON.stringify({ ...entry, id }));
      contents.add(contentOf(entry));
      return isTaken ? "copied" : "restored";
    };
    for (const entry of file[name]) {
      try {
        tally[add(/** @type {Entry} */ (entry))] += 1;
      } catch {
        tally.refused += 1; // Storage is full or blocked.
      }
    }
  }
  return tally;
}
