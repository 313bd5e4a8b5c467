// Start Python from a snapshot of its memory, which tooling/node/snapshot.mjs takes at build time.
//
// This leans on private parts of Pyodide, so runner.js keeps the ordinary start behind it.

/** @import { PyodideAPI } from "pyodide" */

/**
 * The archive is the length of this as JSON, the JSON, and then the bytes that it lists, in order.
 * @typedef {object} Contents
 * @property {number} header The size of what Pyodide puts before the memory.
 * @property {number} memory The size of the memory.
 * @property {[number, number][]} spans The start and size of each part of the memory that differs
 *   from a new instance's. The rest is in the WebAssembly file already.
 * @property {[string, number][]} files The path and size of each file that Python may yet read.
 */

const WASM_PAGE = 65536;

/**
 * Emscripten's `create`, with a look at the memory before any code has run in it.
 * @param {(settings: any) => Promise<any>} create
 * @param {(memory: WebAssembly.Memory) => void} look
 */
export function withNewMemory(create, look) {
  return (/** @type {any} */ settings) =>
    new Promise((resolve, reject) => {
      const { instantiateWasm } = settings;
      settings.instantiateWasm = (/** @type {object} */ imports, /** @type {Function} */ done) =>
        instantiateWasm(imports, (/** @type {any} */ instance, /** @type {unknown} */ module) => {
          try {
            look(instance.exports.memory);
            done(instance, module);
          } catch (error) {
            reject(error);
          }
        });
      create(settings).then(resolve, reject);
    });
}

/**
 * @param {(options: object) => Promise<PyodideAPI>} load Pyodide's loader, with the usual options.
 * @param {(settings: any) => Promise<any>} create Emscripten's.
 * @param {Promise<Uint8Array>} archive
 */
export async function restore(load, create, archive) {
  const { contents, take } = open(await archive);
  const { header, memory, spans } = contents;
  const image = new Uint8Array(header + memory);
  image.set(take(header));
  const createWithImage = withNewMemory(create, (fresh) => {
    fresh.grow((memory - fresh.buffer.byteLength) / WASM_PAGE);
    image.set(new Uint8Array(fresh.buffer), header);
    for (const [start, size] of spans) image.set(take(size), header + start);
  });
  const pyodide = await load({
    _loadSnapshot: image,
    createPyodideModule: async (/** @type {unknown} */ settings) => {
      const module = await createWithImage(settings);
      keepTrampoline(module, image.subarray(header));
      return module;
    },
  });
  writeFiles(pyodide, { contents, take });
  // Otherwise every visitor would draw the build's random numbers.
  pyodide.pyimport("random").seed();
  return pyodide;
}

/**
 * Add the files that the snapshot left for later.
 * @param {PyodideAPI} pyodide @param {Uint8Array} archive Its contents list only files.
 */
export function addFiles(pyodide, archive) {
  writeFiles(pyodide, open(archive));
  pyodide.pyimport("sys").path_importer_cache.clear();
}

/** @param {PyodideAPI} pyodide @param {ReturnType<typeof open>} archive */
function writeFiles({ FS }, { contents, take }) {
  for (const [path, size] of contents.files) {
    FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    FS.writeFile(path, take(size), { canOwn: true });
  }
}

/** @param {Uint8Array} bytes */
function open(bytes) {
  let position = 4;
  /** @param {number} size */
  const take = (size) => {
    position += size;
    return bytes.subarray(position - size, position);
  };
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  /** @type {Contents} */
  const contents = JSON.parse(new TextDecoder().decode(take(length)));
  return { contents, take };
}

/**
 * CPython calls C functions through a helper that it picks to suit the browser. The pointer to it
 * must be this browser's, and not that of the Node which took the snapshot.
 * @param {any} module @param {Uint8Array} memory
 */
function keepTrampoline(module, memory) {
  const address =
    module.__PyRuntime + module.HEAP32[module.__PyEM_EMSCRIPTEN_TRAMPOLINE_OFFSET / 4];
  if (!(address > 0)) throw new Error("this Pyodide keeps its trampoline elsewhere");
  memory.set(module.HEAPU8.subarray(address, address + 4), address);
}
