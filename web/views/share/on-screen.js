/** The shortest link that opens what is on the screen. */

import { lessonQuery, shareLink } from "../../state/actions.js";
import { examples } from "../../state/opening.js";
import { findLesson, lessonIn } from "../teach/lessons/open-lesson.js";

/** @import { Scenario, State } from "../../state/types.js" */

/**
 * An untouched example or lesson has a short address, which scans from further away. A step of a
 * lecturer's lesson has the lesson's link.
 * @param {State} state
 */
async function ownAddress({ origin, scenario }) {
  const isShown = (/** @type {{scenario: Scenario} | undefined} */ each) =>
    JSON.stringify(each?.scenario) === JSON.stringify(scenario);
  const source = lessonIn(origin);
  if (source) {
    const lesson = await findLesson(source);
    if (!lesson.authored) return isShown(lesson) && lessonQuery(source);
    const step = lesson.steps.findIndex(isShown) + 1;
    return step > 0 && `${step > 1 ? `?step=${step}` : ""}${source}`;
  }
  const example = origin.example && (await examples()).find(({ name }) => name === origin.example);
  return example && isShown(example) && `?example=${example.name}`;
}

/**
 * Rejects while the scenario is invalid.
 * @param {State} state
 * @param {number} [longest] A lesson's link that is longer gives way to the design's.
 */
export async function linkOnScreen(state, longest = Infinity) {
  const own = await ownAddress(state).catch(() => false);
  /** While the answer is hidden, it is hidden from those who follow the link too. @param {string} link */
  const marked = (link) => {
    const address = new URL(link, `${location.origin}${location.pathname}`);
    if (state.concealed) address.search += `${address.search ? "&" : ""}hide`;
    return address.href;
  };
  const short = typeof own === "string" && own && marked(own);
  return short && short.length <= longest
    ? short
    : marked(await shareLink(lessonQuery(state.origin.lesson)));
}
