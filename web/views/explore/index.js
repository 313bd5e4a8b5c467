/** The dock's tabs for charts and explanations. A tab holds one or more views, loaded on first use. */

import { byId } from "../../dom.js";
import { store } from "../../state/store.js";

/** @import { Figure } from "../charts/figure.js" */

/**
 * @typedef {object} View
 * @property {string} id
 * @property {string} label
 * @property {() => Promise<{start: Start}>} load
 */

/**
 * Fills the figure and keeps it current, until the function that it returns is called.
 * @typedef {(figure: Figure, choice: {id: string, setting?: string}) => () => void} Start
 */

/** @typedef {{id: string, label: string, views: View[]}} Tab */

/** @param {string} id @param {string} label @param {View["load"]} load @returns {View} */
const view = (id, label, load) => ({ id, label, load });

/** @type {Tab[]} */
const TABS = [
  {
    id: "time",
    label: "Time use",
    views: [
      view("time", "Working and idle", () => import("./time.js")),
      view("waits", "Waits", () => import("./waits.js")),
    ],
  },
  {
    id: "fix",
    label: "What to fix",
    views: [
      view("improvements", "What to fix first", () => import("./improvements/ranking.js")),
      view("stress", "How it holds up", () => import("./improvements/stress.js")),
    ],
  },
  {
    id: "tradeoffs",
    label: "Trade-offs",
    views: [
      view("frontier", "Frontier", () => import("./frontier.js")),
      view("sweep", "Sweep", () => import("./sweep.js")),
      view("gains", "Servers or buffers", () => import("./gains.js")),
    ],
  },
  {
    id: "compare",
    label: "Compare",
    views: [
      view("models", "Models and simulation", () => import("./models.js")),
      view("pinned", "Pinned design", () => import("./pinned.js")),
    ],
  },
  {
    id: "working",
    label: "Show the working",
    views: [
      view("working", "This answer", () => import("./working/this-answer.js")),
      view("method", "The paper’s method", () => import("./working/method.js")),
      view("progress", "The search", () => import("./progress.js")),
      view("landscape", "Enumeration", () => import("./landscape.js")),
    ],
  },
];

export const panels = TABS.map((tab) => ({
  id: tab.id,
  label: tab.label,
  async load() {
    const { mountTab } = await import("./tab.js");
    return (/** @type {HTMLElement} */ element) => mountTab(element, tab);
  },
}));

/**
 * Open the dock at one view.
 * @param {string} address Such as "time", or "sweep/scv".
 * @param {{reveal?: boolean}} [options] Also scroll to the dock, which on a phone is far down.
 */
export async function openView(address, { reveal = false } = {}) {
  const [id, setting] = address.split(/\/(.*)/s);
  const tab = TABS.find(({ views }) => views.some((each) => each.id === id));
  if (!tab) throw new Error(`There is no view "${id}".`);
  (await import("./tab.js")).chooseView(tab, id, setting);
  store.set({ dock: tab.id });
  if (reveal) byId("dock").scrollIntoView({ block: "nearest" });
}
