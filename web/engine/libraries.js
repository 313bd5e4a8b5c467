// Libraries and data that are served beside the page, each loaded on first use.

import { app, library } from "./release.js";

/** @returns {Promise<typeof import("@dagrejs/dagre")>} */
export function loadDagre() {
  return import(`${library}dagre.js`);
}

/** @returns {Promise<typeof import("uqr")>} */
export function loadQr() {
  return import(`${library}uqr.js`);
}

/** @returns {Promise<typeof import("d3")>} */
export function loadD3() {
  return loadGlobal("d3.js", "d3");
}

/** @returns {Promise<typeof import("@observablehq/plot")>} */
export async function loadPlot() {
  await loadD3();
  return loadGlobal("plot.js", "Plot");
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
 * D3 and Plot come bundled only as scripts that define a global.
 * @param {string} file
 * @param {string} name
 */
async function loadGlobal(file, name) {
  await import(library + file);
  return Reflect.get(globalThis, name);
}
