// Start Python with our package, and write the archives that web/engine/snapshot.js restores:
// node snapshot.mjs STDLIB WHEEL BYTECODE SNAPSHOT LATER

import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { loadPyodide } from "pyodide";
import create from "pyodide/pyodide.asm.mjs";
import { withNewMemory } from "../../web/engine/snapshot.js";

/** Memory is compared with a new instance's in blocks of this many bytes. */
const BLOCK = 512;

const [stdLibURL, wheel, bytecode, snapshotTarget, laterTarget] = process.argv.slice(2);
let fresh;
const pyodide = await loadPyodide({
  stdLibURL,
  env: { PYTHONHASHSEED: "0" },
  _makeSnapshot: true,
  _sysExecutable: "python",
  createPyodideModule: withNewMemory(create, ({ buffer }) => {
    fresh = Buffer.from(buffer.slice(0));
  }),
});
const { FS, _module: module } = pyodide;
const script = (name) =>
  pyodide.runPython(
    `${readFileSync(new URL("../snapshot.py", import.meta.url), "utf8")}\n${name}()`,
    { globals: pyodide.toPy({}) },
  );

FS.writeFile("/tmp/wheel.zip", readFileSync(wheel));
FS.writeFile("/tmp/bytecode.zip", gunzipSync(readFileSync(bytecode)));
script("start");
clearUnusedMemory();
const snapshot = Buffer.from(pyodide.makeMemorySnapshot().buffer);
const header = snapshot.length - module.HEAPU8.length;
const memory = snapshot.subarray(header);
const spans = changedSpans();
const [atStart, later] = JSON.parse(script("files_to_keep"));
writeArchive(snapshotTarget, atStart, { header, memory: memory.length, spans }, [
  snapshot.subarray(0, header),
  ...spans.map(([start, size]) => memory.subarray(start, start + size)),
]);
writeArchive(laterTarget, later, {}, []);

function writeArchive(target, paths, description, parts) {
  const bodies = paths.map((path) => FS.readFile(path));
  const files = paths.map((path, i) => [path, bodies[i].length]);
  const contents = Buffer.from(JSON.stringify({ ...description, files }));
  const length = new Uint8Array(Uint32Array.of(contents.length).buffer);
  writeFileSync(
    target,
    gzipSync(Buffer.concat([length, contents, ...parts, ...bodies]), { level: 8 }),
  );
}

/** What was freed still holds its old bytes, which would have to be downloaded. */
function clearUnusedMemory() {
  const top = module._sbrk(0);
  const taken = [];
  for (const size of [65536, 4096, 512, 64]) {
    do {
      taken.push(module._malloc(size));
      module.HEAPU8.fill(0, taken.at(-1), taken.at(-1) + size);
    } while (taken.at(-1) < top);
  }
  for (const address of taken) module._free(address);
  module.HEAPU8.fill(0, module._emscripten_stack_get_end(), module._emscripten_stack_get_current());
}

function changedSpans() {
  const before = Buffer.concat([fresh], memory.length);
  const found = [];
  for (let start = 0; start < memory.length; start += BLOCK) {
    if (memory.compare(before, start, start + BLOCK, start, start + BLOCK) === 0) continue;
    const last = found.at(-1);
    if (last && last[0] + last[1] === start) last[1] += BLOCK;
    else found.push([start, BLOCK]);
  }
  return found;
}
