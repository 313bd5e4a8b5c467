// Libraries and data that are served beside the page, each loaded on first use.

import { app, library } from "./release.js";

/** How often each library has failed to load. @type {Map<string, number>} */
const failures = new Map();

/** @returns {Promise<typeof import("@dagrejs/dagre")>} */
export function loadDagre() {
  return load("dagre.js");
}

/** @returns {Promise<typeof import("uqr")>} */
export function loadQr() {
  return load("uqr.js");
}

/**
 * The part of D3 that the diagram needs, which tooling/node/bundle.mjs picks out.
 * @returns {Promise<Pick<typeof import("d3"), "select" | "zoom" | "ZoomTransform">>}
 */
export function loadD3() {
  return load("zoom.js");
}

/** @returns {Promise<typeof import("@observablehq/plot")>} */
export async function loadPlot() {
  // D3 and Plot come bundled only as scripts that define a global.
  await load("d3.js");
  await load("plot.js");
  return Reflect.get(globalThis, "Plot");
}

/** @returns {Promise<unknown>} */
export function loadPopoverPolyfill() {
  return load("popover.js");
}

/**
 * The built-in examples, each with its scenario. This does not wait for Python.
 * @returns {Promise<any[]>}
 */
export async function loadExamples() {
  const response = await fetch(`${app}examples.json`);
  if (!response.ok) throw new Error(`The examples did not load (HTTP ${response.status}).`);
  return response.json();
}

/**
 * A browser remembers that an import failed, so another try needs another address.
 * @param {string} file
 */
async function load(file) {
  const failed = failures.get(file) ?? 0;
  try {
    return await import(library + file + (failed > 0 ? `?try=${failed + 1}` : ""));
  } catch (cause) {
    failures.set(file, failed + 1);
    throw new Error(`${file} did not load. Check your connection, and try again.`, { cause });
  }
}
