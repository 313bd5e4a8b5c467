// The page reads and shows units as Python does, and its edits keep them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { load } from "./modules.js";

const { numberBehind, meanService, asRate, asTime } = await load("units.js");
const { rateText, timeText } = await load("format.js");
const { keepingUnit, setTimeUnit, unitTextsIn } = await load("state/quantities.js");
const { goalOf } = await load("state/read.js");

const TIMES = [0, 0.004, 0.33, 1, 1.7, 30, 4000];
const DESCRIBE = `
import json, sys
from bcap_core import from_document, to_document
from bcap_core.scenario.readable import rate_text, time_text
print(json.dumps([
    [to_document(s), s.stations[0].arrival_rate, s.stations[0].service_rate,
     rate_text(700, s), [time_text(time, s) for time in ${JSON.stringify(TIMES)}]]
    for s in map(from_document, json.load(sys.stdin))
]))`;

const single = (station, more = {}) => ({
  stations: [{ name: "A", ...station }],
  routes: [],
  objective: {},
  ...more,
});

test("the page and Python agree on values and on how results read", () => {
  const pairs = [
    ["12/h", { service_time: "42 s" }],
    ["300 per day", { service_time: "1.5 days" }],
    ["100 per 30 min", { service_time: "1:30" }],
    ["every 5 min", { service_time: "1:02:03" }],
    ["1/3 per week", { service_time: "1/3 h" }],
    ["40/shift", { service_time: "1:10 h" }],
    ["50/s", { service_time: "8 ms" }],
    [0.02, { service_rate: "70/h" }],
    [0.02, { service_times: "40 44 s", distribution: "measured" }],
    [2, { service_rate: 3 }],
  ];
  const settings = [
    { time_unit: "s" },
    { time_unit: "minute", throughput_unit: "shift" },
    { time_unit: "day" },
    { time_unit: "week", hours_per_day: 7.5, days_per_week: 5 },
  ];
  const documents = settings.flatMap((more) =>
    pairs.map(([arrival_rate, service]) => single({ arrival_rate, ...service }, more)),
  );
  documents.push(single({ arrival_rate: 1, service_rate: 2 }));
  const python = process.platform === "win32" ? ".venv/Scripts/python.exe" : ".venv/bin/python";
  const program = fileURLToPath(new URL(`../../${python}`, import.meta.url));
  const output = execFileSync(program, ["-c", DESCRIBE], { input: JSON.stringify(documents) });
  const described = JSON.parse(output);
  assert.equal(described.length, documents.length);
  for (const [scenario, arrivals, rate, rateWords, timeWords] of described) {
    const [station, about] = [scenario.stations[0], JSON.stringify(scenario)];
    const ratios = [
      numberBehind(station.arrival_rate, scenario) / arrivals,
      meanService(station, scenario) * rate,
    ];
    for (const ratio of ratios) assert.ok(Math.abs(ratio - 1) < 1e-12, about);
    const shown = [rateText(700, scenario), ...TIMES.map((time) => timeText(time, scenario))];
    assert.deepEqual(shown, [rateWords, ...timeWords], about);
  }
});

test("a bare number takes the unit of what it replaces", () => {
  for (const [value, former, kept] of [
    [45, "42 s", "45 s"],
    ["1,5", "12/h", "1,5/h"],
    [1, "1.5 days", "1 day"],
    [2, "1:30", "2 min"],
    [4, "every 5 min", "every 4 min"],
    [90, "100 per 30 min", "90 per 30 min"],
    ["3 min", "42 s", "3 min"],
    ["unlimited", "12/h", "unlimited"],
    [undefined, "42 s", undefined],
    [0, 42, 0],
  ]) {
    assert.equal(keepingUnit(value, former), kept);
  }
});

test("a result becomes a field's value in the user's unit", () => {
  const line = single({ arrival_rate: "unlimited", service_time: 42 }, { time_unit: "second" });
  assert.deepEqual([asRate(85 / 3600, line), asTime(300, line)], ["85/h", "5 min"]);
  assert.equal(asRate(2.5, single({ arrival_rate: 3, service_rate: 4 })), 2.5);
});

test("another time unit changes no quantity's meaning", () => {
  const station = { arrival_rate: 4, service_times: [1, 2], patience: "20 s", mtbf: 9, mttr: 1 };
  const before = single(station, { time_unit: "hour", objective: { penalty: 10 } });
  const draft = structuredClone(before);
  for (const typed of ["d", "", "mi", "minute"]) setTimeUnit(draft, typed, before);
  const kept = { arrival_rate: "4/h", service_times: "1 2 h", mtbf: "9 h", mttr: "1 h" };
  const converted = { time_unit: "minute", objective: { penalty: 600 } };
  assert.deepEqual(draft, single({ ...station, ...kept }, converted));
  setTimeUnit(draft, undefined, before);
  assert.deepEqual(draft, before);
});

test("limits with no goal are the goal", () => {
  const goal = (station, objective) => goalOf(single(station, { objective })).name;
  assert.deepEqual(
    [goal({ max_wait: 1 }, {}), goal({}, { max_loss: 0 }), goal({ wait_limit: 1 }, {})],
    ["limits", "limits", "penalty"],
  );
  assert.equal(goal({ max_wait: 1 }, { penalty: 5 }), "penalty");
});

test("a first arrival rate is typed in the unit that throughput is shown in", () => {
  const typed = (arrival_rate, time_unit) => {
    const line = single({ arrival_rate, service_time: "42 s" }, { time_unit });
    return keepingUnit(60, unitTextsIn(line, "arrival_rate")[0]);
  };
  assert.equal(typed("unlimited", "second"), "60/h");
  assert.equal(typed("unlimited", "minute"), 60);
  assert.equal(typed(0.02, "second"), 60);
});
