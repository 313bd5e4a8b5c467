// Refine a plan by simulation. Python decides what to simulate; several workers share the runs.

import { Pool } from "./pool.js";

/** @import { Options, Runner } from "./runner.js" */

/** Python says how far along it is only between rounds. This is a round's share of what is left. */
const ROUND_SHARE = 0.3;

/**
 * @param {Runner} main The page's worker.
 * @param {{scenario: object, plan: object}} args Those of the "refine_step" operation.
 * @param {Options} options
 */
export async function refine(main, args, { signal, onProgress }) {
  const lane = "search";
  const { scenario } = args;
  let progress = 0;
  /** @param {number} reached */
  const advance = (reached) => {
    progress = Math.max(progress, reached);
    onProgress?.({ progress });
  };
  const pool = new Pool(main);
  try {
    /** @type {unknown[]} */
    const runs = [];
    for (;;) {
      const step = await main.run("refine_step", { ...args, runs }, { lane, signal });
      if (step.plan) return step.plan;
      advance(step.progress);
      const start = progress;
      const calls = step.trials.map((/** @type {object} */ trial) => ({ scenario, trial }));
      const simulated = await pool.map("trial", calls, {
        lane,
        signal,
        onProgress: (done) => advance(start + (1 - start) * ROUND_SHARE * done),
      });
      runs.push(...simulated);
    }
  } finally {
    pool.close();
  }
}
