/** The list of networks and lessons saved in this browser. */

import { button, fill, h } from "../../dom.js";
import { attempt } from "../../export/files.js";
import { count } from "../../format.js";
import { deleteDraft, listDrafts, saveDraft } from "../../state/drafts.js";
import { deleteWork, listWork, saveWork } from "../../state/library.js";
import { resume } from "../../state/session.js";
import { openDialog } from "../../widgets.js";
import { editDraft, showDraft } from "../teach/making/index.js";
import { keepingPart } from "./keeping.js";
import { thumbnail } from "./thumbnail.js";

/** @import { Draft } from "../../state/drafts.js" */
/** @import { Work } from "../../state/library.js" */
/** @import { Scenario } from "../../state/types.js" */

/**
 * @typedef {object} Item
 * @property {string} name
 * @property {string} size
 * @property {number} updated
 * @property {Scenario | undefined} scenario
 * @property {() => unknown} open
 * @property {() => unknown} remove
 * @property {() => unknown} putBack
 */

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @param {Work} work @returns {Item} */
function networkItem(work) {
  return {
    name: work.scenario.name || "Untitled network",
    size: count(work.scenario.stations.length, "station"),
    updated: work.updated,
    scenario: work.scenario,
    open: () => resume(work),
    remove: () => deleteWork(work.id),
    putBack: () => saveWork(work),
  };
}

/** @param {Draft} draft @returns {Item} */
function lessonItem(draft) {
  const { title, steps } = draft.lesson;
  return {
    name: title || "Untitled lesson",
    size: `Lesson, ${count(steps.length, "step")}`,
    updated: draft.updated,
    scenario: steps[0]?.scenario,
    open: () => attempt(() => editDraft(draft.id)),
    remove() {
      deleteDraft(draft.id);
      showDraft();
    },
    putBack: () => saveDraft(draft),
  };
}

/** A row that can be opened or deleted. A deleted one can be restored while the list is open. @param {Item} item @param {() => void} close */
function itemRow(item, close) {
  const { name, size, scenario } = item;
  const day = new Date(item.updated);
  const about = Number.isNaN(day.getTime()) ? size : `${size} · ${WHEN.format(day)}`;
  const row = h("li", { class: "row spread" });
  const open = h(
    "button",
    { type: "button", class: "card row" },
    thumbnail(scenario),
    h("span", { class: "card-text" }, h("strong", {}, name), h("span", { class: "hint" }, about)),
  );
  open.addEventListener("click", () => {
    close();
    item.open();
  });
  const remove = button({ label: `Delete ${name}`, icon: "trash", iconOnly: true, kind: "quiet" });
  const restore = button({ label: "Restore", kind: "small" });
  remove.addEventListener("click", () => {
    item.remove();
    fill(row, h("span", { class: "muted deleted" }, `Deleted “${name}”.`), restore);
    restore.focus();
  });
  restore.addEventListener("click", () => {
    item.putBack();
    fill(row, open, remove);
    open.focus();
  });
  fill(row, open, remove);
  return row;
}

export function openWorkDialog() {
  const list = h("div");
  function draw() {
    const rows = [...listDrafts().map(lessonItem), ...listWork().map(networkItem)]
      .sort((one, other) => other.updated - one.updated)
      .map((item) => itemRow(item, () => dialog.close()));
    fill(
      list,
      rows.length > 0 ? h("ul", { class: "work-list stack" }, rows) : h("p", {}, "Nothing yet."),
    );
  }
  draw();
  const dialog = openDialog(
    { title: "My work" },
    h("p", { class: "muted" }, "Whatever you make or change is saved here, in this browser only."),
    keepingPart(draw),
    list,
  );
}
