/** Opens what the address asks for: at the start, after Back or Forward, and for a pasted link. */

import { peekLink } from "../link.js";
import { listWork } from "./library.js";
import { BLANK, examples, openExample, openReading, read } from "./opening.js";
import { problemOf } from "./problems.js";
import { enterEntry, resume, workInEntry } from "./session.js";
import { store } from "./store.js";

/** @typedef {(name: string) => unknown} OpenLesson */

/** The mode that the address asks for. */
export function modeInAddress() {
  const query = new URLSearchParams(location.search);
  if (query.has("embed")) return "embed";
  return query.has("present") ? "present" : "edit";
}

/** @param {OpenLesson} openLesson */
export function followAddress(openLesson) {
  // Mail programs may encode the "#", which leaves the payload in the query.
  const strayPayload = location.search.match(/^(.*?)(?:%23|%2523)((?:v|lesson)\d+\..*)$/i);
  if (strayPayload) history.replaceState(null, "", `${strayPayload[1]}#${strayPayload[2]}`);
  addEventListener("popstate", () => visit(openLesson));
  visit(openLesson);
}

/** @param {OpenLesson} openLesson */
async function visit(openLesson) {
  enterEntry();
  const work = store.get().mode === "embed" ? null : workInEntry();
  if (work) return resume(work);
  store.open({ ...BLANK, name: "" }, { pending: true });
  let { origin } = store.get();
  const isWanted = () => store.get().origin === origin;
  // A link's network shows while Python loads.
  const glimpse = await peekLink(location.hash);
  if (!isWanted()) return;
  if (glimpse) {
    store.open(glimpse, { pending: true });
    ({ origin } = store.get());
  }
  try {
    const open = await prepare(openLesson);
    if (isWanted()) await open();
    if (isWanted()) throw new Error("This address names nothing that can be opened.");
  } catch (error) {
    const open = await prepareUsual().catch(() => () => store.open(BLANK));
    if (!isWanted()) return;
    open();
    store.set({ alert: problemOf(error).message });
  }
}

/**
 * Fetch what the address names, and return the way to open it.
 * @param {OpenLesson} openLesson
 * @returns {Promise<() => unknown>}
 */
async function prepare(openLesson) {
  const query = new URLSearchParams(location.search);
  // A sentence's full stop or bracket may have come along with the address.
  const [lesson, name] = ["lesson", "example"].map((key) =>
    query.get(key)?.replace(/\W{1,9}$/, ""),
  );
  if (/^#lesson\d/.test(location.hash)) return () => openLesson(location.hash);
  if (location.hash.length > 1) {
    const reading = await read(location.href);
    return () => openReading(reading, { link: true, lesson });
  }
  if (lesson) return () => openLesson(lesson);
  if (name === undefined) return prepareUsual();
  const example = (await examples()).find((each) => each.name === name);
  if (!example) throw new Error(`There is no example "${name.slice(0, 60)}". See Examples.`);
  return () => openExample(example);
}

/** The latest saved work, or on a first visit the first example. */
async function prepareUsual() {
  const [work] = store.get().mode === "embed" ? [] : listWork();
  if (work) return () => resume(work);
  const [example] = await examples();
  return () => openExample(example);
}
