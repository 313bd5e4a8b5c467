/** Keeps a figure in step with the scenario, by running one of Python's long jobs. */

import { button, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { isAbort, problemOf } from "../../state/problems.js";
import { store } from "../../state/store.js";

/** @import { State } from "../../state/types.js" */
/** @import { Figure } from "../charts/figure.js" */
/** @import { Content } from "../charts/types.js" */

/** How long edits must rest before the work starts again, in milliseconds. */
const REST = 250;

/** @type {Map<string, {key: string, result: any}>} Each operation's last finished answer. */
const finished = new Map();

/** Say why a figure has no current answer. @param {Figure} figure @param {State} state */
export function explainMissing(figure, { scenario, error }) {
  if (scenario.stations.length === 0)
    figure.explain("Add a station, or open an example, to see this.");
  else figure.expire(error ? `Out of date. ${error.message}` : undefined);
}

/**
 * @template Result
 * @typedef {object} Task
 * @property {string} operation
 * @property {"designKey" | "questionKey"} dependsOn
 * @property {(state: State) => object} [settings] Arguments besides the scenario.
 * @property {(result: Result, state: State) => Content | null | Promise<Content>} present Null
 *   while a streamed result has nothing to show.
 * @property {(keyof State)[]} [uses] Other parts of the state that `present` reads.
 */

/**
 * Run the task now and after every change that bears on it. An older answer is marked as stale
 * at once, and never replaces a newer one.
 * @template Result
 * @param {Figure} figure @param {Task<Result>} task
 */
export function follow(figure, task) {
  const { operation, dependsOn, settings, present, uses = [] } = task;
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const toggle = h("span");
  let work = new AbortController();
  let key = "";
  let timer = 0;
  /** @type {Result | null} */
  let result = null;

  async function render() {
    const shown = result;
    const content = shown && (await present(shown, store.get()));
    if (content && shown === result) figure.show(content);
  }

  /** @param {any} next */
  function accept(next) {
    result = next;
    if (next.progress) bar.value = next.progress;
    render().catch(fail);
  }

  /** @param {unknown} error */
  function fail(error) {
    if (isAbort(error)) return;
    result = null;
    figure.setStatus();
    figure.expire(problemOf(error).message);
  }

  /** @param {boolean} running Offer Stop, or the way to start again. */
  function offer(running) {
    const focused = toggle.matches(":focus-within");
    const control = running
      ? button({ label: "Stop", kind: "small", onclick: stop })
      : button({ label: "Start again", kind: "small", onclick: run });
    toggle.replaceChildren(control);
    bar.removeAttribute("value");
    figure.setStatus(running ? ["Computing…", bar] : "Stopped early.", toggle);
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
    } catch (error) {
      if (!signal.aborted) fail(error);
    }
  }

  function update() {
    const state = store.get();
    const next = state[dependsOn] + JSON.stringify(settings?.(state));
    if (next === key) return void render().catch(fail);
    halt();
    const first = key === "";
    [key, result] = [next, null];
    const kept = finished.get(operation);
    figure.setStatus();
    explainMissing(figure, { ...state, error: null });
    if (kept?.key === key) accept(kept.result);
    else if (state.scenario.stations.length > 0) {
      offer(true);
      timer = window.setTimeout(run, first ? 0 : REST);
    }
  }

  const unwatch = store.watch([dependsOn, "scenario", ...uses], update);
  return {
    /** Call when the settings have changed. */
    update,
    dispose() {
      unwatch();
      halt();
      result = null;
    },
  };
}
