/** Getting the report's slow parts ready, and putting it on the page for the printer. */

import { button, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { loadQr } from "../../engine/libraries.js";
import { shareLink } from "../../state/actions.js";
import { store } from "../../state/store.js";
import { openDialog } from "../../widgets.js";
import { fitToSheet } from "./fit.js";
import { report } from "./report.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Link } from "./report.js" */

/** How long edits must rest before the link is made. */
const REST_MS = 400;
/** A wait this short needs no explanation. */
const PATIENCE_MS = 400;

const WAIT =
  "Working out the answer, what to fix first, and how the design holds up. That can take a minute.";

/** @type {{scenario: Scenario, concealed: boolean, link: Link} | undefined} */
let prepared;
/** @type {((state: State) => HTMLElement[]) | undefined} */
let drawAdvice;
/** @type {HTMLElement | undefined} */
let sheet;
let timer = 0;
let isPreparing = false;

function isEngineUp() {
  return ["ready", "busy"].includes(engine.status.state);
}

/** @param {State} state */
function preparedLink({ scenario, concealed }) {
  const isCurrent = prepared?.scenario === scenario && prepared.concealed === concealed;
  return isCurrent ? prepared?.link : undefined;
}

async function prepareLink() {
  const { scenario, evaluation, concealed } = store.get();
  if (!evaluation || !isEngineUp() || preparedLink(store.get())) return;
  try {
    const query = concealed ? "?hide" : "";
    const [address, { encode }] = await Promise.all([shareLink(query), loadQr()]);
    prepared = { scenario, concealed, link: { address, encode } };
  } catch {
    prepared = undefined; // An invalid scenario has no link, and the report says why.
  }
}

/** The report stands without the advice. @param {{compute: boolean, signal?: AbortSignal}} options */
async function prepareAdvice(options) {
  try {
    const { printedAdvice } = await import("../explore/improvements/report-sections.js");
    drawAdvice = await printedAdvice(options);
  } catch {
    // It was skipped, or its code could not be fetched.
  }
}

export function prepareSoon() {
  const { improvements, stress } = store.get();
  if (!drawAdvice && (improvements || stress)) prepareAdvice({ compute: false });
  clearTimeout(timer);
  timer = window.setTimeout(prepareLink, REST_MS);
}

/** Wait for the answer, and work out the advice. @param {AbortSignal} signal */
async function prepareAll(signal) {
  await store.until(
    ({ error, typed, scenario, searching, stale, sentenceStale }) =>
      signal.aborted ||
      error ||
      typed !== null ||
      scenario.stations.length === 0 ||
      !(searching || stale || sentenceStale),
  );
  if (!store.get().stale && !signal.aborted) await prepareAdvice({ compute: true, signal });
}

/** A dialog for a long wait. @param {(prints: boolean) => void} end */
function explainWait(end) {
  const dialog = openDialog(
    { title: "Preparing the report" },
    h("p", {}, WAIT),
    h("div", { class: "row" }, button({ label: "Print it as it is", onclick: () => end(true) })),
  );
  dialog.addEventListener("close", () => end(false));
  return dialog;
}

/** Print the whole report, once its parts are there or the user will wait no longer. */
export async function print() {
  if (isPreparing) return;
  isPreparing = true;
  const work = new AbortController();
  /** @type {HTMLDialogElement | undefined} */
  let dialog;
  let delay = 0;
  /** @type {boolean} */
  const prints = await new Promise((end) => {
    if (!isEngineUp() || store.get().concealed) return end(true);
    delay = window.setTimeout(() => {
      dialog = explainWait(end);
    }, PATIENCE_MS);
    prepareAll(work.signal).then(() => end(true));
  });
  clearTimeout(delay);
  work.abort();
  dialog?.close();
  if (prints) await prepareLink();
  isPreparing = false;
  if (prints) window.print();
}

export function layOut() {
  clearAway();
  const state = store.get();
  // Drawings take their colours from the page, and paper is white.
  const { dataset } = document.documentElement;
  const { theme } = dataset;
  dataset.theme = "light";
  try {
    sheet = report(state, drawAdvice?.(state) ?? [], preparedLink(state));
  } finally {
    if (theme) dataset.theme = theme;
    else delete dataset.theme;
  }
  document.body.append(sheet);
  fitToSheet(sheet);
  document.body.classList.add("has-report");
}

export function clearAway() {
  sheet?.remove();
  document.body.classList.remove("has-report");
}
