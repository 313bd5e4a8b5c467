/** The foot of the lesson's editor: its link, or the reason that there is none. */

import { fill, h, icon } from "../../../dom.js";
import { engine } from "../../../engine/client.js";
import { pause } from "../../../state/follow.js";
import { problemOf } from "../../../state/problems.js";
import { callout } from "../../../widgets.js";
import { copyButton, selectable } from "../../share/copy.js";

/** @import { Authored } from "../../../state/drafts.js" */

const TYPING_PAUSE_MS = 200;
const SAVED =
  "Saved under Open, My work. The link holds the lesson as it is now; nothing is uploaded.";
const UNSAVED = "This browser’s storage is blocked or full, so keep the link: it is the only copy.";

export function linkPart() {
  const field = selectable("input", "Lesson link", "");
  const copy = copyButton("Copy link", () => field.value, "primary");
  const trial = h("a", { class: "button", target: "_blank" }, icon("external"), "Try it");
  const status = h("div", { role: "status" });
  let latest = new AbortController();

  /** A link from before the last change must never be handed out. @param {string} link */
  function offer(link) {
    field.value = link;
    copy.disabled = !link;
    if (link) trial.href = link;
    else trial.removeAttribute("href");
  }

  /** @param {Authored} lesson @param {boolean} isSaved */
  async function show(lesson, isSaved) {
    latest.abort();
    latest = new AbortController();
    const { signal } = latest;
    offer("");
    try {
      await pause(TYPING_PAUSE_MS, signal);
      const base = `${location.origin}${location.pathname}`;
      offer(await engine.run("write_lesson", { lesson, base }, { signal }));
      fill(status, isSaved ? h("p", { class: "hint" }, SAVED) : callout("warning", UNSAVED));
    } catch (error) {
      if (!signal.aborted) fill(status, callout("error", problemOf(error).message));
    }
  }

  field.placeholder = "Making the link…";
  const row = h("div", { class: "row" }, field, trial, copy);
  return { element: h("div", { class: "stack share making-link" }, row, status), show };
}
