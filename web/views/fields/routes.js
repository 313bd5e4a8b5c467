/** The routes out of one station: where jobs go next, and with what probability. */

import { DEFAULTS } from "../../catalog.js";
import { fill, h, iconButton } from "../../dom.js";
import { tryEdit } from "../../state/actions.js";
import { connect, disconnect, setProbability } from "../../state/edits.js";
import { findRoute } from "../../state/read.js";
import { store } from "../../state/store.js";
import { menu } from "../../widgets.js";
import { boundInput, elementsOf } from "./input.js";

/** @import { Place } from "../../state/types.js" */
/** @import { Field, Part } from "./input.js" */

/**
 * @param {string} from @param {string} to
 * @param {boolean} ownsSumError Whether it shows the error about all the routes from its station.
 */
export function probabilityInput(from, to, ownsSumError = true) {
  const owns = (/** @type {Place} */ { route, station, field }) =>
    route
      ? route[0] === from && route[1] === to
      : ownsSumError && station === from && field === "probability";
  return boundInput({
    label: `Probability from ${from} to ${to}`,
    read: (scenario) => findRoute(scenario, from, to)?.probability ?? DEFAULTS.probability,
    write: (draft, value, before) => setProbability(draft, from, to, value, before),
    owns,
  });
}

/** @param {string} from @param {string} to @param {boolean} isLast @param {() => void} onRemoved */
function routeChip(from, to, isLast, onRemoved) {
  const { input, error, refresh } = probabilityInput(from, to, isLast);
  const drop = () => {
    store.edit("Remove route", (draft) => disconnect(draft, from, to));
    onRemoved();
  };
  const remove = iconButton(`Remove the route from ${from} to ${to}`, "close", drop, "quiet small");
  // Long names often differ only in a closing number, so that is never cut off.
  const ending = to.match(/(?<=.) ?\d{1,4}$/)?.[0] ?? "";
  const target = [
    h("span", { class: "route-target", title: to }, to.slice(0, to.length - ending.length)),
    h("span", { class: "route-ending" }, ending),
  ];
  return {
    element: h("div", { class: "route-chip" }, target, input, remove),
    input,
    error,
    refresh,
  };
}

/** @param {string} from */
function targetsFrom(from) {
  const { scenario } = store.get();
  const free = scenario.stations.filter(({ name }) => !findRoute(scenario, from, name));
  const items = free.map(({ name }) => ({
    label: name,
    detail: name === from ? "Back to itself" : undefined,
    run: () => tryEdit("Add route", (draft) => connect(draft, from, name)),
  }));
  return [
    { heading: free.length ? "Send jobs on to" : "It has a route to every station" },
    ...items,
  ];
}

/** @param {() => string} nameOf @returns {Part} */
export function routesEditor(nameOf) {
  const adder = menu(
    { label: "Add a route", icon: "plus", iconOnly: true, kind: "quiet small" },
    () => targetsFrom(nameOf()),
  );
  const list = h("div", { class: "route-list" });
  const errors = h("div");
  const focusAdder = () => adder.querySelector("button")?.focus();
  /** @type {Field[]} */
  let chips = [];
  let shown = "";
  return {
    element: h("div", {}, h("div", { class: "routes" }, list, adder), errors),
    refresh(state) {
      const from = nameOf();
      const targets = state.scenario.routes
        .filter((route) => route.from === from)
        .map(({ to }) => to);
      const key = JSON.stringify([from, targets]);
      if (key !== shown) {
        shown = key;
        chips = targets.map((to) => routeChip(from, to, to === targets.at(-1), focusAdder));
        fill(list, chips.length ? elementsOf(chips) : h("span", { class: "muted" }, "Exit"));
        fill(
          errors,
          chips.map((chip) => chip.error),
        );
      }
      for (const chip of chips) chip.refresh(state);
    },
  };
}
