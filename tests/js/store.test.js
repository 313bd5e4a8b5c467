import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { load } from "./modules.js";

const { store, TYPING } = await load("state/store.js");

const desk = () => ({ version: 1, stations: [{ name: "Desk", service_rate: 2, servers: 1 }] });
const station = () => store.get().scenario.stations[0];
const change = (fields, options, label = "Change") =>
  store.edit(label, (draft) => Object.assign(draft.stations[0], fields), options);

beforeEach(() => store.open(desk()));

test("an edit leaves the earlier scenario as it was, and can be undone and redone", () => {
  const before = store.get().scenario;
  change({ servers: 2 }, {}, "Add a server");
  assert.equal(before.stations[0].servers, 1);
  assert.equal(store.get().undoLabel, "Add a server");
  store.undo();
  assert.deepEqual(store.get().scenario, before);
  assert.deepEqual([store.get().undoLabel, store.get().redoLabel], [null, "Add a server"]);
  store.redo();
  assert.equal(station().servers, 2);
});

test("a new edit ends Redo, but one that changes nothing does not", () => {
  change({ servers: 2 });
  store.undo();
  change({ servers: 1 }, { patch: { dock: "json" } });
  assert.deepEqual([store.get().redoLabel, store.get().dock], ["Change", "json"]);
  change({ servers: 3 });
  store.redo();
  assert.equal(station().servers, 3);
});

test("an edit that throws changes nothing", () => {
  const before = store.get();
  const mutate = (draft) => {
    draft.stations.pop();
    throw new Error("midway");
  };
  assert.throws(() => store.edit("Fail", mutate), /midway/);
  assert.equal(store.get(), before);
  assert.equal(station().name, "Desk");
});

test("a gesture is one step, until it is sealed or undone", () => {
  const drag = (servers) => change({ servers }, { merge: "drag" });
  drag(2);
  drag(3);
  store.seal();
  drag(4);
  store.undo();
  assert.equal(station().servers, 3);
  drag(5);
  store.undo();
  assert.equal(station().servers, 3);
  store.undo();
  assert.equal(station().servers, 1);
});

test("the latest 200 steps are kept", () => {
  for (let servers = 2; servers <= 250; servers += 1) change({ servers });
  while (store.get().undoLabel) store.undo();
  assert.equal(station().servers, 50);
});

test("results outlast a move, but not a change to the design", () => {
  store.set({ evaluation: "measures", plan: "plan", stale: false });
  const { questionKey } = store.get();
  const results = ({ evaluation, plan, stale }) => [evaluation, plan, stale];
  change({ x: 10, y: 20 });
  assert.deepEqual(results(store.get()), ["measures", "plan", false]);
  change({ servers: 2 });
  assert.deepEqual(results(store.get()), ["measures", null, true]);
  assert.equal(store.get().questionKey, questionKey);
  change({ service_rate: 3 });
  assert.notEqual(store.get().questionKey, questionKey);
});

test("opening a scenario leaves the history and the results behind", () => {
  change({ servers: 2 }, { patch: { evaluation: "measures" } });
  const { origin } = store.get();
  store.open(desk(), origin);
  store.undo();
  assert.deepEqual([station().servers, store.get().evaluation], [1, null]);
  assert.notEqual(store.get().origin, origin);
});

test("a selection goes with its station", () => {
  store.set({ selection: { station: "Desk" } });
  change({ servers: 2 });
  assert.deepEqual(store.get().selection, { station: "Desk" });
  change({ name: "Till" });
  assert.equal(store.get().selection, null);
});

test("JSON that could not be read is never lost", () => {
  store.set({ typed: "{ half" });
  store.undo();
  assert.deepEqual([store.get().typed, store.get().redoLabel], [null, TYPING]);
  store.redo();
  assert.equal(store.get().typed, "{ half");
  change({ servers: 2 });
  assert.equal(store.get().typed, null);
  store.undo();
  assert.deepEqual([store.get().typed, station().servers], ["{ half", 1]);
});

test("a listener hears at once, then only of its own part, until it stops", () => {
  const heard = [];
  const stops = [
    store.watch(["scenario"], () => heard.push("scenario")),
    store.subscribe(
      ({ scenario }) => scenario.stations[0].servers,
      (servers) => heard.push(servers),
    ),
  ];
  store.set({ checking: 1 });
  change({ scv: 2 });
  change({ servers: 2 });
  for (const stop of stops) stop();
  change({ servers: 3 });
  assert.deepEqual(heard, ["scenario", 1, "scenario", "scenario", 2]);
});

test("a broken listener is reported, and does not stop the others", () => {
  const heard = [];
  globalThis.reportError = (error) => heard.push(error.message);
  const stops = [
    store.watch(["alert"], ({ alert }) => alert && assert.fail("broken")),
    store.watch(["alert"], ({ alert }) => alert && heard.push(alert)),
  ];
  store.set({ alert: "news" });
  for (const stop of stops) stop();
  assert.deepEqual(heard, ["broken", "news"]);
});

test("the design aside follows its stations through moves, new names and removals", () => {
  const stations = ["A", "B", "C"].map((name) => ({ name, servers: 9 }));
  const design = [{ servers: 1 }, { servers: 2 }, { servers: 3 }];
  store.open({ version: 1, stations }, {}, { aside: { is: "today", design } });
  store.edit("Move", (draft) => draft.stations.reverse());
  store.edit("Rename", (draft) => Object.assign(draft.stations[0], { name: "Z" }));
  store.edit("Remove", (draft) => draft.stations.splice(1, 1));
  store.edit("Add", (draft) => draft.stations.push({ name: "N", servers: 5 }));
  store.edit("Open", (draft) => Object.assign(draft.stations[1], { buffers: "unlimited" }));
  store.swap();
  assert.deepEqual(store.get().scenario.stations, [
    { name: "Z", servers: 3 },
    { name: "A", servers: 1, buffers: "unlimited" },
    { name: "N", servers: 5 },
  ]);
  assert.equal(store.get().aside.is, "proposal");
});
