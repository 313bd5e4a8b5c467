/** Where the shown figures come from, and how far simulation has confirmed them. */

import { ASSUMED_LOSS_NOTE } from "../catalog.js";
import { percent, rateText } from "../format.js";
import { lossWord } from "../words.js";
import { latestPlan } from "./proposal.js";
import { goalOf, hasLimits, isUnlimited, modelOf } from "./read.js";

/** @import { Evaluation, LimitCheck, Plan, Scenario, Simulation, State } from "./types.js" */

/**
 * Whether a design meets its goal and its limits. It is `final` once simulation agrees, where a
 * closed form gives the figures, or where only cost counts.
 * @typedef {object} Standing
 * @property {string} words Such as "reaches the target".
 * @property {string} basis Who says so, and whether a check is under way.
 * @property {boolean | null} met Null if simulation cannot tell.
 * @property {boolean} final
 */

/** The closed form that gives the shown figures, if one does. @param {State} state */
export function exactFormula(state) {
  return shownEvaluation(state)?.closed_form ?? null;
}

/** Why the figures have no check: they are exact, or simulated. @param {State} state */
export function whyUnchecked(state) {
  const { scenario, unsupported } = state;
  if (exactFormula(state))
    return `None is needed: the figures are exact, by ${exactFormula(state)}.`;
  return unsupported
    ? `The ${modelOf(scenario)?.name} model cannot take ${unsupported}, so simulation answers in its place.`
    : "These figures are simulated, so there is no formula to check.";
}

/** @param {Evaluation | null} evaluation @returns {evaluation is Simulation} */
export function isSimulated(evaluation) {
  return evaluation?.model === "simulation";
}

/** "blocking model", or "simulation". @param {string} model */
export function sourceName(model) {
  return model === "simulation" ? model : `${model} model`;
}

/**
 * The measures to draw: after a refinement, those of its last run. Match stations by name: a stale
 * evaluation may list others.
 * @param {State} state
 * @returns {Evaluation | null}
 */
export function shownEvaluation({ searching, plan, evaluation }) {
  return (
    plan?.refinement?.verification?.simulated ?? ((searching && plan?.evaluation) || evaluation)
  );
}

/** The best design of a search that has not ended, until its measures are there. @param {State} state */
export function interimPlan({ plan, searching, stale }) {
  return plan && !plan.done && (searching || stale) ? plan : null;
}

/** The scenario that the shown figures belong to, as Python read it. @param {State} state */
export function shownScenario(state) {
  return (!interimPlan(state) && state.evaluated) || state.scenario;
}

/** Whether a check would add nothing to an exact or a simulated evaluation. @param {State} state */
export function needsNoCheck({ evaluation, scenario }) {
  if (evaluation?.closed_form) return true;
  const isOpen = goalOf(scenario).constrains === "throughput" && evaluation?.goal_met === null;
  return isSimulated(evaluation) && !isOpen && allMet(evaluation.limits) !== null;
}

/** How the limits stand: by simulation once it has spoken, unless they are exact. @param {State} state @returns {LimitCheck[]} */
export function believedLimits(state) {
  const { verification, searching } = state;
  const shown = shownEvaluation(state);
  const isChecked = verification?.final && !searching && !shown?.closed_form;
  return (isChecked && !state.plan?.refinement ? verification.simulated : shown)?.limits ?? [];
}

/** Null if none is missed, and one is too close to call. @param {{met: boolean | null}[]} checks */
function allMet(checks) {
  if (checks.some(({ met }) => met === false)) return false;
  return checks.some(({ met }) => met === null) ? null : true;
}

/** Null where there is neither a constraint nor a limit. @param {State} state @returns {Standing | null} */
export function goalStanding(state) {
  const { plan, searching, stale, verification, checksOff, checkFailure, error } = state;
  const [interim, shown] = [interimPlan(state), shownEvaluation(state)];
  const scenario = shownScenario(state);
  const [goal, isLimited] = [goalOf(scenario), hasLimits(scenario)];
  if (!(goal.constrains || isLimited) || !(interim || shown)) return null;
  const limits = interim ? null : allMet(believedLimits(state));
  /** @param {boolean | null} goalMet @returns {boolean | null} */
  const withLimits = (goalMet) =>
    allMet([{ met: goal.constrains ? goalMet : true }, { met: limits }]);
  /** @param {boolean | null} met @param {string} basis @param {boolean} final */
  const standing = (met, basis, final) => {
    const kept = goal.constrains ? goal.met_words : "keeps the limits";
    const isGoalMissed = goal.constrains && (!isLimited || limits === true);
    const missed = isGoalMissed
      ? goal.missed_words
      : limits === false
        ? "misses a limit"
        : "falls short";
    const isTargetOpen = goal.constrains === "throughput" && limits !== null;
    const open = `${isLimited && !isTargetOpen ? "a limit" : "the target"} is too close to call`;
    return { words: met === null ? open : met ? kept : missed, basis, met, final };
  };
  const claimed = interim ? interim.feasible : withLimits(shown?.goal_met ?? null);
  const isCertain = (goal.constrains === "cost" && !isLimited) || (!interim && shown?.closed_form);
  if (isCertain) return standing(claimed, "", true);
  if (interim?.refinement) return standing(claimed, "so far; checking…", false);
  if (plan?.done && plan.refinement)
    return standing(plan.confirmed ? plan.feasible : null, "in simulation", true);
  if (verification?.final && !searching) {
    const checked = goal.constrains === "cost" ? claimed : withLimits(verification.target_met);
    return standing(checked, "in simulation", true);
  }
  const isHalted = !searching && (checksOff || checkFailure !== null || error !== null);
  const outlook = isHalted ? "not checked" : "checking…";
  if (!interim && isSimulated(shown)) {
    const final = claimed !== null && !stale;
    return standing(claimed, final ? "in simulation" : `so far; ${outlook}`, final);
  }
  if (verification?.target_met === false && claimed && !searching)
    return standing(false, `so far; ${outlook}`, false);
  return standing(claimed, `by the model; ${outlook}`, false);
}

/** Whether the goal can rank designs: a penalty cannot, where no job counts as lost. @param {Scenario} scenario */
export function isAskable(scenario) {
  return goalOf(scenario).takes_unlimited || !scenario.stations.some(isUnlimited);
}

/** Why the model may be far off, until simulation has put that to rest. @param {State} state */
export function openCaveats({ evaluation, verification, plan }) {
  const isBorneOut = verification?.final && ["agrees", "close"].includes(verification.verdict);
  const isRefined = plan?.done && plan.refinement;
  if (!isSimulated(evaluation) && (isBorneOut || isRefined)) return [];
  return (evaluation?.caveats ?? []).filter((caveat) => !plan?.notes.includes(caveat));
}

/**
 * What the search has to add. The assumed limit on losses is marked among the limits, and a
 * refinement puts the model's caveats to rest.
 * @param {Plan} plan
 */
export function notesOf({ notes, done, refinement, evaluation }) {
  const atRest = (done && refinement && !isSimulated(evaluation) && evaluation?.caveats) || [];
  return notes.filter((note) => note !== ASSUMED_LOSS_NOTE && !atRest.includes(note));
}

/** The check's message, less the caveats that stand on their own. @param {State} state */
export function checkMessage(state) {
  const message = state.verification?.message ?? "";
  return openCaveats(state)
    .reduce((rest, caveat) => rest.replace(caveat, ""), message)
    .trim();
}

/** Whether simulation misses a target or a limit that the model keeps. @param {State} state */
export function isOverruled({ verification }) {
  if (!verification || verification.predicted.closed_form) return false;
  const { predicted, simulated, target_met } = verification;
  const isBroken = predicted.limits.some(({ met }, i) => met && simulated.limits[i].met === false);
  return isBroken || (target_met === false && predicted.goal_met === true);
}

/** Whether a finished check finds the model's throughput off by enough to matter. @param {State} state */
function isFarOff({ verification }) {
  if (!verification?.final || verification.predicted.closed_form) return false;
  return verification.measures.some(
    ({ name, verdict }) => name === "throughput" && verdict === "disagrees",
  );
}

/** What the check has against the figures in the answer's sentence, if anything. @param {State} state */
export function sentenceDoubt(state) {
  const { sentence, sentenceStale, verification } = state;
  // Beside today's design, the sentence on an impossible request is about the nearest one.
  const isOfOther = !state.plan && latestPlan(state)?.obstacle;
  const isModelled = sentence && !sentenceStale && !isSimulated(shownEvaluation(state));
  // The paper's own problem needs the room for its printed result, and the check is right below.
  const isBrief = modelOf(state.scenario)?.from_paper && goalStanding(state) === null;
  if (!verification || !isModelled || isOfOther || isBrief) return "";
  const scenario = shownScenario(state);
  const { throughput, loss_fraction: lost } = verification.simulated;
  const missed = verification.target_met === false ? "the target" : "a limit";
  const losses = lost ? `, with ${percent(lost, 2)} ${lossWord(scenario)}` : "";
  const findings = [
    isOverruled(state) && `it misses ${missed}`,
    isFarOff(state) && `throughput is ${rateText(throughput, scenario, 3)}${losses}`,
  ].filter(Boolean);
  if (findings.length === 0) return "";
  return ` That is by the model: in simulation ${findings.join(", and ")}.`;
}

/** The answer's sentence. It heads the report, so it never gives overruled figures as fact. @param {State} state */
export function shownSentence(state) {
  return state.sentence + sentenceDoubt(state);
}
