/** Printing. However it is started, the browser prints the report in place of the page. */

import { engine } from "../../engine/client.js";
import { loadQr } from "../../engine/libraries.js";
import { shareLink } from "../../state/actions.js";
import { store } from "../../state/store.js";
import { report } from "./report.js";

/** @import { Scenario } from "../../state/types.js" */
/** @import { Link } from "./report.js" */

/** How long edits must rest before the link is made, in milliseconds. */
const REST = 400;

/**
 * The browser's own Print command cannot wait for Python, so the link is made ahead.
 * @type {{scenario: Scenario, link: Link} | undefined}
 */
let prepared;

async function prepareLink() {
  const { scenario, evaluation } = store.get();
  const working = ["ready", "busy"].includes(engine.status.state);
  if (!evaluation || !working || prepared?.scenario === scenario) return;
  try {
    const [address, { encode }] = await Promise.all([shareLink(), loadQr()]);
    prepared = { scenario, link: { address, encode } };
  } catch {
    prepared = undefined; // An invalid scenario has no link, and the report says why.
  }
}

export async function printReport() {
  await prepareLink();
  window.print();
}

export function watchPrinting() {
  let timer = 0;
  /** @type {HTMLElement | undefined} */
  let sheet;
  store.watch(["scenario", "evaluation"], () => {
    clearTimeout(timer);
    timer = window.setTimeout(prepareLink, REST);
  });
  window.addEventListener("beforeprint", () => {
    const state = store.get();
    sheet?.remove();
    sheet = report(state, prepared?.scenario === state.scenario ? prepared.link : undefined);
    document.body.append(sheet);
  });
  window.addEventListener("afterprint", () => sheet?.remove());
  window.addEventListener("keydown", (event) => {
    const command = (event.ctrlKey || event.metaKey) && !event.shiftKey && !event.altKey;
    if (!command || event.key.toLowerCase() !== "p") return;
    event.preventDefault();
    printReport();
  });
}
