/** Above the diagram: Python's loading or failure, a refused link, notices, and the description. */

import { button, fill, h } from "../dom.js";
import { engine } from "../engine/client.js";
import { applyFix } from "../state/actions.js";
import { store } from "../state/store.js";
import { callout } from "../widgets.js";

/** @import { Notice, State } from "../state/types.js" */

const MOST_NOTICES = 20;

/** @param {() => void} onclick */
function dismissButton(onclick) {
  return button({ label: "Dismiss", icon: "close", iconOnly: true, kind: "quiet small", onclick });
}

/** @param {HTMLElement} element @param {(HTMLElement | false)[]} buttons */
function withButtons(element, ...buttons) {
  element.append(...buttons.filter((each) => each !== false));
  return element;
}

function failure() {
  const element = h("div", { role: "alert" });
  engine.onStatus(({ state, message }) => {
    const retry = button({ label: "Retry", kind: "primary small", onclick: engine.retry });
    fill(
      element,
      state === "failed" && withButtons(callout("error", message, " Your network is safe."), retry),
    );
  });
  return element;
}

function refusedAddress() {
  const element = h("div", { role: "alert" });
  store.watch(["alert"], ({ alert, scenario }) => {
    const instead = h(
      "span",
      { class: "muted" },
      ` Showing “${scenario.name || "Untitled network"}” instead.`,
    );
    const dismiss = dismissButton(() => store.set({ alert: null }));
    fill(
      element,
      alert !== null && withButtons(callout("error", h("span", {}, alert), instead), dismiss),
    );
  });
  return element;
}

function noticeList() {
  const element = h("div", { class: "notices", role: "status" });
  /** @type {Set<string>} */
  const dismissed = new Set();
  let shown = "";
  /** @param {Notice} notice */
  const row = (notice) =>
    withButtons(
      callout("warning", notice.message),
      notice.fix !== null &&
        button({
          label: notice.fix_label ?? "Fix",
          kind: "small",
          onclick: () => applyFix(notice),
        }),
      dismissButton(() => {
        dismissed.add(notice.message);
        draw(store.get());
      }),
    );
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

function description() {
  const element = h("p", { class: "description detail" });
  store.subscribe(
    ({ scenario, origin }) => (origin.lesson ? "" : scenario.description),
    (text) => fill(element, text),
  );
  return element;
}

/** @param {HTMLElement} element */
export function mountAlerts(element) {
  fill(element, failure(), refusedAddress(), noticeList(), description());
}
