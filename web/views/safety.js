/** Telling the user about storage that takes nothing, and about a newer release. */

import { saveFile } from "../export/files.js";
import { hasUnstoredWork } from "../state/library.js";
import { toast } from "../toast.js";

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
