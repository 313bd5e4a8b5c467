/** Asking the browser to keep the work, and telling of storage that fails or a newer release. */

import { saveFile } from "../export/files.js";
import { hasUnstoredWork } from "../state/library.js";
import { store } from "../state/store.js";
import { toast } from "../toast.js";

/** @type {Promise<boolean> | undefined} */
let request;

/** Ask the browser not to delete the saved work. Resolves to whether it has agreed. */
export function askToKeep() {
  request = (async () => navigator.storage.persist())().catch(() => false);
  return request;
}

/** Firefox asks its user in turn, so once a visit is enough. */
export function askToKeepOnce() {
  return request ?? askToKeep();
}

/** Ask once there is work worth keeping. A lesson's steps and a talk are no time for a prompt. */
export function keepWork() {
  store.watch(["scenario"], ({ scenario, origin, mode, undoLabel }) => {
    const isWork = scenario.stations.length > 0 && (origin.own || undoLabel !== null);
    if (isWork && mode === "edit" && !origin.lesson && !origin.lessonLink) askToKeepOnce();
  });
}

let hasWarned = false;

export function warnOfStorage() {
  if (hasWarned) return;
  hasWarned = true;
  toast("This browser’s storage is blocked or full, so your work lasts only as long as this tab.", {
    lasting: true,
    action: { label: "Save a file", run: saveFile },
  });
  addEventListener("beforeunload", (event) => hasUnstoredWork() && event.preventDefault());
}

let hasOffered = false;

export function offerUpdate() {
  if (hasOffered) return;
  hasOffered = true;
  toast("A new version of BCAP is ready. Your work is kept.", {
    lasting: true,
    action: { label: "Reload", run: () => location.reload() },
  });
}
