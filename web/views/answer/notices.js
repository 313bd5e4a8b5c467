/** What is wrong with the scenario or deserves a second look, each with its way out. */

import { DEFAULTS, GOALS } from "../../catalog.js";
import { button, byId, fill, h } from "../../dom.js";
import { applyFix } from "../../state/actions.js";
import { findRoute, findStation, isUnlimited, modelOf } from "../../state/read.js";
import { optimize } from "../../state/search.js";
import { store } from "../../state/store.js";
import { isAskable, openCaveats, shownEvaluation } from "../../state/trust.js";
import { callout, dismissButton } from "../../widgets.js";
import { openDesktopHelp } from "../desktop-help.js";
import { wayToLimit } from "../limits/index.js";
import { askForGoal } from "../question/goal.js";
import { chooseSetting } from "../question/settings.js";
import { swapWarning } from "../results/side-flows.js";

/** @import { Notice, Place, Selection, State } from "../../state/types.js" */
/** @typedef {[label: string, run: () => unknown]} Remedy */

const MOST_NOTICES = 20;

/** @param {"error" | "warning" | "info"} tone @param {string} message @param {Remedy[]} remedies */
function messageWith(tone, message, remedies) {
  const buttons = remedies.map(([label, onclick]) => button({ label, kind: "small", onclick }));
  return callout(
    tone,
    h("p", {}, message),
    buttons.length > 0 && h("div", { class: "row wrap remedies" }, buttons),
  );
}

/** @param {Partial<State>} patch @param {string} region */
function goTo(patch, region) {
  store.set(patch);
  byId(region).scrollIntoView({ block: "nearest" });
}

/** @param {State} state @param {Place} place @returns {Selection | null} */
function selectionAt({ scenario }, { station, route }) {
  if (route && findRoute(scenario, ...route)) return { route };
  return station && findStation(scenario, station) ? { station } : null;
}

/** @param {State} state @param {Place} place @returns {Remedy[]} */
function remediesFor(state, place) {
  const { scenario, typed, error, mode } = state;
  if (typed !== null) return [["Show the text", () => goTo({ dock: "json" }, "dock")]];
  const model = modelOf(scenario);
  const neverStarves = scenario.stations.some(isUnlimited);
  /** @type {Remedy} */
  const useDefault = [
    `Use the ${DEFAULTS.model} model`,
    () => chooseSetting("model", DEFAULTS.model),
  ];
  if (model?.desktop_only && !place.station && !place.route) {
    return [["How to run it…", openDesktopHelp], useDefault];
  }
  const isRefused = state.unsupported !== null || (neverStarves && !model?.takes_unlimited);
  if (isRefused && model && model.name !== DEFAULTS.model) return [useDefault];
  if (!error && !isAskable(scenario)) return otherGoals();
  if (!error && scenario.method === "enumerate") return [["Search with Auto", searchWithAuto]];
  const toLimit = error && wayToLimit(place);
  if (toLimit) return [["Show the limit", toLimit]];
  const selection = mode === "edit" && selectionAt(state, place);
  const label = place.field ? "Show the field" : `Show the ${place.route ? "route" : "station"}`;
  return selection ? [[label, () => goTo({ selection }, "diagram")]] : [];
}

/** @returns {Remedy[]} */
function otherGoals() {
  const able = GOALS.filter((goal) => goal.takes_unlimited);
  return able.map((goal) => [`Set a ${goal.title.toLowerCase()}`, () => askForGoal(goal)]);
}

/** Why a line that is never starved has no objective and gets no advice. @param {State} state */
export function missingGoal({ scenario, evaluation, error, refusal }) {
  if (!evaluation || error || refusal || isAskable(scenario)) return null;
  const message = "Arrivals are unlimited, so no job counts as lost, and a penalty asks nothing.";
  return h("div", { class: "detail" }, messageWith("info", message, otherGoals()));
}

function searchWithAuto() {
  chooseSetting("method", DEFAULTS.method);
  optimize();
}

/** Why there is no result, or why the search did not run. @param {State} state */
export function problem(state) {
  const found = state.error ?? state.refusal;
  return found && messageWith("error", found.message, remediesFor(state, found.place));
}

/** Why the model, or the real line, may be far off here. @param {State} state */
export function caveats(state) {
  if (state.error) return null;
  const swaps = swapWarning(shownEvaluation(state));
  return [...openCaveats(state), swaps].map((caveat) => caveat && callout("warning", caveat));
}

export function noticeList() {
  const element = h("div", { class: "stack notices", role: "status" });
  /** @type {Set<string>} */
  const dismissed = new Set();
  let shown = "";

  /** @param {Notice} notice */
  function row(notice) {
    /** @type {Remedy} */
    const remedy = [notice.fix_label ?? "Fix", () => applyFix(notice)];
    const message = messageWith("warning", notice.message, notice.fix ? [remedy] : []);
    const dismiss = () => {
      dismissed.add(notice.message);
      draw(store.get());
    };
    message.append(dismissButton(dismiss));
    return message;
  }

  /** @param {State} state */
  function draw({ remarks, notices }) {
    const open = [...remarks, ...notices]
      .filter(({ message }) => !dismissed.has(message))
      .slice(0, MOST_NOTICES);
    const key = open.map(({ message }) => message).join("\n");
    if (key !== shown) fill(element, open.map(row));
    shown = key;
  }
  store.watch(["origin"], () => dismissed.clear());
  store.watch(["remarks", "notices"], draw);
  return element;
}
