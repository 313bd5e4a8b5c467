/** Makes popovers, which the menus are, work alike in every browser. */

import { loadPopoverPolyfill } from "./engine/libraries.js";

/** Await this before anything makes a popover, or asks whether one is open. */
export async function supportPopovers() {
  if (!("popover" in HTMLElement.prototype)) await loadPopoverPolyfill();
  document.addEventListener("pointerdown", closeOnOutsideTap, { capture: true });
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
