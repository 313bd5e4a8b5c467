import assert from "node:assert/strict";
import { test } from "node:test";
import { fromPython, load } from "./modules.js";

const { atStation, isPriced, nounsOf } = await load("words.js");

const CASES = `
import json
from dataclasses import replace
import bcap_core as bcap
from bcap_core.words import is_priced
from bcap_core.words.nouns import at_station, nouns_of

plain = bcap.Scenario((bcap.Station("Desk", 2, 1),))
words = ["bed", "ICU cot", "press", "bus", "delivery", "bay", "beds", "person / people", "\\u5e8a"]
scenarios = [plain, *map(bcap.example, ["ward", "call-centre", "clinic", "series-3"])]
scenarios += [replace(plain, server_name=word) for word in words]
print(json.dumps([
    [bcap.to_document(each), [*map(vars, nouns_of(each))], at_station(each, "A"), is_priced(each)]
    for each in scenarios
]))`;

test("the page words a scenario as Python does", () => {
  for (const [document, nouns, where, priced] of fromPython(CASES)) {
    const scenario = { objective: {}, ...document };
    assert.deepEqual(Object.values(nounsOf(scenario)), nouns);
    assert.equal(atStation(scenario, "A"), where);
    assert.equal(isPriced(scenario), priced);
  }
});
