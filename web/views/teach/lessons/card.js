/** The card of the lesson that is open: the question, things to try and the explanation. */

import { LESSONS } from "../../../catalog.js";
import { button, h, iconButton } from "../../../dom.js";
import { attempt } from "../../../export/files.js";
import { store } from "../../../state/store.js";
import { disclosure } from "../../../widgets.js";
import { copyButton } from "../../share/copy.js";
import { makeLesson } from "../making/index.js";
import { openLesson } from "./open-lesson.js";
import { stepList } from "./steps.js";

export { bringIntoView } from "./steps.js";

/** @import { Lesson } from "./open-lesson.js" */

/**
 * @param {string} source The lesson's name, or the fragment of its link.
 * @param {Lesson} lesson
 * @param {AbortSignal} signal Says that the card is gone.
 */
export function lessonCard(source, lesson, signal) {
  const { title, question, explanation, authored } = lesson;
  const names = Object.keys(LESSONS);
  const place = names.indexOf(source) + 1;
  const kind = authored ? "A shared lesson " : `Lesson ${place} of ${names.length} `;
  const link = `${location.origin}${location.pathname}${authored ? "" : "?lesson="}${source}`;
  const why = disclosure(
    "Why?",
    explanation.map((paragraph) => h("p", { class: "prose" }, paragraph)),
  );
  why.classList.add("spoiler");
  const body = disclosure(
    h("h2", {}, h("span", { class: "hint" }, kind), title),
    question && h("p", { class: "prose" }, question),
    stepList(source, lesson, signal),
    explanation.length > 0 && why,
    h(
      "div",
      { class: "row spread wrap" },
      copyButton("Lesson link", () => link, "small quiet"),
      authored
        ? onward("Edit a copy", () => makeLesson(authored), "detail")
        : place < names.length && onward("Next lesson", () => openLesson(names[place])),
    ),
  );
  body.open = true;
  const onLeave = () => store.open(store.get().scenario);
  const leave = iconButton("Leave the lesson", "close", onLeave, "small quiet lesson-leave detail");
  return h("section", { class: "lesson", "aria-label": "Lesson" }, leave, body);
}

/** @param {string} label @param {() => unknown} run */
function onward(label, run, kind = "") {
  return button({ label, kind: `small ${kind}`, onclick: () => attempt(run) });
}
