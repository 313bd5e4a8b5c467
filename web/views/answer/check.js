/** The simulation's interval beside the prediction, with the verdict in words. */

import { button, fill, h, svg } from "../../dom.js";
import { number } from "../../format.js";
import { store } from "../../state/store.js";
import { callout } from "../../widgets.js";

/** @import { State, Verification } from "../../state/types.js" */

const TONES = /** @type {const} */ ({ agrees: "good", undecided: "info", disagrees: "warning" });

/**
 * The scale depends on the error that would matter, not on the interval, so that the interval
 * is seen to narrow.
 * @param {Verification} verification
 */
function gauge({ predicted, simulated, tolerance }) {
  const middle = (predicted.throughput + simulated.throughput) / 2;
  const reach =
    Math.max(2 * tolerance, 0.8 * Math.abs(predicted.throughput - simulated.throughput)) || 1;
  const place = (/** @type {number} */ value) =>
    Math.min(100, Math.max(0, 50 + (50 * (value - middle)) / reach));
  const low = place(simulated.throughput_interval.low);
  const width = Math.max(place(simulated.throughput_interval.high) - low, 0.8);
  const x = `${place(predicted.throughput)}%`;
  return svg(
    "svg",
    { class: "gauge", "aria-hidden": true },
    svg("line", { class: "gauge-axis", x1: 0, x2: "100%", y1: 10, y2: 10 }),
    svg("rect", {
      class: "gauge-interval",
      x: `${low}%`,
      width: `${width}%`,
      y: 5,
      height: 10,
      rx: 3,
    }),
    svg("line", { class: "gauge-prediction", x1: x, x2: x, y1: 1, y2: 19 }),
  );
}

/** @param {string} key @param {string} label @param {string} value */
function legend(key, label, value) {
  return h("div", {}, h("dt", {}, h("span", { class: ["key", key] }), label), h("dd", {}, value));
}

/** @param {Verification} verification */
function comparison(verification) {
  const { predicted, simulated } = verification;
  const measured = `${number(simulated.throughput, 5)} ± ${number(simulated.half_width, 2)}`;
  return [
    gauge(verification),
    h(
      "dl",
      { class: "facts" },
      legend("prediction", "Predicted", number(predicted.throughput, 5)),
      legend("interval", "Simulated, 95%", measured),
    ),
  ];
}

/** @param {State} state */
function verdictOf({ verification, checksOff }) {
  if (checksOff && verification?.verdict !== "disagrees")
    return callout("info", "The check was stopped.");
  return verification
    ? callout(TONES[verification.verdict], verification.message)
    : callout("info", "Starting the simulation…");
}

export function simulationCheck() {
  const toggle = button({ label: "Stop", kind: "quiet small" });
  toggle.addEventListener("click", () => store.set({ checksOff: !store.get().checksOff }));
  const picture = h("div", { class: "detail" });
  const verdict = h("div", { "data-testid": "verdict" });
  const element = h(
    "div",
    { class: "block stack check-block" },
    h("div", { class: "row spread detail block-head" }, h("h3", {}, "Simulation check"), toggle),
    picture,
    verdict,
  );
  store.watch(["verification", "checksOff", "evaluation", "error", "searching"], (state) => {
    const { verification, checksOff, evaluation, error, searching } = state;
    element.hidden = !evaluation || error !== null || searching;
    element.dataset.verdict = verification?.progress === 1 ? verification.verdict : "running";
    toggle.hidden = verification?.progress === 1;
    fill(toggle, checksOff ? "Run again" : "Stop");
    fill(picture, verification && comparison(verification));
    fill(verdict, verdictOf(state));
  });
  return element;
}
