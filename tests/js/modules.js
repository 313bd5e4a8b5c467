// The page's state modules, beside a catalog that Python has just written, as the build does.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const python = process.platform === "win32" ? ".venv/Scripts/python.exe" : ".venv/bin/python";
const app = mkdtempSync(join(tmpdir(), "bcap-"));
process.on("exit", () => rmSync(app, { recursive: true }));

for (const part of ["state", "format.js", "units.js", "words.js"]) {
  cpSync(join(root, "web", part), join(app, part), { recursive: true });
}
writeFileSync(join(app, "package.json"), '{"type": "module"}');
execFileSync(join(root, python), ["-m", "tooling.exports", app], { cwd: root });

/** What a Python program prints, read as JSON. */
export function fromPython(program) {
  return JSON.parse(execFileSync(join(root, python), ["-c", program], { cwd: root }));
}

/** Import a module by its path in `web/`. */
export function load(path) {
  return import(pathToFileURL(join(app, path)));
}
