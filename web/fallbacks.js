/** What some of the browsers that BCAP runs in lack. */

import { loadPopoverPolyfill } from "./engine/libraries.js";

/** Properties that stand for attributes, which Firefox has had only since version 119. */
const ARIA = [
  "role",
  "ariaBusy",
  "ariaCurrent",
  "ariaDisabled",
  "ariaExpanded",
  "ariaLabel",
  "ariaPressed",
];

/** Await this before any view is mounted. */
export async function addFallbacks() {
  for (const property of ARIA) if (!(property in Element.prototype)) reflect(property);
  if (!("popover" in HTMLElement.prototype)) await loadPopoverPolyfill();
  document.addEventListener("pointerdown", closeOnOutsideTap, { capture: true });
}

/** @param {string} property */
function reflect(property) {
  const attribute = property.replace("aria", "aria-").toLowerCase();
  Object.defineProperty(Element.prototype, property, {
    get() {
      return this.getAttribute(attribute);
    },
    set(value) {
      if (value === null || value === undefined) this.removeAttribute(attribute);
      else this.setAttribute(attribute, value);
    },
  });
}

/** Safari on iOS sends no tap on a plain part of the page, unless something listens for it. @param {PointerEvent} event */
function closeOnOutsideTap({ target, pointerType }) {
  if (pointerType === "mouse" || !(target instanceof Element)) return;
  const invoked = target.closest("button")?.popoverTargetElement;
  for (const popover of document.querySelectorAll("[popover=auto]:popover-open")) {
    const isInside = popover === invoked || popover.contains(target);
    if (!isInside && popover instanceof HTMLElement) popover.hidePopover();
  }
}
