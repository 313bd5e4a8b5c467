/** A pinned design beside the current one. */

import { button, h } from "../../dom.js";
import { money, number, percent, perUnit, rateUnit, signed } from "../../format.js";
import { replaceAll } from "../../state/edits.js";
import { propose } from "../../state/proposal.js";
import { isPenalized, total } from "../../state/read.js";
import { store } from "../../state/store.js";
import { shownEvaluation, sourceName } from "../../state/trust.js";
import { lengthOf, rateScale, unitNamed } from "../../units.js";
import { isPriced } from "../../words.js";
import { dataTable } from "../charts/data-table.js";
import { shorten } from "../charts/label-width.js";
import { resourceKeys, timesScale } from "./chart-parts.js";
import { explainMissing } from "./figure-job.js";

/** @import { Evaluation, Scenario, StationMeasures } from "../../state/types.js" */
/** @import { Content } from "../charts/content.js" */
/** @import { Start } from "./index.js" */
/** @typedef {{scenario: Scenario, evaluation: Evaluation}} Side */
/** @typedef {{name: string, before?: StationMeasures, after?: StationMeasures}} Match */

/**
 * @typedef {object} Measure
 * @property {string} label
 * @property {(side: Side) => number | null} read
 * @property {(value: number | null, scenario: Scenario) => string} [write]
 */

const STATION_FIELDS = /** @type {const} */ (["servers", "buffers", "busy", "down", "blocked"]);

/** @type {Start} */
export function start(figure) {
  const pin = button({ label: "Pin this design", icon: "pin", kind: "small", onclick: pinCurrent });
  const restore = button({ label: "Restore pinned", kind: "small", onclick: restorePinned });
  const unpin = button({
    label: "Unpin",
    kind: "small quiet",
    onclick() {
      store.set({ pinned: null });
      pin.focus();
    },
  });
  figure.setControls(pin, restore, unpin);
  return store.watch(["pinned", "evaluation", "searching", "stale", "error"], (state) => {
    const { pinned, scenario, stale } = state;
    const evaluation = shownEvaluation(state);
    pin.disabled = stale || !evaluation;
    restore.hidden = unpin.hidden = !pinned;
    if (!pinned) figure.explain("Pin a design, then change anything. The two are compared here.");
    else if (stale || !evaluation) explainMissing(figure, state);
    else figure.show(describe(pinned, { scenario, evaluation }));
  });
}

function pinCurrent() {
  const [scenario, evaluation] = [store.get().scenario, shownEvaluation(store.get())];
  if (evaluation) store.set({ pinned: { scenario, evaluation } });
}

function restorePinned() {
  const { pinned } = store.get();
  if (pinned) propose("Restore pinned design", (draft) => replaceAll(draft, pinned.scenario));
}

/** In the current side's units. @param {Side} current @param {boolean} scraps Whether either side has scrap. @returns {Measure[]} */
function measures({ scenario, evaluation }, scraps) {
  /** @param {Side} side */
  function unitOf(side) {
    const unit = unitNamed(side.scenario.time_unit);
    return unit ? lengthOf(unit, scenario) : 1;
  }
  /** @param {Side} side @param {number} value */
  const asRate = (side, value) => (value / unitOf(side)) * rateScale(scenario);
  /** @param {Side} side @param {number | null} value */
  const ifPriced = (side, value) => (isPriced(side.scenario) ? value : null);
  const time = timesScale("Time in the network", [evaluation.cycle_time], scenario);
  const keys = resourceKeys(scenario);
  return [
    {
      label: `Throughput ${perUnit(scenario)}`,
      read: (side) => asRate(side, side.evaluation.throughput),
      write: (value) => number(value, 6),
    },
    {
      label: "Arrivals lost",
      read: (side) => side.evaluation.loss_fraction,
      write: (value) => percent(value),
    },
    {
      label: `Scrap ${perUnit(scenario)}`,
      read: (side) => (scraps ? asRate(side, side.evaluation.scrap_rate) : null),
    },
    {
      label: "Cost",
      read: (side) => ifPriced(side, side.evaluation.cost),
      write: (value, own) => money(value, own),
    },
    {
      label: "Objective, Z",
      read: (side) => ifPriced(side, isPenalized(side.scenario) ? side.evaluation.objective : null),
    },
    { label: keys.servers.label, read: (side) => total(side.evaluation.servers) },
    { label: keys.buffers.label, read: (side) => total(side.evaluation.buffers) },
    { label: "Work in process", read: (side) => side.evaluation.wip },
    { label: time.label, read: (side) => side.evaluation.cycle_time * unitOf(side) * time.factor },
  ];
}

/** @param {Side} pinned @param {Side} current @returns {Content} */
function describe(pinned, current) {
  const sides = [pinned, current];
  const scraps = sides.some(({ evaluation }) => evaluation.scrap_rate > 0);
  const totals = measures(current, scraps).filter(({ read }) =>
    sides.some((side) => read(side) !== null),
  );
  const matches = matchStations(pinned.evaluation, current.evaluation);
  /** @param {Side} side @returns {(measure: Measure) => string} */
  const figureOf =
    (side) =>
    ({ read, write }) =>
      write ? write(read(side), side.scenario) : number(read(side));
  const [before, after] = sides.map(({ evaluation }) => sourceName(evaluation.model));
  return {
    title: "The pinned design against the current one",
    caption: [
      pinned.scenario.name !== current.scenario.name &&
        `Pinned from ${shorten(pinned.scenario.name || "another scenario", 220)}. `,
      rateUnit(pinned.scenario) !== rateUnit(current.scenario) &&
        !sides.every(({ scenario }) => unitNamed(scenario.time_unit)) &&
        `Its rates are ${rateUnit(pinned.scenario)}. `,
      before === after
        ? `Both by the ${after}.`
        : `Pinned by the ${before}, current by the ${after}.`,
      " An arrow leads from the pinned value to the current one.",
    ],
    rows: [
      ["station", "measure", "pinned", "current"],
      ...totals.map(({ label, read }) => [null, label, ...sides.map(read)]),
      ...matches.flatMap((match) =>
        STATION_FIELDS.map((key) => [
          match.name,
          key,
          match.before?.[key] ?? null,
          match.after?.[key] ?? null,
        ]),
      ),
    ],
    body: h(
      "div",
      { class: "figure-pair" },
      dataTable("The network", {
        data: totals,
        columns: [
          { label: "Network", text: true, cell: ({ label }) => label },
          { label: "Pinned", cell: figureOf(pinned) },
          { label: "Current", cell: figureOf(current) },
          { label: "Change", cell: ({ read }) => change(read(pinned), read(current)) },
        ],
      }),
      stationTable(matches, current.scenario),
    ),
  };
}

/** @param {number | null} before @param {number | null} after */
function change(before, after) {
  if (before === null || after === null) return number(null);
  if (Math.abs(after - before) <= 1e-9 * Math.abs(before)) return "same";
  if (before === 0) return signed(after);
  return after > 10 * before
    ? `×${number(after / before, 2)}`
    : `${signed(100 * (after / before - 1))}%`;
}

/** Stations paired by name, those with another allocation first. @param {Evaluation} pinned @param {Evaluation} current @returns {Match[]} */
function matchStations(pinned, current) {
  const [before, after] = [pinned, current].map(
    ({ stations }) => new Map(stations.map((station) => [station.name, station])),
  );
  /** @param {Match} match */
  const same = ({ before, after }) =>
    Number(before?.servers === after?.servers && before?.buffers === after?.buffers);
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((name) => ({ name, before: before.get(name), after: after.get(name) }))
    .sort((one, other) => same(one) - same(other));
}

/** @param {Match[]} matches @param {Scenario} scenario */
function stationTable(matches, scenario) {
  const keys = resourceKeys(scenario);
  /** @param {(typeof STATION_FIELDS)[number]} key @param {typeof number} write @returns {(match: Match) => Node | string} */
  const both =
    (key, write) =>
    ({ before, after }) => {
      const [was, now] = [write(before?.[key]), write(after?.[key])];
      return was === now ? now : h("span", {}, `${was} → `, h("strong", {}, now));
    };
  /** @type {typeof number} */
  const share = (value) => percent(value && Math.round(100 * value) / 100);
  const breaks = matches.some(({ before, after }) => before?.down || after?.down);
  return dataTable("The stations", {
    data: matches,
    remark: ({ before, after }) =>
      !(before && after) && `Only in the ${before ? "pinned" : "current"} design`,
    columns: [
      { label: "Station", text: true, cell: ({ name }) => name },
      { label: keys.servers.label, cell: both("servers", number) },
      { label: keys.buffers.label, cell: both("buffers", number) },
      ...(breaks ? [{ label: "In repair", cell: both("down", share) }] : []),
      { label: "Blocked", cell: both("blocked", share) },
    ],
  });
}
