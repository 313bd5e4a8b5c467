/** Sliders for demand, variability and the price ratio, which search again as they move, or show
 * today's design. */

import { PARAMETERS } from "../../catalog.js";
import { assign, fill, h, uniqueId } from "../../dom.js";
import { number, rateText } from "../../format.js";
import { tidy } from "../../state/edits.js";
import { hasBothToChoose, isUnlimited } from "../../state/read.js";
import { store } from "../../state/store.js";
import { moveParameter, parameterValue, releaseParameter } from "../../state/whatif.js";
import { rateScale } from "../../units.js";
import { segmented } from "../../widgets.js";
import { isPriced, nounsOf } from "../../words.js";
import { caption } from "../fields/input.js";

/** @import { Scenario } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */

/**
 * @typedef {object} Quantity
 * @property {string} parameter
 * @property {string} [label] In place of the parameter's own.
 * @property {(value: number, scenario: Scenario) => number[]} stops The values on offer, given the present one.
 * @property {(value: number, scenario: Scenario) => string} describe
 * @property {(scenario: Scenario) => string} [objection] Why it would do nothing, if so.
 * @property {(scenario: Scenario) => boolean} [applies] Whether it is offered at all.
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

/** The ratio is that of the general prices. @param {Scenario} scenario */
function ownPrices(scenario) {
  const { server, place } = nounsOf(scenario);
  const [own] = Object.entries({ server_cost: server, buffer_cost: place }).filter(([field]) =>
    scenario.stations.every((station) => station[field] !== undefined),
  );
  return own && scenario.stations.length > 0 ? `Each station has its own ${own[1].one} price.` : "";
}

/** Whether a move searches again. */
let searches = true;

/** @type {Quantity[]} */
const QUANTITIES = [
  {
    parameter: "arrival_rate",
    label: "Demand, Λ",
    stops(value, scenario) {
      const scale = rateScale(scenario);
      return evenStops(3 * value * scale, 1).map((stop) => stop / scale);
    },
    describe(value, scenario) {
      if (value) return scenario.time_unit ? rateText(value, scenario) : number(value);
      return scenario.stations.some(isUnlimited) ? "unlimited" : "–";
    },
  },
  {
    parameter: "mean_scv",
    stops: (value) => evenStops(Math.max(4, 2 * value), 0),
    describe: (value) => (Number.isNaN(value) ? "–" : number(value, 3)),
  },
  {
    parameter: "price_ratio",
    stops: () => [...RATIOS.toReversed().map((ratio) => 1 / ratio), 1, ...RATIOS],
    describe: describeRatio,
    objection: ownPrices,
    applies: (scenario) => isPriced(scenario) && hasBothToChoose(scenario),
  },
];

/** @param {number} one @param {number} other */
function isClose(one, other) {
  return Number.isFinite(other) && Math.abs(one - other) <= 1e-9 * Math.abs(other);
}

/** @param {Quantity} quantity @returns {Part} */
function slider(quantity) {
  const { parameter, label = PARAMETERS[parameter].label, stops: stopsFor, describe } = quantity;
  const [words, symbol] = label.split(", ");
  const input = h("input", { id: uniqueId(), type: "range", min: 0 });
  const readout = h("span", { class: "readout", "aria-hidden": true });
  const why = h("p", { class: "hint" });
  /** @type {number[]} */
  let stops = [];
  let gesture = "";
  let hasMoved = false;
  let origin = store.get().origin;

  const begin = () => {
    gesture = uniqueId();
  };
  input.addEventListener("pointerdown", begin);
  input.addEventListener("focus", begin);
  input.addEventListener("blur", () => {
    gesture = "";
  });
  input.addEventListener("input", () => {
    if (!gesture) begin();
    hasMoved = true;
    const value = stops[input.valueAsNumber];
    moveParameter(parameter, { value, label: `Change ${words}`, gesture, searches });
    part.refresh(store.get());
  });
  // A drag that ends where it began has no "change", though it has searched on its way.
  for (const type of ["change", "pointerup"]) {
    input.addEventListener(type, () => {
      if (hasMoved) releaseParameter();
      hasMoved = false;
    });
  }

  const name = h("label", { for: input.id }, caption(words, symbol));
  /** @type {Part} */
  const part = {
    element: h(
      "div",
      { class: "slider", title: PARAMETERS[parameter].summary },
      name,
      readout,
      input,
      why,
    ),
    refresh(state) {
      part.element.hidden = quantity.applies?.(state.scenario) === false;
      const objection = quantity.objection?.(state.scenario) ?? "";
      const value = objection ? Number.NaN : parameterValue(parameter);
      fill(why, objection);
      input.hidden = objection !== "";
      const text = describe(value, state.scenario);
      fill(readout, text);
      assign(input, { disabled: Number.isNaN(value), "aria-valuetext": text });
      if (Number.isNaN(value)) return;
      if (state.origin !== origin || !stops.some((stop) => isClose(stop, value))) {
        const others = stopsFor(value, state.scenario).filter((stop) => !isClose(stop, value));
        stops = [...others, ...(Number.isFinite(value) ? [value] : [])].sort((a, b) => a - b);
        origin = state.origin;
      }
      const index = stops.findIndex((stop) => isClose(stop, value) || stop === stops.at(-1));
      const position = Number.isFinite(value) ? index : stops.length - 1;
      const max = stops.length - 1;
      assign(input, { max, value: position, style: { "--filled": `${(100 * position) / max}%` } });
    },
  };
  return part;
}

/** @returns {Part} */
function sliderMode() {
  const { element, show } = segmented(
    "Design to show as the sliders move",
    [
      ["today", "Today’s"],
      ["best", "Optimized"],
    ],
    (mode) => {
      searches = mode === "best";
    },
  );
  element.classList.add("compact", "slider-mode", "detail");
  element.title = "Show today’s design under the change, or optimize again";
  show("best");
  return { element, refresh() {} };
}

export function sliderParts() {
  return [sliderMode(), ...QUANTITIES.map(slider)];
}
