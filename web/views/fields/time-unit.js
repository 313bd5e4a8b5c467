/** The scenario's time unit, the unit of throughput, and the working hours that conversions need. */

import { SCENARIO_FIELDS, UNITS } from "../../catalog.js";
import { h, uniqueId } from "../../dom.js";
import { number } from "../../format.js";
import { manualLink } from "../../manual.js";
import { relabel, setTimeUnit } from "../../state/quantities.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";
import { settingsBetween, throughputUnit, unitNamed, unitsUsed } from "../../units.js";
import { select } from "../../widgets.js";
import { boundInput, labelled } from "./input.js";

/** @import { Scenario } from "../../state/types.js" */
/** @import { Part } from "./input.js" */

/** Say what a change of the time unit did, and offer the other reading. @param {Scenario} before */
function explainChange(before) {
  const { scenario, origin } = store.get();
  const [from, to] = [before, scenario].map(({ time_unit }) => unitNamed(time_unit));
  const relabelled = structuredClone(scenario);
  relabel(relabelled, scenario.time_unit, before);
  if (!from || !to || JSON.stringify(relabelled) === JSON.stringify(scenario)) return;
  const { penalty } = scenario.objective;
  const converted =
    penalty === before.objective.penalty ? "" : ` The penalty is now ${number(Number(penalty))}.`;
  const run = () => {
    const now = store.get();
    if (now.origin !== origin || now.undoLabel !== "Change Time unit") return;
    store.edit("Change Time unit", (draft) => relabel(draft, scenario.time_unit, before));
  };
  toast(`The network is the same: its numbers keep their ${from}s.${converted}`, {
    action: { label: `I meant ${to}s`, run },
  });
}

/** @returns {Part} */
function timeUnitRow() {
  const field = boundInput({
    label: "Time unit",
    placeholder: "e.g. hour",
    isText: true,
    read: ({ time_unit }) => time_unit,
    write: (draft, value, before) => setTimeUnit(draft, value?.toString(), before),
    owns: (place) => !place.station && place.field === "time_unit",
    onDone: explainChange,
  });
  const row = labelled("Time unit", field);
  const hint = "For plain numbers. Any time or rate may have its own: 42 s, 12/h. ";
  row.element.append(h("p", { class: "hint aside" }, hint, manualLink("format.md#units", "units")));
  return row;
}

/** @returns {Part} */
function throughputRow() {
  const { label, help } = SCENARIO_FIELDS.throughput_unit;
  const onchange = () =>
    store.edit("Change the unit of throughput", (draft) =>
      Object.assign(draft, { throughput_unit: list.value }),
    );
  const list = select(
    Object.keys(UNITS).map((unit) => [unit, unit]),
    { id: uniqueId(), title: help, onchange },
  );
  const element = h("div", { class: "field" }, h("label", { for: list.id }, label), list);
  return {
    element,
    refresh({ scenario }) {
      element.hidden = !unitNamed(scenario.time_unit);
      list.value = throughputUnit(scenario);
    },
  };
}

/** It shows only where a conversion depends on it. @param {(typeof UNITS)[string]} unit @returns {Part} */
function workingTimeRow({ setting, multiple }) {
  const { label } = SCENARIO_FIELDS[setting];
  const field = boundInput({
    label,
    placeholder: String(multiple),
    read: (scenario) => Reflect.get(scenario, setting),
    write: (draft, value) => Object.assign(draft, { [setting]: value }),
    owns: (place) => !place.station && place.field === setting,
  });
  const { element, refresh } = labelled(label, field);
  return {
    element,
    refresh(state) {
      const isNeeded = settingsBetween(unitsUsed(state.scenario)).includes(setting);
      const isGiven = Reflect.get(state.scenario, setting) !== undefined;
      element.hidden = !isNeeded && !isGiven && document.activeElement !== field.input;
      refresh(state);
    },
  };
}

export function unitRows() {
  const working = Object.values(UNITS).filter(({ setting }) => setting);
  return [timeUnitRow(), throughputRow(), ...working.map(workingTimeRow)];
}
