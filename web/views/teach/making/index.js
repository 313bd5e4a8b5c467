/** The lesson that a lecturer is making. Its card stays while the designs are worked on. */

import { button, fill, h, iconButton } from "../../../dom.js";
import { attempt } from "../../../export/files.js";
import { count } from "../../../format.js";
import { loadDraft } from "../../../state/drafts.js";
import { memorize, recall } from "../../../state/tab-memory.js";

/** @import { Authored } from "../../../state/drafts.js" */

const host = h("div");
/** @type {string | null} */
let openId = null;

const editor = () => import("./editor.js");

/** Start a lesson from the design on the screen, or from a copy of another. @param {Authored} [lesson] */
export async function makeLesson(lesson) {
  const { createDraft } = await editor();
  await editDraft(await createDraft(lesson));
}

/** @param {string} id @param {{adds?: boolean}} [options] `adds` the design on the screen first. */
export async function editDraft(id, options) {
  showDraft(id);
  await (await editor()).openEditor(id, () => showDraft(), options);
}

/** Draw the card for a draft, or again for the one that it shows. Null puts it away. */
export function showDraft(id = openId) {
  const draft = id === null ? null : loadDraft(id);
  const isSame = id === openId && host.hasChildNodes();
  openId = draft?.id ?? null;
  memorize("making", openId);
  if (!draft) return fill(host);
  const { title, steps } = draft.lesson;
  const kind = h("span", { class: "hint" }, `Making a lesson: ${count(steps.length, "step")} `);
  // The buttons stay, so that the editor can give the focus back to them.
  if (!isSame) fill(host, card(draft.id));
  fill(host.querySelector("h2") ?? host, kind, title || "Untitled lesson");
}

/** @param {string} id */
function card(id) {
  const edit = (/** @type {boolean} */ adds) => () => attempt(() => editDraft(id, { adds }));
  return h(
    "section",
    { class: "lesson making stack", "aria-label": "Your lesson" },
    iconButton(
      "Put away; it stays in My work",
      "close",
      () => showDraft(null),
      "small quiet lesson-leave",
    ),
    h("h2"),
    h(
      "div",
      { class: "row wrap" },
      button({ label: "Add this design", kind: "small primary", onclick: edit(true) }),
      button({ label: "Edit and share", kind: "small", onclick: edit(false) }),
    ),
  );
}

/** @param {HTMLElement} element */
export function mountMaking(element) {
  element.append(host);
  showDraft(recall("making"));
}
