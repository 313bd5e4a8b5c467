/** Small composite controls: menu, dialog, callout, disclosure and choices. */

import { button, fill, h, icon, iconButton, uniqueId } from "./dom.js";

/** @import { Child, IconName, Props } from "./dom.js" */
/** @typedef {{label: string, detail?: string, run: () => unknown} | {heading: string}} MenuItem */

const EDGE = 8;

/**
 * A button that drops a menu. The items are asked for each time it opens.
 * @param {Parameters<typeof button>[0]} trigger
 * @param {() => MenuItem[]} items
 */
export function menu(trigger, items) {
  const list = h("div", {
    id: uniqueId(),
    class: "menu floating",
    popover: "auto",
    role: "menu",
    "aria-label": trigger.label,
  });
  const opener = button({ kind: "quiet", "aria-haspopup": "menu", ...trigger });

  opener.popoverTargetElement = list;
  opener.addEventListener("click", (event) => {
    if (list.matches(":popover-open")) return;
    event.preventDefault();
    fill(
      list,
      items().map((item) => menuEntry(item, list)),
    );
    list.showPopover();
    placeBeside(list, opener.getBoundingClientRect());
    list.querySelector("button")?.focus();
  });
  list.addEventListener("keydown", (event) => {
    if (event.key === "Tab") list.hidePopover();
    else moveFocus(event, [...list.querySelectorAll("button")], "ArrowUp", "ArrowDown");
  });
  return h("div", { class: "menu-host" }, opener, list);
}

/** Under its button, or above it where there is more room. @param {HTMLElement} list @param {DOMRect} opener */
function placeBeside(list, { left, top, bottom }) {
  const [above, below] = [top - 1.5 * EDGE, innerHeight - bottom - 1.5 * EDGE];
  const rises = list.scrollHeight > below && above > below;
  list.style.maxHeight = `${rises ? above : below}px`;
  list.style.top = `${rises ? top - EDGE / 2 - list.offsetHeight : bottom + EDGE / 2}px`;
  list.style.left = `${Math.max(EDGE, Math.min(left, innerWidth - list.offsetWidth - EDGE))}px`;
}

/** @param {MenuItem} item @param {HTMLElement} list */
function menuEntry(item, list) {
  if ("heading" in item) return h("div", { class: "menu-heading hint" }, item.heading);
  const onclick = () => {
    list.hidePopover();
    item.run();
  };
  return h(
    "button",
    { type: "button", class: "menu-item", role: "menuitem", onclick },
    item.label,
    item.detail && h("span", { class: "hint" }, item.detail),
  );
}

/**
 * Move the focus among `items` with two arrow keys, Home and End. Returns the item reached.
 * @template {HTMLElement} T
 * @param {KeyboardEvent} event @param {T[]} items @param {string} back @param {string} forward
 */
export function moveFocus(event, items, back, forward) {
  const here = items.findIndex((item) => item.matches(":focus"));
  const index = {
    [back]: here - 1,
    [forward]: (here + 1) % items.length,
    Home: 0,
    End: -1,
  }[event.key];
  if (index === undefined) return undefined;
  event.preventDefault();
  items.at(index)?.focus();
  return items.at(index);
}

/**
 * Open a modal dialog. It leaves the page when it closes.
 * @param {{title: string, wide?: boolean}} options
 * @param {Child[]} content
 */
export function openDialog({ title, wide = false }, ...content) {
  const id = uniqueId();
  /** @returns {void} */
  const close = () => dialog.close();
  const dialog = h(
    "dialog",
    { class: ["dialog floating", wide && "wide"], "aria-labelledby": id },
    h(
      "div",
      { class: "dialog-head row spread" },
      h("h2", { id }, title),
      iconButton("Close", "close", close),
    ),
    h("div", { class: "dialog-body stack" }, ...content),
  );
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && close());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @type {Record<"info" | "good" | "warning" | "error", IconName>} */
const TONE_ICONS = {
  info: "info",
  good: "good",
  warning: "warning",
  error: "warning",
};

/** A message with an icon. @param {keyof typeof TONE_ICONS} tone @param {Child[]} content */
export function callout(tone, ...content) {
  return h("div", { class: ["callout", tone] }, icon(TONE_ICONS[tone]), h("div", {}, ...content));
}

/** The button that closes a message. @param {() => void} onclick */
export function dismissButton(onclick) {
  return iconButton("Dismiss", "close", onclick, "quiet small");
}

/** Content folded under a heading. @param {Child} summary @param {Child[]} content */
export function disclosure(summary, ...content) {
  return h(
    "details",
    { class: "disclosure" },
    h("summary", {}, summary),
    h("div", { class: "stack" }, ...content),
  );
}

/**
 * Radio buttons drawn as one bar. `show` marks a value without calling `choose`.
 * @template {string} T
 * @param {string} label @param {[T, string][]} options Each is a value and its label.
 * @param {(value: T) => void} choose
 */
export function segmented(label, options, choose) {
  const name = uniqueId();
  const element = h(
    "div",
    { class: "segmented", role: "radiogroup", "aria-label": label },
    options.map(([value, text]) =>
      h(
        "label",
        {},
        h("input", {
          type: "radio",
          name,
          value,
          onchange: () => choose(value),
        }),
        h("span", {}, text),
      ),
    ),
  );
  const show = (/** @type {T | null} */ value) => {
    for (const radio of element.querySelectorAll("input")) radio.checked = radio.value === value;
  };
  const relabel = (/** @type {string[]} */ texts) => {
    for (const [i, span] of element.querySelectorAll("span").entries()) span.textContent = texts[i];
  };
  return { element, show, relabel };
}

/** A drop-down list. @param {[string, string][]} options Values and labels. @param {Props} props */
export function select(options, props) {
  const entries = options.map(([value, text]) => h("option", { value }, text));
  return h("select", { class: "input", ...props }, entries);
}
