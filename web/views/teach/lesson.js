/** Opening a lesson, and its card: the question, things to try and the explanation. */

import { button, byId, fill, h, icon } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { optimize } from "../../state/actions.js";
import { replaceAll } from "../../state/edits.js";
import { store } from "../../state/store.js";
import { disclosure } from "../../widgets.js";
import { startAnimation } from "../animation/index.js";
import { complain } from "../charts/save.js";
import { openView } from "../explore/index.js";
import { copyButton } from "../share/copy.js";

/** @import { Scenario } from "../../state/types.js" */
/** @typedef {{label: string, scenario: Scenario, finding: string, view: string | null, action: "optimize" | "animate" | null}} Step */
/** @typedef {{title: string, question: string, scenario: Scenario, steps: Step[], explanation: string[]}} Lesson */

/** As in bcap_core/teaching/lessons; repeated so that the menu need not wait for Python. */
export const LESSONS = new Map([
  ["servers-or-buffers", "Servers or buffers?"],
  ["zero-buffer", "The zero-buffer theorem"],
  ["variability", "The price of variability"],
  ["blocking", "How blocking travels upstream"],
  ["approximation", "Approximation against simulation"],
]);

/** @type {Map<string, Lesson>} */
const built = new Map();
let latest = Symbol("request");

/** @param {string} name @returns {Promise<Lesson>} */
async function fetchLesson(name) {
  const lesson = built.get(name) ?? (await engine.run("lesson", { name }));
  built.set(name, lesson);
  return lesson;
}

/** Turn to a lesson's scenario, unless something else is opened while Python works. @param {string} name */
export async function openLesson(name) {
  const request = Symbol("request");
  latest = request;
  const { origin } = store.get();
  const { scenario } = await fetchLesson(name);
  if (latest === request && store.get().origin === origin) store.open(scenario, { lesson: name });
}

/** @param {HTMLElement} element */
export function mountLessonCard(element) {
  store.watch(["origin"], async ({ origin }) => {
    const name = origin.lesson;
    const leaving = element.matches(":focus-within");
    fill(element);
    if (!name) return;
    const lesson = await fetchLesson(name).catch(complain);
    if (!lesson || store.get().origin !== origin) return;
    fill(element, card(name, lesson));
    element.scrollIntoView({ block: "nearest" });
    if (leaving) element.querySelector("summary")?.focus();
  });
}

/** @param {string} name @param {Lesson} lesson */
function card(name, { title, question, steps, explanation }) {
  const names = [...LESSONS.keys()];
  const place = names.indexOf(name) + 1;
  const next = names.at(place);
  const body = disclosure(
    h("h2", {}, h("span", { class: "hint" }, `Lesson ${place} of ${names.length} `), title),
    h("p", {}, question),
    stepList(steps),
    disclosure(
      "Why?",
      explanation.map((paragraph) => h("p", {}, paragraph)),
    ),
    h(
      "div",
      { class: "row spread" },
      copyButton(
        "Lesson link",
        () => `${location.origin}${location.pathname}?lesson=${name}`,
        "small quiet",
      ),
      next &&
        button({
          label: "Next lesson",
          kind: "small",
          onclick: () => openLesson(next).catch(complain),
        }),
    ),
  );
  body.open = true;
  return h("section", { class: "lesson", "aria-label": "Lesson" }, body);
}

/** The things to try. Only the last one tried shows its finding. @param {Step[]} steps */
function stepList(steps) {
  const rows = steps.map((step, index) => {
    const mark = h("span", { class: "lesson-mark", "aria-hidden": true }, index + 1);
    const finding = h("p", { class: "lesson-finding", role: "status" });
    function onclick() {
      for (const row of rows) {
        row.control.ariaCurrent = row.control === control ? "step" : null;
        fill(row.finding, row.control === control && outcome(step));
      }
      fill(mark, icon("check"));
      take(step).catch(complain);
    }
    const control = h(
      "button",
      { type: "button", class: "lesson-step", onclick },
      mark,
      step.label,
    );
    return { control, finding };
  });
  return h(
    "ol",
    { class: "lesson-steps", "aria-label": "Things to try" },
    rows.map(({ control, finding }) => h("li", {}, control, finding)),
  );
}

/** On a phone the chart is far below the card, so a button leads there. @param {Step} step */
function outcome({ finding, view }) {
  const onclick = () => byId("dock").scrollIntoView();
  return [
    finding,
    view && button({ label: "Go to the chart", kind: "small lesson-jump", onclick }),
  ];
}

/** A step is an ordinary edit, so Undo brings back whatever it replaced. @param {Step} step */
async function take({ label, scenario, view, action }) {
  store.edit(label, (draft) => replaceAll(draft, scenario));
  if (action === "optimize") optimize();
  if (action === "animate") startAnimation();
  if (view) await openView(view);
}
