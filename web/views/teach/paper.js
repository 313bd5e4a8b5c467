/** "Reproduce the paper": Tables 2 to 9, with the printed, computed and best values side by side. */

import { button, fill, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { attempt, saveRows } from "../../export/files.js";
import { setAllocation } from "../../state/edits.js";
import { isAbort, problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";
import { callout, disclosure, openDialog, segmented } from "../../widgets.js";
import { PaperTable } from "./paper-table.js";

/** @import { Allocation, Scenario } from "../../state/types.js" */
/** @import { Reproduction } from "./paper-table.js" */

const TABLES = ["2", "3", "4", "5", "6", "7", "8", "9"];

/** @type {Map<string, Reproduction>} */
const finished = new Map();
let chosen = "3";

export function openPaper() {
  const tables = segmented(
    "Table",
    TABLES.map((table) => [table, `Table ${table}`]),
    turnTo,
  );
  const title = h("h3");
  const summary = h("p", { class: "muted", role: "status" });
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const halt = button({ label: "Stop", kind: "small", onclick: stop });
  const save = button({ label: "Download CSV", icon: "download", kind: "small" });
  const holder = h("div", {
    class: "paper-rows",
    tabindex: 0,
    role: "group",
    "aria-label": "Rows",
  });
  const dialog = openDialog(
    { title: "Reproduce the paper" },
    introduction(),
    tables.element,
    h(
      "div",
      { class: "row spread wrap" },
      h("div", {}, title, summary),
      h("div", { class: "row" }, bar, halt, save),
    ),
    holder,
  );
  dialog.classList.add("paper");
  let work = new AbortController();
  dialog.addEventListener("close", () => work.abort());

  /** @param {Scenario} scenario @param {Allocation} design */
  function open(scenario, design) {
    const opened = structuredClone(scenario);
    setAllocation(opened, design);
    dialog.close();
    store.open(opened);
  }

  /** @param {string} label */
  function setHalt(label) {
    fill(halt, label);
    bar.hidden = label !== "Stop";
  }

  function stop() {
    if (work.signal.aborted) return void turnTo(chosen);
    work.abort();
    setHalt("Start again");
  }

  /** @param {string} table */
  async function turnTo(table) {
    work.abort();
    work = new AbortController();
    const { signal } = work;
    chosen = table;
    const view = new PaperTable(open);
    /** @param {Reproduction} reproduction */
    function show(reproduction) {
      if (signal.aborted) return;
      view.show(reproduction);
      fill(title, reproduction.title);
      if (summary.textContent !== summarize(reproduction)) fill(summary, summarize(reproduction));
      bar.value = reproduction.progress;
      save.disabled = false;
      save.onclick = () => attempt(() => saveRows(`table-${table}.csv`, reproduction.rows));
    }
    tables.show(table);
    fill(title, `Table ${table}`);
    fill(summary, "Computing…");
    fill(holder, view.element);
    setHalt("Stop");
    [halt.hidden, save.disabled] = [false, true];
    try {
      const options = { signal, onProgress: show, lane: /** @type {const} */ ("background") };
      const result =
        finished.get(table) ?? (await engine.run("reproduce", { table: Number(table) }, options));
      finished.set(table, result);
      show(result);
    } catch (error) {
      if (!isAbort(error)) fill(holder, callout("error", problemOf(error).message));
    }
    if (!signal.aborted) halt.hidden = bar.hidden = true;
  }

  turnTo(chosen);
}

/** @param {Reproduction} reproduction */
function summarize({ table, lines, progress }) {
  const agreeing = lines.filter(({ agrees }) => agrees).length;
  const improved = lines.filter(({ gain }) => (gain ?? 0) > 0).length;
  const agreement = `${agreeing} of ${lines.length} rows agree with the printed figures.`;
  if (progress < 1) return `${agreement} Searching for better designs…`;
  if (table !== 2) return `${agreement} Our search improves on ${improved || "none"} of them.`;
  const best = lines.find(({ gain }) => gain === 0);
  return best
    ? `${agreement} Our search finds line ${best.printed.line}, the best of them.`
    : agreement;
}

function introduction() {
  return h(
    "div",
    {},
    h(
      "p",
      {},
      "The printed figures are from van Woensel, Andriansyah, Cruz, Smith and Kerbache (2009), ",
      h("cite", {}, "Buffer and Server Allocation in General Multi-Server Queueing Networks"),
      ". The others are computed now, in your browser, with the published model. " +
        "Choose a design to open it.",
    ),
    disclosure(
      "How the tables differ from the paper’s text",
      h(
        "p",
        {},
        "Every printed throughput follows from one forward pass, in which each station passes on " +
          "the jobs that it does not find itself too full for. That differs from the method in " +
          "the text in two ways. Each station has c more waiting places than it is charged for, " +
          "so the “zero-buffer” designs are not bufferless. And Stage III, in which blocking " +
          "slows the stations upstream, has no effect.",
      ),
      h(
        "p",
        {},
        "You can check this. Line 22 of Table 2 has two servers and no buffer at each station, " +
          "and prints 0.99996. By Erlang’s formula its first station alone loses 0.45% of the " +
          "arrivals. Open that line, and the simulation shows about 0.9954. So “best” here means " +
          "best under the tables’ own calculation; to design a real network, use the blocking model.",
      ),
      h(
        "p",
        {},
        "Table 6 has other service rates than Tables 7 to 9, and its column B counts the server too.",
      ),
    ),
  );
}
