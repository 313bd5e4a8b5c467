/** The QR code that a class scans during a presentation. It follows the scenario. */

import { fill, h } from "../../dom.js";
import { lessonQuery, shareLink } from "../../state/actions.js";
import { follow } from "../../state/follow.js";
import { openDialog } from "../../widgets.js";
import { qrCode } from "./qr.js";

/** @import { State } from "../../state/types.js" */

/** An untouched example or lesson has a short address, which scans from further away. @param {State} state */
function linkFor({ origin }) {
  const address = new URL(location.href);
  address.searchParams.delete("present");
  const isShort = (origin.example || origin.lesson) && address.search && !address.hash;
  if (isShort && history.state?.revision === "") return Promise.resolve(address.href);
  return shareLink(lessonQuery(origin.lesson));
}

/** @param {string} link */
async function enlarge(link) {
  openDialog({ title: "Scan to open this network" }, await qrCode(link)).classList.add("poster");
}

/** @param {HTMLElement} element */
export function mountInvite(element) {
  follow(
    ({ mode, stale, searching, designKey }) =>
      mode !== "present" || stale || searching ? null : designKey,
    async (state, signal) => {
      const link = await linkFor(state);
      const code = await qrCode(link);
      signal.throwIfAborted();
      const onclick = () => enlarge(link);
      fill(element, h("button", { type: "button", title: "Enlarge the QR code", onclick }, code));
    },
  );
}
