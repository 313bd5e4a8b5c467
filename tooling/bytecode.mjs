// Run bytecode.py inside Pyodide: node bytecode.mjs STDLIB SOURCE TARGET [SOURCE TARGET ...]

import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "pyodide";

const [stdLibURL, ...paths] = process.argv.slice(2);
const pyodide = await loadPyodide({ stdLibURL, env: { PYTHONHASHSEED: "0" } });
pyodide.runPython(readFileSync(new URL("bytecode.py", import.meta.url), "utf8"));

for (let index = 0; index < paths.length; index += 2) {
  const [source, target] = paths.slice(index);
  const compile = pyodide.globals.get(source.endsWith(".whl") ? "compile_wheel" : "compile_stdlib");
  pyodide.FS.writeFile("/tmp/source.zip", readFileSync(source));
  compile("/tmp/source.zip", "/tmp/target.zip");
  writeFileSync(target, pyodide.FS.readFile("/tmp/target.zip"));
}
