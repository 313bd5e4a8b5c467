/** Finding a lesson, built in or in a lecturer's link, and turning to it. */

import { LESSONS } from "../../../catalog.js";
import { engine } from "../../../engine/client.js";
import { app } from "../../../engine/release.js";
import { unpack } from "../../../link.js";
import { store } from "../../../state/store.js";

/** @import { Authored } from "../../../state/drafts.js" */
/** @import { Origin, Scenario } from "../../../state/types.js" */

/**
 * @typedef {object} Step
 * @property {string} label
 * @property {Scenario} scenario
 * @property {string | null} finding Null if it takes a search, and so must be asked of Python.
 * @property {string | null} [view]
 * @property {"optimize" | "animate" | null} [action]
 */

/**
 * @typedef {object} Lesson
 * @property {string} title
 * @property {string} question
 * @property {Scenario} scenario
 * @property {Step[]} steps
 * @property {string[]} explanation
 * @property {Authored} [authored] A lecturer's lesson as it was written.
 */

const LONGEST_GLIMPSE = 2000;

/** @type {Record<string, Lesson> | undefined} */
let builtIn;
/** @type {Map<string, Lesson>} */
const linked = new Map();
let latest = Symbol("request");

/** The name of the open lesson, or the fragment of its link. @param {Origin} origin */
export function lessonIn({ lesson, lessonLink }) {
  return lesson ?? lessonLink;
}

/** @param {string} source A name, or a link's fragment. @returns {Promise<Lesson>} */
export function findLesson(source) {
  return source.startsWith("#") ? readLink(source) : lookUp(source);
}

/** The build has written these out, so they do not wait for Python. @param {string} name */
async function lookUp(name) {
  if (!Object.hasOwn(LESSONS, name)) {
    const names = Object.keys(LESSONS).join(", ");
    throw new Error(`There is no lesson "${name.slice(0, 60)}". Choose one of: ${names}.`);
  }
  if (!builtIn) {
    const response = await fetch(`${app}lessons.json`).catch(() => null);
    if (!response?.ok)
      throw new Error("The lessons did not load. Check your connection, and try again.");
    builtIn = /** @type {Record<string, Lesson>} */ (await response.json());
  }
  return builtIn[name];
}

/** @param {string} fragment */
async function readLink(fragment) {
  const lesson =
    linked.get(fragment) ?? asLesson(await engine.run("read_lesson", { text: fragment }));
  linked.set(fragment, lesson);
  return lesson;
}

/** @param {Authored} authored @returns {Lesson} */
function asLesson(authored) {
  const { title, question, steps, explanation } = authored;
  return {
    title: title.trim() || "Untitled lesson",
    question,
    scenario: steps[0].scenario,
    steps: steps.map(({ label, note, scenario }, index) => ({
      label: label.trim() || `Design ${index + 1}`,
      finding: note,
      scenario,
    })),
    explanation: explanation.trim() ? [explanation] : [],
    authored,
  };
}

/** The opening words of the address's lesson, to read while Python loads. Empty if in doubt. */
export async function glimpseOfLesson() {
  const payload = /^#lesson1\.([\w-]+)$/.exec(location.hash)?.[1];
  const name = new URLSearchParams(location.search).get("lesson") ?? "";
  const lesson = await (payload ? unpack(payload) : lookUp(name)).catch(() => null);
  const text = (/** @type {unknown} */ value) =>
    typeof value === "string" ? value.slice(0, LONGEST_GLIMPSE) : "";
  return { title: text(lesson?.title), question: text(lesson?.question) };
}

/** The step of a lecturer's lesson that the address asks for, counted from 0. */
export function stepInAddress() {
  return Number(new URLSearchParams(location.search).get("step") ?? 1) - 1;
}

/** Turn to a lesson, unless something else is opened first. @param {string} source */
export async function openLesson(source) {
  const request = Symbol("request");
  latest = request;
  const { origin } = store.get();
  const { scenario, steps, authored } = await findLesson(source);
  if (latest !== request || store.get().origin !== origin) return;
  if (!authored) return store.open(scenario, { lesson: source });
  store.open(steps[stepInAddress()]?.scenario ?? scenario, { link: true, lessonLink: source });
}
