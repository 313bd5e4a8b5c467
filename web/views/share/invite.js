/** The QR code that a class scans during a presentation. It follows the scenario. */

import { fill, h } from "../../dom.js";
import { follow, pause } from "../../state/follow.js";
import { openDialog } from "../../widgets.js";
import { linkOnScreen } from "./on-screen.js";
import { CAPACITY, qrCode } from "./qr.js";

/** While a slider moves, no code is drawn. */
const REST_MS = 150;

/** @param {HTMLElement} element */
export function mountInvite(element) {
  const poster = h("div");
  const onclick = () =>
    openDialog({ title: "Scan to open this network" }, poster).classList.add("poster");
  const small = h("button", { type: "button", title: "Enlarge the QR code", onclick });
  follow(
    ({ mode, scenario, concealed }) =>
      mode === "present" && scenario.stations.length > 0
        ? JSON.stringify([scenario, concealed])
        : null,
    async (state, signal) => {
      // The code of another design must not be scanned for this one.
      const outdate = () => [small, poster].map((place) => place.classList.add("outdated"));
      signal.addEventListener("abort", outdate);
      await pause(REST_MS, signal);
      const code = await linkOnScreen(state, CAPACITY)
        .then(qrCode)
        .catch(() => h("p", { class: "hint" }, "There is no code for this network."));
      signal.throwIfAborted();
      for (const place of [small, poster]) {
        fill(place, code.cloneNode(true));
        place.classList.remove("outdated");
      }
      if (!small.isConnected) fill(element, small);
    },
  );
}
