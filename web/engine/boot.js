// Start Python inside a worker, and install our wheel with micropip.

import { app, library, lockFile, micropip, wheel } from "./release.js";

const fetchFromNetwork = globalThis.fetch;

/**
 * @param {(stage: string, progress: number) => void} report
 * @returns {Promise<import("pyodide").PyodideAPI>}
 */
export async function bootPython(report) {
  // Pyodide only logs a failed download or compilation, and then waits for ever.
  /** @type {Promise<never>} */
  const failure = new Promise((_, reject) => {
    const { instantiateStreaming } = WebAssembly;
    /** @param {unknown} error */
    const fail = (error) => {
      reject(error);
      return failure;
    };
    globalThis.fetch = (url) => download(url instanceof Request ? url.url : `${url}`).catch(fail);
    WebAssembly.instantiateStreaming = (source, imports) => {
      const started = () => report("Starting Python", 0.5);
      return instantiateStreaming(source, imports).finally(started).catch(fail);
    };
  });
  return Promise.race([failure, install(report)]);
}

/** @param {(stage: string, progress: number) => void} report */
async function install(report) {
  report("Downloading Python", 0.1);
  const [pyodide, installer, installerBytecode, wheelBytes, bytecode] = await Promise.all([
    loadInterpreter(),
    downloadBytes(micropip),
    downloadBytes(`${library}micropip-bytecode.zip`),
    downloadBytes(wheel),
    downloadBytes(`${app}bcap-bytecode.zip`),
  ]);

  report("Installing the solver", 0.8);
  const extractDir = pyodide.pyimport("site").getsitepackages().pop();
  for (const archive of [installer, installerBytecode, bytecode]) {
    pyodide.unpackArchive(archive, "zip", { extractDir });
  }
  const path = `/tmp/${wheel.split("/").at(-1)}`;
  pyodide.FS.writeFile(path, wheelBytes);
  await pyodide.pyimport("micropip").install(`emfs:${path}`);
  return pyodide;
}

async function loadInterpreter() {
  /** @type {[typeof import("pyodide"), {default: any}]} */
  const [{ loadPyodide }, emscripten] = await Promise.all([
    import(`${library}pyodide.mjs`),
    import(`${library}pyodide.asm.mjs`),
  ]);
  return loadPyodide({
    indexURL: library,
    packageBaseUrl: library,
    lockFileContents: lockFile,
    createPyodideModule: emscripten.default,
  });
}

/** @param {string} url */
async function downloadBytes(url) {
  const response = await fetch(url);
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * Fetch a file and leave a copy where the service worker keeps it, so that a first visit
 * downloads Python once whatever the host's cache headers are.
 * @param {string} url
 */
async function download(url) {
  const folder = url.startsWith(library) ? library : app;
  // Storage may be missing, blocked or full. The page works without it.
  const cache = await globalThis.caches?.open(folder).catch(() => undefined);
  const kept = await cache?.match(url);
  if (kept) return kept;

  const name = url.split("/").at(-1);
  const response = await fetchFromNetwork(url).catch(() => {
    throw new Error(`${name} could not be downloaded`);
  });
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  cache?.put(url, response.clone()).catch(() => {});
  return response;
}
