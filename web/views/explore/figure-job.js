/** Keeps a figure in step with the scenario, by running one of Python's long jobs. */

import { button, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { isAbort, problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";
import { throughputUnit } from "../../units.js";

/** @import { State } from "../../state/types.js" */
/** @import { Figure } from "../charts/figure.js" */
/** @import { Content } from "../charts/content.js" */

/** How long edits must rest before the work starts again, in milliseconds. */
const REST = 250;

/** @type {Map<string, {key: string, result: any}>} Each operation's last finished answer. */
const finished = new Map();

/** The labels that a design's key ignores, but that an answer may quote. @param {State} state */
function wordsOf({ scenario }) {
  const { time_unit, currency, job_name, server_name, place_name } = scenario;
  return [time_unit, throughputUnit(scenario), currency, job_name, server_name, place_name].join();
}

/** Say why a figure has no current answer. @param {Figure} figure @param {State} state */
export function explainMissing(figure, { scenario, origin, error }) {
  if (origin.pending) figure.explain(null);
  else if (scenario.stations.length === 0)
    figure.explain("Add a station, or open an example, to see this.");
  else figure.expire(error ? `Out of date. ${error.message}` : undefined);
}

/**
 * @template Result
 * @typedef {object} Task
 * @property {string} operation
 * @property {"designKey" | "questionKey"} dependsOn
 * @property {(state: State) => object} [settings] Arguments besides the scenario.
 * @property {(state: State) => string | false} [objects] Why this scenario has no such figure.
 * @property {(message: string) => string} [reword] Puts Python's refusal in this figure's terms.
 * @property {(result: Result, state: State) => Content | null} present Null while a streamed
 *   result has nothing to show.
 * @property {(keyof State)[]} [uses] Other parts of the state that `present` reads.
 * @property {(result: Result) => void} [onFinished] Gets the final answer for the current scenario.
 */

/**
 * Run the task now and after every change that bears on it. An older answer is marked as stale
 * at once, and never replaces a newer one.
 * @template Result
 * @param {Figure} figure @param {Task<Result>} task
 */
export function followJob(figure, task) {
  const { operation, dependsOn, settings, present, objects, reword = String, uses = [] } = task;
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const activity = h("span");
  const toggle = h("span");
  let work = new AbortController();
  let key = "";
  let timer = 0;
  let keeping = false;
  /** @type {Result | null} */
  let result = null;

  function render() {
    const content = result && present(result, store.get());
    if (content) figure.show(content);
  }

  /** @param {any} next */
  function accept(next) {
    result = next;
    if (next.progress) bar.value = next.progress;
    if (next.refining) activity.textContent = "Simulating…";
    render();
  }

  /** @param {unknown} error */
  function fail(error) {
    if (isAbort(error)) return;
    result = null;
    figure.setStatus();
    figure.expire(reword(problemOf(error).message));
  }

  /** @param {boolean} running Offer Stop, or the way to start again. */
  function offer(running) {
    const focused = toggle.matches(":focus-within");
    const control = running
      ? button({ label: "Stop", kind: "small", onclick: stop })
      : button({ label: "Start again", kind: "small", onclick: run });
    toggle.replaceChildren(control);
    bar.removeAttribute("value");
    activity.textContent = "Computing…";
    figure.setStatus(running ? [activity, bar] : "Stopped early.", toggle);
    if (focused) control.focus();
  }

  function halt() {
    clearTimeout(timer);
    work.abort();
  }

  function stop() {
    halt();
    offer(false);
  }

  async function run() {
    work = new AbortController();
    const { signal } = work;
    const state = store.get();
    const args = { scenario: state.scenario, ...settings?.(state) };
    if (!bar.isConnected) offer(true);
    try {
      const answer = await engine.run(operation, args, {
        signal,
        lane: "background",
        onProgress: (interim) => signal.aborted || accept(interim),
      });
      if (signal.aborted) return;
      finished.set(operation, { key, result: answer });
      figure.setStatus();
      accept(answer);
      task.onFinished?.(answer);
    } catch (error) {
      if (!signal.aborted) fail(error);
    }
  }

  /** @param {State} state */
  function keyOf(state) {
    return state[dependsOn] + JSON.stringify([settings?.(state), wordsOf(state)]);
  }

  function update() {
    const state = store.get();
    if (keyOf(state) === key) return render();
    if (keeping) {
      key = keyOf(state);
      return;
    }
    halt();
    const first = key === "";
    [key, result] = [keyOf(state), null];
    const kept = finished.get(operation);
    const objection = state.scenario.stations.length > 0 && objects?.(state);
    figure.setStatus();
    if (objection) return figure.explain(objection);
    explainMissing(figure, { ...state, error: null });
    if (kept?.key === key) {
      accept(kept.result);
      task.onFinished?.(kept.result);
    } else if (state.scenario.stations.length > 0) {
      offer(true);
      timer = window.setTimeout(run, first ? 0 : REST);
    }
  }

  const stops = [store.watch([dependsOn, ...uses], update), store.subscribe(wordsOf, update)];
  return {
    /** Call when the settings have changed. */
    update,
    /** Make an edit that leaves the answer as true as it was. @param {() => void} edit */
    keepThrough(edit) {
      keeping = true;
      try {
        edit();
      } finally {
        keeping = false;
      }
    },
    dispose() {
      for (const unwatch of stops) unwatch();
      halt();
      result = null;
    },
  };
}
