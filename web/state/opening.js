/** Opening an example, a link or typed text. */

import { OBJECTIVE } from "../catalog.js";
import { engine } from "../engine/client.js";
import { loadExamples } from "../engine/libraries.js";
import { store } from "./store.js";

/** @import { Example, Notice, Origin, Scenario } from "./types.js" */
/** @typedef {{scenario: Scenario, remarks: Notice[]}} Reading */

/** Python refuses texts far smaller than this, so the rest of a huge one is never read. */
const MOST_BYTES_READ = 5_000_000;

/** @type {Scenario} */
export const BLANK = {
  version: 1,
  name: "Untitled network",
  stations: [],
  routes: [],
  objective: OBJECTIVE,
};

/** @type {Promise<Example[]> | undefined} */
let catalogue;

/** The built-in examples. A failed download is tried again the next time. */
export function examples() {
  catalogue ??= loadExamples().catch((error) => {
    catalogue = undefined;
    throw error;
  });
  return catalogue;
}

/** @param {Example} example */
export function openExample({ scenario, name }) {
  store.open(scenario, { example: name });
}

/** @param {Reading} reading @param {Origin} origin */
export function openReading({ scenario, remarks }, origin) {
  store.open(scenario, origin, { remarks });
}

/**
 * The scenario in a text, with the notices that are only about how it was read.
 * @param {string} text
 * @returns {Promise<Reading>}
 */
export async function read(text) {
  /** @type {{scenario: Scenario, notices: Notice[]}} */
  const { scenario, notices } = await engine.run("read", { text: text.slice(0, MOST_BYTES_READ) });
  /** @type {Notice[]} */
  const lasting = notices.length > 0 ? (await engine.run("check", { scenario })).notices : [];
  const remarks = notices.filter(
    ({ message }) => !lasting.some((each) => each.message === message),
  );
  return { scenario, remarks };
}
