// Start Python inside a worker, and install our wheel with micropip.

import { downloadAll } from "./downloads.js";
import { app, library, lockFile, micropip, wheel } from "./release.js";

/** @import { PyodideAPI } from "pyodide" */

/** How much of the progress bar the download fills, and in how many steps. */
const DOWNLOAD_SHARE = 0.6;
const DOWNLOAD_STEPS = 100;

/**
 * @param {(stage: string, progress: number) => void} report
 * @returns {Promise<PyodideAPI>}
 */
export async function bootPython(report) {
  let shown = 0;
  /** @param {number} fraction */
  const onProgress = (fraction) => {
    if (fraction < shown + 1 / DOWNLOAD_STEPS) return;
    shown = fraction;
    report("Downloading Python", fraction * DOWNLOAD_SHARE);
  };
  const [files, { loadPyodide }, emscripten] = await Promise.all([
    downloadAll(onProgress),
    importScript("pyodide.js"),
    importScript("pyodide.asm.js"),
  ]);
  // From here on this worker has no use for the network, and Pyodide gets only what is in hand.
  globalThis.fetch = async (url) => unzipped(`${url}`, files.get(`${url}`) ?? Response.error());

  report("Starting Python", DOWNLOAD_SHARE);
  /** @type {Parameters<typeof import("pyodide").loadPyodide>[0]} */
  const options = {
    indexURL: library,
    stdLibURL: `${library}python_stdlib.zip.bin`,
    packageBaseUrl: library,
    lockFileContents: lockFile,
    createPyodideModule: emscripten.default,
  };
  const pyodide = await Promise.race([compilationFailure(), loadPyodide(options)]);

  report("Installing the solver", 0.85);
  await install(pyodide);
  files.clear();
  return pyodide;
}

/** @param {string} url @param {Response} file Gzipped if its address ends in .bin. */
function unzipped(url, file) {
  if (!url.endsWith(".bin")) return file;
  return new Response(file.body?.pipeThrough(new DecompressionStream("gzip")));
}

/** @param {string} name */
function importScript(name) {
  return import(library + name).catch((error) => {
    throw error instanceof TypeError ? new Error(`${name} could not be downloaded`) : error;
  });
}

/**
 * Pyodide only logs a failure to compile its WebAssembly, and then waits for ever.
 * @returns {Promise<never>}
 */
function compilationFailure() {
  const { instantiate, instantiateStreaming } = WebAssembly;
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = async (source, imports) => {
      const response = await source;
      // Not every host knows this type, and streaming insists on it.
      const compiled =
        response.headers.get("Content-Type") === "application/wasm"
          ? instantiateStreaming(response, imports)
          : instantiate(await response.arrayBuffer(), imports);
      compiled.catch(reject);
      return compiled;
    };
  });
}

/** @param {PyodideAPI} pyodide */
async function install(pyodide) {
  // All that is imported here lives as long as the worker, so looking for garbage is wasted time.
  const collector = pyodide.pyimport("gc");
  collector.disable();
  const extractDir = pyodide.pyimport("site").getsitepackages().pop();
  const [bytecode, installer, ours] = await Promise.all([
    bytesOf(`${app}bcap-bytecode.zip.bin`),
    save(pyodide, micropip),
    save(pyodide, wheel),
  ]);
  pyodide.unpackArchive(bytecode, "zip", { extractDir });
  pyodide.pyimport("sys").path.append(installer);
  await pyodide.pyimport("micropip").install(`emfs:${ours}`);
  pyodide.pyimport("bcap_core.bridge.tasks");
  collector.freeze();
  collector.enable();
}

/**
 * Put a file where Python can read it.
 * @param {PyodideAPI} pyodide @param {string} url
 */
async function save(pyodide, url) {
  const path = `/tmp/${url.split("/").at(-1)}`;
  pyodide.FS.writeFile(path, await bytesOf(url));
  return path;
}

/** @param {string} url */
async function bytesOf(url) {
  const response = await fetch(url);
  return new Uint8Array(await response.arrayBuffer());
}
