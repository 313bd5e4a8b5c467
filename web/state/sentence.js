/** Keeps the answer's sentence in step with the results. Python's `describe` writes it. */

import { engine } from "../engine/client.js";
import { withDesign } from "./designs.js";
import { isAbort } from "./problems.js";
import { latestPlan, showsProposal, todayOf } from "./proposal.js";
import { allocationOf, isSameAllocation } from "./read.js";
import { keyOf, store } from "./store.js";
import { isSimulated, shownEvaluation } from "./trust.js";

/** @import { Evaluation, Scenario, State } from "./types.js" */

/** Today's measures as last worked out. Null if it has none. @type {{key: string, evaluation: Evaluation | null} | undefined} */
let measured;

export function startSentence() {
  let latest = new AbortController();
  /** @type {unknown[]} */
  let seen = [];
  store.watch(["evaluation", "evaluated", "stale", "aside", "searching", "plan"], (state) => {
    const { evaluation, evaluated, stale, aside, searching, refining, plan } = state;
    const sources = [evaluation, evaluated, stale, aside, searching, !searching && plan];
    if (sources.every((source, index) => source === seen[index])) return;
    seen = sources;
    latest.abort();
    latest = new AbortController();
    store.set({ sentenceStale: true });
    if (stale || (searching && !refining)) return;
    const { signal } = latest;
    describe(state, signal).then(
      (sentence) => signal.aborted || store.set({ sentence, sentenceStale: false }),
      // The figures stand without it, and the fault is shown where they are worked out.
      (error) => isAbort(error) || store.set({ sentence: "", sentenceStale: false }),
    );
  });
}

/** @param {State} state @param {AbortSignal} signal @returns {Promise<string>} */
async function describe(state, signal) {
  const { aside, searching, evaluation } = state;
  const scenario = todayOf(state);
  const plan = latestPlan(state);
  let after = searching ? evaluation : shownEvaluation(state);
  if (plan?.obstacle) {
    const { confirmed, obstacle } = plan;
    if (aside?.is === "proposal") {
      const nearest = store.resultsOf(withDesign(scenario, aside.design));
      after = shownEvaluation({ ...state, ...nearest });
    }
    const args = { scenario, after, impossible: true, confirmed, conflict: obstacle.conflict };
    return engine.run("describe", args, { signal });
  }
  if (!after) return "";
  const before = showsProposal(state) ? await measuresOfToday(scenario, state, signal) : null;
  // A link's design may be its sender's proposal, so it must not be told to keep it as today's.
  const searched = !searching && state.plan?.done === true && !state.plan.retraced;
  return engine.run("describe", { scenario, after, before, searched }, { signal });
}

/** @param {Scenario} today @param {State} state @param {AbortSignal} signal */
async function measuresOfToday(today, { plan, evaluation }, signal) {
  const planned = plan?.before_evaluation;
  const isPlanned = planned && isSameAllocation(planned, allocationOf(today));
  const known = isPlanned ? planned : store.resultsOf(today)?.evaluation;
  if (known) return known;
  const key = keyOf(today, []);
  if (measured?.key !== key) {
    const lane = isSimulated(evaluation) ? "background" : "quick";
    const found = await engine
      .run("evaluate", { scenario: today }, { signal, lane })
      .catch(() => null);
    signal.throwIfAborted();
    measured = { key, evaluation: found };
  }
  return measured.evaluation;
}
