// Run bytecode.py inside Pyodide: node bytecode.mjs STDLIB [FUNCTION SOURCE TARGET]...
// A target that ends in .bin is gzipped.

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { loadPyodide } from "pyodide";

const [stdLibURL, ...steps] = process.argv.slice(2);
// Tracebacks keep their line numbers but lose their columns, which take up much room.
const env = { PYTHONHASHSEED: "0", PYTHONNODEBUGRANGES: "1" };
const pyodide = await loadPyodide({ stdLibURL, env });
pyodide.runPython(readFileSync(new URL("../bytecode.py", import.meta.url), "utf8"));

while (steps.length > 0) {
  const [name, source, target] = steps.splice(0, 3);
  pyodide.FS.writeFile("/tmp/source.zip", readFileSync(source));
  pyodide.globals.get(name)("/tmp/source.zip", "/tmp/target.zip");
  const archive = pyodide.FS.readFile("/tmp/target.zip");
  writeFileSync(target, target.endsWith(".bin") ? gzipSync(archive, { level: 9 }) : archive);
}
