/** Under the saved work: how safe it is in this browser, and its backup. */

import { button, download, fill, h } from "../../dom.js";
import { count } from "../../format.js";
import { manualLink } from "../../manual.js";
import { backUp, MOST_BYTES, restore } from "../../state/backup.js";
import { hasUnstoredWork } from "../../state/library.js";
import { problemOf } from "../../state/problems.js";
import { callout } from "../../widgets.js";
import { askToKeep } from "../safety.js";

/** @import { Tally } from "../../state/backup.js" */

const AT_RISK =
  "It may delete it when space runs short, and Safari does after a week without a visit.";

/** What the browser has promised, with the way to ask it. */
function promise() {
  const element = h("div", { role: "status" });
  /** @param {boolean} hasAsked */
  async function draw(hasAsked) {
    const isKept = await (async () => navigator.storage.persisted())().catch(() => null);
    if (hasUnstoredWork()) {
      const words =
        "This browser’s storage is blocked or full: some work lasts only as long as this tab.";
      return fill(element, callout("error", words));
    }
    if (isKept) {
      const words =
        "This browser has agreed to keep your work. Clearing its data, or closing a private window, still deletes it.";
      return fill(element, callout("good", words));
    }
    const answer = hasAsked ? "declined" : "has not promised";
    const onclick = () => askToKeep().then(() => draw(true));
    fill(
      element,
      callout(
        "warning",
        `This browser ${answer} to keep your work. ${AT_RISK} Keep a backup. `,
        isKept === false &&
          !hasAsked &&
          button({ label: "Ask it to keep my work", kind: "link", onclick }),
      ),
    );
  }
  draw(false);
  return element;
}

/** @param {Tally} tally */
function report({ restored, copied, present, unreadable, refused }) {
  const items = (/** @type {number} */ amount) => count(amount, "item");
  const sentences = [
    `Restored ${items(restored + copied)}. Nothing was replaced.`,
    copied > 0 && `Changed here since the backup, and so now listed twice: ${items(copied)}.`,
    present > 0 && `Already here: ${items(present)}.`,
    unreadable > 0 && `Left out as damaged or from a newer BCAP: ${items(unreadable)}.`,
    refused > 0 && `Left out because storage is full or blocked: ${items(refused)}.`,
    unreadable + refused > 0 && "Keep the file.",
  ];
  return callout(
    unreadable + refused > 0 ? "warning" : "good",
    sentences.filter(Boolean).join(" "),
  );
}

/** @param {File} file */
async function restoreFile(file) {
  if (file.size > MOST_BYTES)
    throw new Error(`It is over ${MOST_BYTES / 1e6} MB, too large for a backup. Choose another.`);
  return restore(await file.text());
}

/** @param {() => void} onRestore */
export function keepingPart(onRestore) {
  const outcome = h("div", { role: "status" });
  const picker = h("input", { type: "file", accept: ".json", hidden: true });
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      fill(outcome, report(await restoreFile(file)));
      onRestore();
    } catch (error) {
      fill(outcome, callout("error", `${file.name}: ${problemOf(error).message}`));
    }
    picker.value = "";
  });
  const save = () => {
    const day = new Date().toISOString().slice(0, 10);
    download(`bcap-backup-${day}.json`, backUp(), "application/json");
  };
  return h(
    "div",
    { class: "stack" },
    promise(),
    h(
      "div",
      { class: "row wrap" },
      button({ label: "Back up all work", icon: "download", onclick: save }),
      button({ label: "Restore a backup…", icon: "folder", onclick: () => picker.click() }),
      manualLink("teaching.md#keeping-work", "keeping work"),
      picker,
    ),
    outcome,
  );
}
