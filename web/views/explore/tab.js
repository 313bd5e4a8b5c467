/** One tab of the dock: a choice of views over a shared figure. */

import { fill } from "../../dom.js";
import { problemOf } from "../../state/problems.js";
import { segmented } from "../../widgets.js";
import { Figure } from "../charts/figure.js";

/** @import { Tab } from "./index.js" */

/** @type {Map<Tab, {id: string, setting?: string}>} The view that each tab last showed. */
const chosen = new Map();
/** @type {Map<Tab, () => void>} */
const mounted = new Map();

/** @param {Tab} tab @param {string} id @param {string} [setting] */
export function chooseView(tab, id, setting) {
  chosen.set(tab, { id, setting });
  mounted.get(tab)?.();
}

/** @param {HTMLElement} element @param {Tab} tab */
export function mountTab(element, tab) {
  const { views } = tab;
  const choice = segmented(
    "View",
    views.map(({ id, label }) => [id, label]),
    (id) => chooseView(tab, id),
  );
  const figure = new Figure(choice.element);
  let visit = new AbortController();

  async function turn() {
    visit.abort();
    visit = new AbortController();
    const { signal } = visit;
    const wanted = chosen.get(tab) ?? { id: views[0].id };
    const view = views.find(({ id }) => id === wanted.id) ?? views[0];
    chosen.set(tab, { id: view.id });
    choice.show(view.id);
    figure.reset();
    try {
      const { start } = await view.load();
      if (!signal.aborted) signal.addEventListener("abort", start(figure, wanted));
    } catch (error) {
      figure.expire(problemOf(error).message);
    }
  }

  fill(element, figure.element);
  mounted.set(tab, turn);
  turn();
  return () => {
    if (mounted.get(tab) === turn) mounted.delete(tab);
    visit.abort();
    figure.dispose();
  };
}
