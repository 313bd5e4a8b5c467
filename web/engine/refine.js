// Refine a plan by simulation. Python decides what to simulate; several workers share the runs.

import { Runner } from "./runner.js";

const MOST_WORKERS = 4;

/**
 * @param {Runner} main The page's worker. Helpers join in as they finish loading.
 * @param {{scenario: object, plan: object}} args
 * @param {import("./runner.js").Options} options
 */
export async function refine(main, { scenario, plan }, { signal, onProgress }) {
  const ended = new AbortController();
  /** @type {import("./runner.js").Options} */
  const options = {
    lane: "search",
    signal: signal ? AbortSignal.any([signal, ended.signal]) : ended.signal,
  };
  const workers = Math.min(navigator.hardwareConcurrency || 1, MOST_WORKERS);
  const helpers = Array.from({ length: workers - 1 }, () => new Runner());
  for (const helper of helpers) helper.start();
  try {
    /** @type {object[]} */
    const runs = [];
    for (;;) {
      const step = await main.run("refine_step", { scenario, plan, runs }, options);
      if (step.plan) return step.plan;
      onProgress?.({ progress: step.progress });
      const simulated = await shareOut([main, ...helpers], step.trials, (runner, trial) =>
        runner.run("trial", { scenario, trial }, options),
      );
      runs.push(...simulated);
    }
  } finally {
    ended.abort();
    for (const helper of helpers) helper.stop();
  }
}

/**
 * Give each item to the next free worker. One that never loads is simply never given any.
 * @param {Runner[]} runners
 * @param {object[]} items
 * @param {(runner: Runner, item: object) => Promise<object>} work
 * @returns {Promise<object[]>} The results, in the order of the items.
 */
function shareOut(runners, items, work) {
  const queue = items.entries();
  /** @type {object[]} */
  const results = [];
  let left = items.length;
  return new Promise((resolve, reject) => {
    /** @param {Runner} runner */
    const drain = async (runner) => {
      await runner.loaded;
      for (const [index, item] of queue) {
        results[index] = await work(runner, item);
        left -= 1;
      }
      if (left === 0) resolve(results);
    };
    for (const runner of runners) drain(runner).catch(reject);
  });
}
