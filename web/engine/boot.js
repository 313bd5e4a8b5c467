// Start Python inside a worker: from its snapshot, or in the ordinary way.

import { downloadAll, downloadShared } from "./downloads.js";
import { archives, installer, library, lockFile, onFirstUse } from "./release.js";
import { addFiles, restore } from "./snapshot.js";

/** @import { PyodideAPI } from "pyodide" */
/** @import { Launch } from "./messages.js" */
/** @typedef {Map<string, Response>} Files */

/** How much of the progress bar the download fills, and in how many steps. */
const DOWNLOAD_SHARE = 0.8;
const DOWNLOAD_STEPS = 100;

/**
 * @param {Launch} launch
 * @param {(stage: string, progress: number) => void} report
 * @returns {Promise<PyodideAPI>}
 */
export async function bootPython({ fromSnapshot, mayStore }, report) {
  let shown = 0;
  /** @param {number} fraction */
  const onProgress = (fraction) => {
    if (fraction < shown + 1 / DOWNLOAD_STEPS) return;
    shown = fraction;
    report("Downloading Python", fraction * DOWNLOAD_SHARE);
  };
  const { wasm, snapshot, stdlib, bytecode, wheel } = archives;
  const needed = fromSnapshot ? [wasm, snapshot] : [wasm, stdlib, bytecode, wheel, ...installer];
  const [files, { loadPyodide }, { default: create }] = await Promise.all([
    downloadAll(needed, mayStore, onProgress),
    importScript("pyodide.js"),
    importScript("pyodide.asm.js"),
  ]);
  // Pyodide, and so Python, gets only what is in hand. It asks for its WebAssembly unzipped.
  globalThis.fetch = async (url) => {
    if (`${url}.bin` === wasm) return unzipped(files, wasm, "application/wasm");
    // This is empty beside a snapshot, which brings its own part of the standard library.
    return `${url}` === stdlib ? unzipped(files, stdlib) : Response.error();
  };

  report("Starting Python", DOWNLOAD_SHARE);
  const failure = compilationFailure();
  /** @param {object} options @returns {Promise<PyodideAPI>} */
  const load = (options) => {
    const usual = { indexURL: library, packageBaseUrl: library, lockFileContents: lockFile };
    // The snapshot cannot but have one hash seed, so the ordinary start takes the same.
    const env = { PYTHONHASHSEED: "0" };
    return Promise.race([failure, loadPyodide({ ...usual, env, stdLibURL: stdlib, ...options })]);
  };
  const pyodide = await (fromSnapshot
    ? restore(load, create, bytesOf(files, snapshot))
    : load({ createPyodideModule: create }));
  if (!fromSnapshot) {
    report("Installing the solver", 0.92);
    await installSolver(pyodide, files);
  }
  files.clear();
  return pyodide;
}

/**
 * Download and install a package that serves one feature, or the rest of our own.
 * @param {PyodideAPI} pyodide @param {string} name @param {Launch} launch
 */
export async function installOnFirstUse(pyodide, name, { fromSnapshot, mayStore }) {
  if (name === "bcap_core") {
    if (!fromSnapshot) return;
    const files = await downloadShared(archives.later, mayStore);
    return addFiles(pyodide, await bytesOf(files, archives.later));
  }
  const files = await downloadAll([...installer, ...onFirstUse[name]], mayStore);
  await installWheels(pyodide, files, onFirstUse[name]);
}

/** @param {Files} files @param {string} url Gzipped if it ends in .bin. */
function unzipped(files, url, type = "application/octet-stream") {
  const body = files.get(url)?.body;
  const plain = url.endsWith(".bin") ? body?.pipeThrough(new DecompressionStream("gzip")) : body;
  return new Response(plain, { headers: { "Content-Type": type } });
}

/** @param {Files} files @param {string} url */
async function bytesOf(files, url) {
  return new Uint8Array(await unzipped(files, url).arrayBuffer());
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
  const { instantiateStreaming } = WebAssembly;
  return new Promise((_, reject) => {
    WebAssembly.instantiateStreaming = (source, imports) => {
      const compiled = instantiateStreaming(source, imports);
      compiled.catch(reject);
      return compiled;
    };
  });
}

/** @param {PyodideAPI} pyodide @param {Files} files */
async function installSolver(pyodide, files) {
  // All that is imported here lives as long as the worker, so looking for garbage is wasted time.
  const collector = pyodide.pyimport("gc");
  collector.disable();
  const extractDir = pyodide.pyimport("site").getsitepackages().pop();
  pyodide.unpackArchive(await bytesOf(files, archives.bytecode), "zip", { extractDir });
  await installWheels(pyodide, files, [archives.wheel]);
  pyodide.pyimport("bcap_core.bridge.tasks").prepare();
  collector.freeze();
  collector.enable();
}

/** @param {PyodideAPI} pyodide @param {Files} files @param {string[]} wheels In order of need. */
async function installWheels(pyodide, files, wheels) {
  /** @param {string} url */
  const save = async (url) => {
    const path = `/tmp/${url.split("/").at(-1)}`;
    pyodide.FS.writeFile(path, await bytesOf(files, url));
    return path;
  };
  for (const url of installer) pyodide.pyimport("sys").path.append(await save(url));
  for (const url of wheels) await pyodide.pyimport("micropip").install(`emfs:${await save(url)}`);
}
