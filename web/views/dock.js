/** The tabs under the diagram. Only the open tab's panel is mounted. */

import { assign, button, fill, h, icon } from "../dom.js";
import { problemOf } from "../state/problems.js";
import { store } from "../state/store.js";
import { callout, moveFocus } from "../widgets.js";

/** @typedef {(element: HTMLElement) => (() => void) | void} Mount */
/** @typedef {{id: string, label: string, load: () => Promise<Mount>}} Panel */

/** The least and the most of the centre's height that dragging gives the dock. */
const SHARES = { least: 0.2, most: 0.85 };

/** The tabs that show only what was entered, and so stay while the answer is hidden. */
const INPUTS = ["stations", "json"];

/** Dragging the dock's top edge resizes it; the Enlarge button does so from the keyboard. @param {HTMLElement} dock */
function grip(dock) {
  const element = h("div", { class: "dock-grip" });
  element.addEventListener("pointerdown", (event) => element.setPointerCapture(event.pointerId));
  element.addEventListener("pointermove", (event) => {
    const centre = dock.parentElement?.getBoundingClientRect();
    if (!centre || !element.hasPointerCapture(event.pointerId)) return;
    const share = (centre.bottom - event.clientY) / centre.height;
    dock.style.setProperty(
      "--dock-share",
      `${100 * Math.min(SHARES.most, Math.max(SHARES.least, share))}%`,
    );
  });
  return element;
}

/** @param {Panel[]} panels */
function tabList(panels) {
  const tabs = panels.map(({ id, label }) =>
    h(
      "button",
      { type: "button", id: `tab-${id}`, role: "tab", onclick: () => store.set({ dock: id }) },
      label,
    ),
  );
  store.watch(["dock"], ({ dock }) => {
    tabs.forEach((tab, index) => {
      const isOpen = panels[index].id === dock;
      assign(tab, { "aria-selected": isOpen, tabindex: isOpen || (!dock && index === 0) ? 0 : -1 });
    });
  });
  const onkeydown = (/** @type {KeyboardEvent} */ event) =>
    moveFocus(event, tabs, "ArrowLeft", "ArrowRight")?.click();
  return h(
    "div",
    { class: "tabs", role: "tablist", "aria-label": "Tables and charts", onkeydown },
    tabs,
  );
}

/** @param {HTMLElement} dock @param {string} first The tab that opens if none has been. */
function sizeButtons(dock, first) {
  let last = first;
  const enlarge = button({
    label: "Enlarge the panel",
    icon: "fit",
    iconOnly: true,
    kind: "quiet small enlarge",
    "aria-pressed": false,
  });
  const fold = button({ label: "Fold or unfold the panel", iconOnly: true, kind: "quiet small" });
  enlarge.addEventListener("click", () => {
    const isLarge = dock.classList.toggle("large");
    dock.parentElement?.classList.toggle("large-dock", isLarge);
    assign(enlarge, { "aria-pressed": isLarge });
    fill(enlarge, icon(isLarge ? "shrink" : "fit"));
  });
  fold.addEventListener("click", () => store.set({ dock: store.get().dock ? null : last }));
  store.watch(["dock"], ({ dock: open }) => {
    last = open ?? last;
    enlarge.hidden = !open;
    dock.classList.toggle("open", open !== null);
    assign(fold, { "aria-expanded": open !== null });
    fill(fold, icon(open ? "down" : "up"));
  });
  return [enlarge, fold];
}

/** @param {HTMLElement} element @param {Panel[]} panels */
export function mountDock(element, panels) {
  const slot = h("div", { class: "dock-slot" });
  fill(
    element,
    grip(element),
    h("div", { class: "dock-head row" }, tabList(panels), sizeButtons(element, panels[0].id)),
    slot,
  );
  let latest = new AbortController();
  /** The style sheets size the dock, and place it, by what it holds. @param {string | undefined} kind */
  const holds = (kind) => assign(element.parentElement ?? element, { "data-dock": kind });
  const isWithheld = () => store.get().concealed && !INPUTS.includes(store.get().dock ?? "");
  store.subscribe(
    ({ dock }) => `${dock} ${isWithheld()}`,
    async (_, { dock }) => {
      latest.abort();
      latest = new AbortController();
      const { signal } = latest;
      const panel = panels.find(({ id }) => id === dock);
      const body = h("div", {
        class: "dock-panel",
        role: "tabpanel",
        "aria-labelledby": `tab-${dock}`,
      });
      fill(slot, panel && body);
      if (!panel || isWithheld()) {
        fill(
          body,
          h("p", { class: "panel-empty muted" }, "This shows when you reveal the answer."),
        );
        return holds(panel && "withheld");
      }
      try {
        const mount = await panel.load();
        if (signal.aborted) return;
        const unmount = mount(body);
        holds(
          body.querySelector(".figure")
            ? "chart"
            : body.querySelector(".panel-scroll")
              ? "table"
              : "text",
        );
        signal.addEventListener("abort", () => unmount?.());
      } catch (error) {
        fill(body, callout("error", `This tab did not load: ${problemOf(error).message}`));
      }
    },
  );
}
