/** A link as a QR code. It is black on white in both themes, because cameras expect that. */

import { h, svg } from "../../dom.js";
import { loadQr } from "../../engine/libraries.js";

/** The most bytes that the largest QR code holds. */
export const CAPACITY = 2953;

/** @param {string} link */
export async function qrCode(link) {
  return drawQr((await loadQr()).encode, link);
}

/**
 * For callers that have loaded the library and cannot wait, such as printing.
 * @param {typeof import("uqr").encode} encode @param {string} link
 * @returns {Element}
 */
export function drawQr(encode, link) {
  if (link.length > CAPACITY) {
    return h("p", { class: "hint" }, "This network is too large for a QR code.");
  }
  const { size, data } = encode(link, { ecc: "L", border: 3 });
  const squares = data.flatMap((row, y) =>
    row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")),
  );
  return svg(
    "svg",
    {
      class: "qr",
      viewBox: `0 0 ${size} ${size}`,
      role: "img",
      "aria-label": "QR code of the link",
    },
    svg("rect", { width: size, height: size, fill: "#fff" }),
    svg("path", { d: squares.join(""), fill: "#000" }),
  );
}
