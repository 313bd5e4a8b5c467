/** Sliders for demand, variability and the price ratio, which search again as they move. */

import { assign, fill, h, uniqueId } from "../../dom.js";
import { number } from "../../format.js";
import { setAllocation, tidy } from "../../state/edits.js";
import { isUnlimited } from "../../state/read.js";
import { optimize } from "../../state/search.js";
import { store } from "../../state/store.js";
import {
  demandOf,
  priceRatioOf,
  setDemand,
  setPriceRatio,
  setVariability,
  variabilityOf,
} from "../../state/whatif.js";
import { caption } from "../fields/input.js";

/** @import { Scenario } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

/**
 * @typedef {object} Quantity
 * @property {string} words
 * @property {string} [symbol]
 * @property {string} help
 * @property {(scenario: Scenario) => number} read NaN where the slider does not apply.
 * @property {(draft: Scenario, value: number, shape: Scenario) => void} write
 * @property {(value: number) => number[]} stops The values on offer, given the present one.
 * @property {(value: number, scenario: Scenario) => string} describe
 */

const RATIOS = [1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64];

/** Round steps from `first` steps up to about `top`. @param {number} top @param {number} first */
function evenStops(top, first) {
  const power = 10 ** Math.floor(Math.log10(top / 30));
  const step = power * ([5, 2.5, 1].find((factor) => power * factor <= top / 30) ?? 1);
  return Array.from({ length: Math.ceil(top / step) + 1 - first }, (_, i) =>
    tidy((i + first) * step),
  );
}

/** @param {number} ratio */
function describeRatio(ratio) {
  if (Number.isNaN(ratio)) return "–";
  if (ratio === 0 || ratio === Infinity) return ratio ? "1 : 0" : "0 : 1";
  return ratio >= 1 ? `${number(ratio, 3)} : 1` : `1 : ${number(1 / ratio, 3)}`;
}

/** @type {Quantity[]} */
const QUANTITIES = [
  {
    words: "Demand",
    symbol: "Λ",
    help: "The total arrival rate. All entries scale alike.",
    read: (scenario) => (demandOf(scenario) > 0 ? demandOf(scenario) : Number.NaN),
    write: setDemand,
    stops: (value) => evenStops(3 * value, 1),
    describe(value, { stations }) {
      if (value) return number(value);
      return stations.some(isUnlimited) ? "unlimited" : "–";
    },
  },
  {
    words: "Service variability",
    symbol: "s²",
    help: "The stations' mean s²: 0 is constant, 1 exponential. All stations scale alike.",
    read: variabilityOf,
    write: setVariability,
    stops: (value) => evenStops(Math.max(4, 2 * value), 0),
    describe: (value) => (Number.isNaN(value) ? "–" : number(value, 3)),
  },
  {
    words: "Price ratio",
    symbol: "server : buffer",
    help: "The two prices keep their sum. A station's own prices stay as they are.",
    read: priceRatioOf,
    write: setPriceRatio,
    stops: () => [...RATIOS.toReversed().map((ratio) => 1 / ratio), 1, ...RATIOS],
    describe: describeRatio,
  },
];

/** @param {number} one @param {number} other */
function isClose(one, other) {
  return Math.abs(one - other) <= 1e-9 * Math.abs(other);
}

/** @param {Quantity} quantity @returns {Part} */
function slider({ words, symbol, help, read, write, stops: stopsFor, describe }) {
  const input = h("input", { id: uniqueId(), type: "range", min: 0 });
  const readout = h("span", { class: "readout", "aria-hidden": true });
  /** @type {number[]} */
  let stops = [];
  /** The scenario before the gesture, so that passing through zero loses no proportions. */
  let shape = store.get().scenario;
  let gesture = "";
  let origin = store.get().origin;

  const begin = () => {
    shape = store.get().scenario;
    gesture = uniqueId();
  };
  input.addEventListener("pointerdown", begin);
  input.addEventListener("focus", begin);
  input.addEventListener("blur", () => {
    gesture = "";
  });
  input.addEventListener("input", () => {
    if (!gesture) begin();
    const { plan, searching } = store.get();
    const move = (/** @type {Scenario} */ draft) => {
      if (searching && plan) setAllocation(draft, plan);
      write(draft, stops[input.valueAsNumber], shape);
    };
    store.edit(`Change ${words}`, move, { merge: gesture });
    optimize({ merge: gesture });
  });

  const label = h("label", { for: input.id }, caption(words, symbol));
  return {
    element: h("div", { class: "slider", title: help }, label, readout, input),
    refresh(state) {
      const value = read(state.scenario);
      const text = describe(value, state.scenario);
      fill(readout, text);
      assign(input, { disabled: Number.isNaN(value), "aria-valuetext": text });
      if (Number.isNaN(value)) return;
      if (state.origin !== origin || !stops.some((stop) => isClose(stop, value))) {
        const others = stopsFor(value).filter((stop) => !isClose(stop, value));
        stops = [...others, ...(Number.isFinite(value) ? [value] : [])].sort((a, b) => a - b);
        origin = state.origin;
      }
      const index = stops.findIndex((stop) => isClose(stop, value) || stop === stops.at(-1));
      const position = Number.isFinite(value) ? index : stops.length - 1;
      const max = stops.length - 1;
      assign(input, { max, value: position, style: { "--filled": `${(100 * position) / max}%` } });
    },
  };
}

export function sliderParts() {
  return QUANTITIES.map(slider);
}
