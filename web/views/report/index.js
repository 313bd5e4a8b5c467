/** Printing. However it is started, the browser prints the report in place of the page. */

import { store } from "../../state/store.js";

/** @type {typeof import("./printing.js") | undefined} */
let printing;

async function load() {
  printing ??= await import("./printing.js");
  return printing;
}

export async function printReport() {
  await (await load()).print();
}

export function watchPrinting() {
  // The browser's own Print command cannot wait, so the report is made ready with each result.
  store.watch(
    ["scenario", "evaluation", "error", "improvements", "stress", "concealed"],
    (state) => {
      if (state.evaluation || state.error)
        load().then(
          ({ prepareSoon }) => prepareSoon(),
          () => {}, // The page itself is printed instead, and the Print button tries again.
        );
    },
  );
  window.addEventListener("beforeprint", () => printing?.layOut());
  window.addEventListener("afterprint", () => printing?.clearAway());
  window.addEventListener("keydown", (event) => {
    const command = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;
    if (!command || event.key.toLowerCase() !== "p") return;
    event.preventDefault();
    printReport().catch(() => window.print());
  });
}
