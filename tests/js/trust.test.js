import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "./modules.js";

const { checkMessage, goalStanding, notesOf, openCaveats, shownEvaluation, shownSentence } =
  await load("state/trust.js");

const CAVEAT = "Repairs are long.";
const evaluation = { model: "blocking", goal_met: true, caveats: [CAVEAT], limits: [] };
const simulated = { model: "simulation", goal_met: null, caveats: [], limits: [] };
const state = (changes) => ({
  scenario: { objective: { target_throughput: 1 } },
  evaluation,
  ...{ plan: null, verification: null, error: null, checkFailure: null },
  ...changes,
});
const refined = (changes) => ({
  ...{ done: true, feasible: true, confirmed: true, notes: [] },
  refinement: { verification: { simulated } },
  ...changes,
});

function said(changes) {
  const { words, basis, final } = goalStanding(state(changes));
  return [`${words} ${basis}`.trim(), final];
}

test("a target is the model's word until a check has ended", () => {
  const unchecked = ["reaches the target by the model; checking…", false];
  assert.deepEqual(said({}), unchecked);
  assert.deepEqual(said({ verification: { final: false, target_met: true } }), unchecked);
  assert.deepEqual(said({ checksOff: true }), [
    "reaches the target by the model; not checked",
    false,
  ]);
  assert.deepEqual(said({ verification: { final: false, target_met: false } }), [
    "misses the target so far; checking…",
    false,
  ]);
});

test("a finished check overrules the model, or says that it cannot tell", () => {
  for (const [target_met, words] of [
    [true, "reaches the target"],
    [false, "misses the target"],
    [null, "the target is too close to call"],
  ]) {
    const verification = { final: true, target_met, simulated };
    assert.deepEqual(said({ verification }), [`${words} in simulation`, true]);
  }
});

test("a refinement's word and figures stand, whatever another check says", () => {
  const changes = { plan: refined(), verification: { final: true, target_met: null } };
  assert.deepEqual(said(changes), ["reaches the target in simulation", true]);
  assert.equal(shownEvaluation(state(changes)), simulated);
  assert.equal(
    said({ plan: refined({ confirmed: false }) })[0],
    "the target is too close to call in simulation",
  );
});

test("a budget needs no check, and a penalty has no standing", () => {
  assert.deepEqual(said({ scenario: { objective: { budget: 9 } } }), ["within the budget", true]);
  assert.equal(goalStanding(state({ scenario: { objective: { penalty: 9 } } })), null);
});

test("limits are the model's word until simulation speaks, unless they are exact", () => {
  const scenario = { objective: { max_loss: 0.05 } };
  const kept = { ...evaluation, goal_met: null, limits: [{ met: true }] };
  const verification = { final: true, simulated: { limits: [{ met: false }] } };
  assert.deepEqual(said({ scenario, evaluation: kept }), [
    "keeps the limits by the model; checking…",
    false,
  ]);
  assert.deepEqual(said({ scenario, evaluation: kept, verification }), [
    "misses a limit in simulation",
    true,
  ]);
  const exact = { ...kept, closed_form: "Erlang B" };
  assert.deepEqual(said({ scenario, evaluation: exact, verification }), ["keeps the limits", true]);
});

test("the sentence owns up when simulation overrules its figures", () => {
  const sentence = "Add 3 beds.";
  const predicted = { ...evaluation, limits: [{ met: true }] };
  const told = (met) => {
    const verification = { predicted, simulated: { limits: [{ met }] } };
    return shownSentence(state({ sentence, evaluation: predicted, verification }));
  };
  assert.equal(told(true), sentence);
  assert.match(told(false), /^Add 3 beds.*in simulation it misses a limit/);
});

test("a model that is far off has the simulated throughput beside it, whatever the target", () => {
  const sentence = "Throughput rises to 1.31.";
  const told = (verdict, changes) => {
    const verification = {
      ...{ final: true, target_met: null, predicted: evaluation },
      simulated: { ...simulated, throughput: 1.001, loss_fraction: 0.25 },
      measures: [{ name: "throughput", verdict }],
    };
    const scenario = { objective: { target_throughput: 1 }, stations: [], time_unit: "hour" };
    return shownSentence(state({ sentence, scenario, verification, ...changes }));
  };
  assert.equal(
    told("disagrees"),
    `${sentence} That is by the model: in simulation throughput is 1 per hour, with 25% refused.`,
  );
  assert.equal(told("close"), sentence);
  assert.equal(told("disagrees", { plan: refined() }), sentence);
});

test("it says whether the target or a limit is too close to call", () => {
  const scenario = { objective: { target_throughput: 1, max_loss: 0.05 } };
  const open = (target_met, met) => {
    const verification = { final: true, target_met, simulated: { limits: [{ met }] } };
    return said({ scenario, verification })[0];
  };
  assert.equal(open(null, true), "the target is too close to call in simulation");
  assert.equal(open(true, null), "a limit is too close to call in simulation");
});

test("a caveat is told once, until simulation puts it to rest", () => {
  const verification = { final: true, verdict: "disagrees", message: `Far off. ${CAVEAT}` };
  assert.deepEqual(openCaveats(state({ verification })), [CAVEAT]);
  assert.equal(checkMessage(state({ verification })), "Far off.");
  assert.deepEqual(openCaveats(state({ verification: { final: false, verdict: "close" } })), [
    CAVEAT,
  ]);
  assert.deepEqual(openCaveats(state({ verification: { final: true, verdict: "close" } })), []);
  assert.deepEqual(openCaveats(state({ plan: refined() })), []);
});

test("a refined plan keeps its notes, less the caveats of a model that no longer answers", () => {
  const notes = [CAVEAT, "A bound was reached."];
  assert.deepEqual(notesOf(refined({ notes, evaluation })), [notes[1]]);
  assert.deepEqual(notesOf(refined({ notes, evaluation, refinement: null })), notes);
  const own = { ...simulated, caveats: [CAVEAT] };
  assert.deepEqual(notesOf(refined({ notes, evaluation: own })), notes);
});
