/** The files that the page hands out. A failure is shown, never thrown. */

import { download } from "../dom.js";
import { engine } from "../engine/client.js";
import { toJson } from "../engine/unlimited.js";
import { fileStem } from "../format.js";
import { settledScenario } from "../state/json-text.js";
import { problemOf } from "../state/problems.js";
import { changesOf, designHeld } from "../state/proposal.js";
import { MOVES } from "../state/read.js";
import { store } from "../state/store.js";
import { shownEvaluation, shownSentence } from "../state/trust.js";
import { toast } from "../toast.js";

/** @import { Evaluation, StationMarginals } from "../state/types.js" */

const JSON_TYPE = "application/json";
const CSV_TYPE = "text/csv;charset=utf-8";
/** Excel reads a CSV file as UTF-8 only when it starts with this mark. */
const BYTE_ORDER_MARK = "\uFEFF";

/** Run an export, and show the reason if it fails. @param {() => unknown} work */
export async function attempt(work) {
  try {
    await work();
  } catch (error) {
    toast(problemOf(error).message, { tone: "error" });
  }
}

/** @param {string} name @param {string} text @param {string} type */
function save(name, text, type) {
  const needsMark =
    type === CSV_TYPE && /[^\0-\x7f]/.test(text) && !text.startsWith(BYTE_ORDER_MARK);
  download(name, needsMark ? BYTE_ORDER_MARK + text : text, type);
}

/** Save under the scenario's name. @param {string} ending @param {string} text @param {string} type */
function handOut(ending, text, type) {
  save(fileStem(store.get().scenario) + ending, text, type);
}

/** Save rows as a table that is safe in a spreadsheet. @param {string} name @param {unknown[][]} rows */
export async function saveRows(name, rows) {
  save(name, await engine.run("csv", { rows }), CSV_TYPE);
}

/** @param {"json" | "csv" | "ciw"} format @returns {Promise<string>} */
async function written(format) {
  return engine.run("write", { scenario: await settledScenario(), format });
}

/** Save the scenario as JSON. Work in progress is saved as it stands, even without Python. */
export async function saveFile() {
  const isUp = ["ready", "busy"].includes(engine.status.state);
  const standard = isUp ? await written("json").catch(() => null) : null;
  const { scenario, typed } = store.get();
  handOut(".json", standard ?? typed ?? JSON.stringify(scenario, null, 2), JSON_TYPE);
  const held = designHeld(store.get());
  if (held) toast(`The file is saved. ${held}`);
}

export function saveTable() {
  return attempt(async () => handOut(".csv", await written("csv"), CSV_TYPE));
}

export function saveCiwScript() {
  return attempt(async () => handOut("-ciw.py", await written("ciw"), "text/x-python"));
}

export function saveTemplate() {
  return attempt(async () => download("bcap-template.csv", await engine.run("template"), CSV_TYPE));
}

/** The results for the scenario as it is now, never stale ones. */
async function results() {
  const scenario = await settledScenario();
  const state = store.get();
  const { stale, plan, marginals, verification } = state;
  const shown = shownEvaluation(state);
  /** @type {Evaluation} */
  const evaluation = stale ? await engine.run("evaluate", { scenario }) : shown;
  const [changes, sentence] = [
    changesOf(state),
    stale || state.sentenceStale ? "" : shownSentence(state),
  ];
  return { ...evaluation, scenario, marginals, plan, verification, changes, sentence };
}

export function saveResultsJson() {
  return attempt(async () => handOut("-results.json", toJson(await results(), 2), JSON_TYPE));
}

const STATION_COLUMNS = /** @type {const} */ ([
  "name",
  "servers",
  "buffers",
  "throughput",
  "loss_rate",
  "wip",
  "queue",
  "busy",
  "blocked",
  "idle",
  "full",
]);
/** These come last, and only where a station has them. */
const OCCASIONAL_COLUMNS = /** @type {const} */ ([
  "down",
  "scrap_rate",
  "abandon_rate",
  "wait",
  "within_limit",
]);
const NETWORK_COLUMNS = /** @type {const} */ ([
  "model",
  "throughput",
  "loss_rate",
  "wip",
  "cycle_time",
  "cost",
  "objective",
]);

/** One row a station; the network's own figures are in the first row's last columns. @param {Evaluation & {marginals: StationMarginals[] | null}} result */
function resultRows(result) {
  const occasional = OCCASIONAL_COLUMNS.filter((column) =>
    result.stations.some((station) => (station[column] ?? 0) > 0),
  );
  const header = [
    ...STATION_COLUMNS,
    ...MOVES.map((move) => `${move}_throughput_change`),
    ...NETWORK_COLUMNS.map((column) => `network_${column}`),
    ...occasional,
  ];
  const rows = result.stations.map((station, index) => [
    ...STATION_COLUMNS.map((column) => station[column]),
    ...MOVES.map((move) => result.marginals?.[index]?.[move]?.throughput_change ?? null),
    ...NETWORK_COLUMNS.map((column) => (index === 0 ? result[column] : null)),
    ...occasional.map((column) => station[column]),
  ]);
  return [header, ...rows];
}

export function saveResultsCsv() {
  return attempt(async () => {
    const rows = resultRows(await results());
    await saveRows(`${fileStem(store.get().scenario)}-results.csv`, rows);
  });
}
