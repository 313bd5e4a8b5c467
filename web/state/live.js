/** Keeps the evaluation and the notices in step with the scenario. */

import { FIELDS } from "../catalog.js";
import { isTextEntry } from "../dom.js";
import { engine } from "../engine/client.js";
import { quantityOf } from "../units.js";
import { follow, pause } from "./follow.js";
import { problemOf } from "./problems.js";
import { startSentence } from "./sentence.js";
import { serviceKey } from "./service.js";
import { store } from "./store.js";

/** @import { Evaluation, Scenario, State } from "./types.js" */

/** On the way to "0.5" lies "0", which should not flash an error. */
const TYPING_GRACE_MS = 500;
const NUMERIC_SETTINGS = /** @type {const} */ ([
  "seed",
  "conwip",
  "hours_per_shift",
  "hours_per_day",
  "days_per_week",
]);

let abortEvaluation = () => {};

export function startLiveResults() {
  abortEvaluation = follow(inputKey, evaluate);
  startSentence();
  store.watch(["error"], ({ error, typed }) => {
    if (error && typed === null) store.set(store.lastGood());
  });
  store.watch(["evaluated", "stale"], adoptReadNumbers);
  document.addEventListener("focusout", () => setTimeout(adoptReadNumbers));
}

/** Give up on a slow evaluation. The next edit tries again. */
export function stopEvaluation() {
  abortEvaluation();
  const message = "The calculation was stopped. Any edit starts it again.";
  store.set({ error: { message, place: {} } });
}

/** Everything that Python could object to. @param {State} state */
function inputKey({ scenario, typed }) {
  if (typed !== null || scenario.stations.length === 0) return null;
  return JSON.stringify(scenario, (key, value) => (key === "x" || key === "y" ? undefined : value));
}

/** What holds whatever the model says is shown at once. @param {Scenario} scenario @param {AbortSignal} signal */
async function check(scenario, signal) {
  const checked = await engine.run("check", { scenario }, { signal }).catch((error) => {
    if (!signal.aborted) store.set({ parameters: {}, unsupported: null });
    throw error;
  });
  /** @type {State["conversions"]} */
  const conversions = new Map();
  for (const stations of [scenario.stations, checked.scenario.stations]) {
    for (const [i, station] of stations.entries())
      conversions.set(serviceKey(station), checked.conversions[i]);
  }
  store.set({ parameters: checked.parameters, conversions, unsupported: checked.unsupported });
  return checked;
}

/** @param {State} state @param {AbortSignal} signal */
async function evaluate({ scenario }, signal) {
  try {
    const { notices, scenario: evaluated, answering_model } = await check(scenario, signal);
    // A simulation's figures show as they narrow, but count as stale until it ends.
    const onProgress = (/** @type {Evaluation} */ evaluation) =>
      store.get().stale && store.set({ evaluation, evaluated, notices, error: null });
    const lane = answering_model === "simulation" ? "background" : "quick";
    const { stale, evaluation: known } = store.get();
    const evaluation = stale
      ? await engine.run("evaluate", { scenario }, { signal, onProgress, lane })
      : known;
    store.set({ evaluation, evaluated, notices, stale: false, error: null });
  } catch (error) {
    if (isTextEntry(document.activeElement)) await pause(TYPING_GRACE_MS, signal);
    signal.throwIfAborted();
    store.set({ error: problemOf(error), stale: true, notices: [] });
  }
}

/** Whether a number is still held as text, such as "1/3" or "60%". One with a unit stays so. @param {Scenario} scenario */
function holdsText(scenario) {
  const { stations, routes, objective } = scenario;
  const values = [
    ...Object.entries(FIELDS).flatMap(([field, { is_text, takes_unlimited }]) =>
      is_text
        ? []
        : stations
            .map((each) => each[field])
            .filter((value) => !takes_unlimited || value !== "unlimited"),
    ),
    ...routes.map((route) => route.probability),
    ...Object.values(objective),
    ...NUMERIC_SETTINGS.map((field) => scenario[field]),
  ];
  return values.some(
    (value) => typeof value === "string" && !(scenario.time_unit && quantityOf(value)),
  );
}

/**
 * Once its field is left, such text gives way to the number that Python read in it. Python also
 * chooses a time unit, if a quantity needs one.
 */
function adoptReadNumbers() {
  const { scenario, evaluated, stale } = store.get();
  if (stale || !evaluated || isTextEntry(document.activeElement) || !holdsText(scenario)) return;
  const { routes, objective, time_unit } = evaluated;
  const stations = scenario.stations.map(({ x, y }, i) => ({ ...evaluated.stations[i], x, y }));
  const settings = Object.fromEntries(NUMERIC_SETTINGS.map((field) => [field, evaluated[field]]));
  const read = { ...scenario, stations, routes, objective, time_unit, ...settings };
  if (JSON.stringify(read) !== JSON.stringify(scenario)) store.set({ scenario: read });
}
