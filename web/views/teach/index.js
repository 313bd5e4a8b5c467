/** The Learn menu, and the place of a lesson's card. */

import { LESSONS } from "../../catalog.js";
import { byId, fill, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { attempt } from "../../export/files.js";
import { follow } from "../../state/follow.js";
import { problemOf } from "../../state/problems.js";
import { modelOf } from "../../state/read.js";
import { store } from "../../state/store.js";
import { callout, menu } from "../../widgets.js";
import { openView } from "../explore/index.js";
import { watchPrinting } from "../report/index.js";
import { concealWords, toggleConcealed } from "./conceal.js";
import { findLesson, glimpseOfLesson, lessonIn, openLesson } from "./lessons/open-lesson.js";
import { makeLesson, mountMaking } from "./making/index.js";

export { openLesson };

const EDITABLE = ["diagram", "dock", "question", "run"];

/** @param {{menu: HTMLElement, banner: HTMLElement}} places */
export function mountTeaching({ menu: place, banner }) {
  place.append(menu({ label: "Learn", icon: "book" }, items));
  const [making, lesson] = [h("div", { class: "detail" }), h("div")];
  fill(banner, making, lesson);
  mountMaking(making);
  mountLesson(lesson);
  watchPrinting();
  store.watch(["scenario"], ({ scenario }) => {
    document.body.classList.toggle("from-paper", modelOf(scenario)?.from_paper === true);
  });
}

function addressNamesLesson() {
  return new URLSearchParams(location.search).has("lesson") || /^#lesson\d/.test(location.hash);
}

/** @param {HTMLElement} element */
function mountLesson(element) {
  follow(
    () => "",
    async ({ origin, scenario }, signal) => {
      const source = lessonIn(origin);
      // Until the lesson is there, the page offers nothing that would open a network in its place.
      const isAwaited = origin.pending === true && addressNamesLesson();
      document.body.classList.toggle(
        "awaiting-lesson",
        isAwaited && scenario.stations.length === 0,
      );
      document.body.classList.toggle("in-lesson", isAwaited || Boolean(source));
      for (const id of EDITABLE) byId(id).inert = isAwaited;
      const hadFocus = element.matches(":focus-within");
      const waiting = h(
        "div",
        { class: "lesson stack" },
        h("p", { class: "hint", role: "status" }, "Opening the lesson…"),
      );
      fill(element, (isAwaited || source) && waiting);
      if (isAwaited) {
        const { title, question } = await glimpseOfLesson();
        if (title) waiting.prepend(h("h2", {}, title), h("p", { class: "prose" }, question));
      }
      if (!source) return;
      try {
        const [lesson, { lessonCard, bringIntoView }] = await Promise.all([
          findLesson(source),
          import("./lessons/card.js"),
        ]);
        if (signal.aborted) return;
        fill(element, lessonCard(source, lesson, signal));
        bringIntoView(element, "start");
        if (hadFocus) element.querySelector("summary")?.focus();
      } catch (error) {
        if (!signal.aborted) fill(element, callout("error", problemOf(error).message));
      }
    },
  );
}

function items() {
  return [
    { heading: "Short lessons" },
    ...Object.entries(LESSONS).map(([name, label]) => ({
      label,
      run: () => attempt(() => openLesson(name)),
    })),
    { heading: "In class" },
    { label: concealWords(), run: toggleConcealed },
    {
      label: "Make a lesson…",
      detail: "Your designs and notes, as a link",
      run: () => attempt(() => makeLesson()),
    },
    { heading: "The paper" },
    {
      label: "Reproduce the paper",
      detail: "Tables 2 to 9, recomputed here",
      run: () => attempt(async () => (await import("./paper.js")).openPaper()),
    },
    {
      label: "Figure 2",
      detail: "What servers and buffers gain",
      run: () => attempt(() => openFigure(2, "gains")),
    },
    {
      label: "Figure 5",
      detail: "Complete enumeration",
      run: () => attempt(() => openFigure(5, "landscape")),
    },
  ];
}

/** @param {number} figure @param {string} view */
async function openFigure(figure, view) {
  const { origin } = store.get();
  const scenario = await engine.run("figure", { figure });
  if (store.get().origin !== origin) return;
  store.open(scenario);
  await openView(view, { reveal: true });
}
