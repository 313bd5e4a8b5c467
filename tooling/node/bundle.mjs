// Bundle the page for the browsers in browsers.mjs:
//   node bundle.mjs page WEB GENERATED OUT   the scripts. Writes preloads.json beside GENERATED's.
//   node bundle.mjs styles SOURCE TARGET     one style sheet
//   node bundle.mjs zoom TARGET              the part of D3 that the diagram needs

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, posix, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { transform } from "lightningcss";
import { OLDEST } from "./browsers.mjs";

const COMMON = {
  bundle: true,
  charset: "utf8",
  format: "esm",
  logLevel: "warning",
  minify: true,
  target: Object.entries(OLDEST).map(([name, version]) => name.replace("safari_", "") + version),
};
const NOT_IMPORTED = ["main.js", "page.js", "support.js", "sw.js", "engine/worker.js"];

async function page(web, generated, out) {
  const nameOf = (path) => relative(web, path).replaceAll(sep, "/");
  const options = { ...COMMON, absWorkingDir: web, outdir: out, outbase: web, metafile: true };
  const virtual = new Map(
    readdirSync(generated).map((name) => [name, readFileSync(join(generated, name), "utf8")]),
  );
  const plugins = [virtualModules(web, virtual)];

  const { metafile } = await build({ ...options, entryPoints: ["page.js"], plugins, write: false });
  const eager = reachedFrom("page.js", metafile.inputs);
  const importsOf = (path) => metafile.inputs[path].imports;
  const lazy = Object.keys(metafile.inputs)
    .flatMap(importsOf)
    .filter(({ kind, path }) => kind === "dynamic-import" && !eager.has(path))
    .map(({ path }) => path);

  // esbuild makes a chunk for each set of importers, which would cut the first load into dozens.
  // It stays in one piece if every lazy module imports all of it.
  const wholePage = importsOf("page.js")
    .filter(({ kind }) => kind === "import-statement")
    .map(({ original }) => `import ${JSON.stringify(original)};`);
  virtual.set("eager.js", wholePage.join("\n"));
  plugins.push({
    name: "one chunk for the first load",
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.js$/, namespace: "file" }, ({ path }) =>
        lazy.includes(nameOf(path))
          ? { contents: `${readFileSync(path, "utf8")}\nimport "./eager.js";` }
          : undefined,
      ),
  });

  // The page never loads this. It is how tests, and the console, reach into the bundle.
  const modules = Object.keys(metafile.inputs)
    .map((path) => path.replace(/^virtual:release/, "engine/release").replace(/^virtual:/, ""))
    .filter((path) => !NOT_IMPORTED.includes(path));
  const reexport = (path, i) => `import * as m${i} from "./${path}"; all["${path}"] = m${i};`;
  const listing = ['import "./eager.js"; export const all = {};', ...modules.map(reexport)];
  virtual.set("modules.js", listing.join("\n"));

  const shipped = { ...options, plugins, sourcemap: "linked" };
  const [{ metafile: split }] = await Promise.all([
    build({
      ...shipped,
      entryPoints: ["main.js", "engine/client.js", { in: "./modules.js", out: "modules" }],
      splitting: true,
      chunkNames: "chunks/[name]-[hash]",
    }),
    build({ ...shipped, entryPoints: ["engine/worker.js"] }),
  ]);
  const outputs = Object.entries(split.outputs);
  const loadedWith = (entry) => {
    const [start] = outputs.find(([, { entryPoint }]) => entryPoint === entry);
    const paths = [...reachedFrom(start, split.outputs)];
    return paths.map((path) => relative(out, resolve(web, path)).replaceAll(sep, posix.sep));
  };
  const preloads = { engine: loadedWith("engine/client.js"), page: loadedWith("page.js") };
  writeFileSync(join(generated, "preloads.json"), JSON.stringify(preloads));
}

/** Modules that the build writes, found by their file's name where `web` has no such file. */
function virtualModules(web, sources) {
  return {
    name: "virtual",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
        sources.has(basename(path)) && !existsSync(join(resolveDir, path))
          ? { path: basename(path), namespace: "virtual" }
          : undefined,
      );
      onLoad({ filter: /./, namespace: "virtual" }, ({ path }) => ({
        contents: sources.get(path),
        resolveDir: web,
      }));
    },
  };
}

/** A file and all that it imports, leaving out `import()`. */
function reachedFrom(start, files) {
  const reached = new Set([start]);
  for (const path of reached) {
    for (const each of files[path].imports) {
      if (each.kind === "import-statement") reached.add(each.path);
    }
  }
  return reached;
}

function styles(source, target) {
  const targets = Object.fromEntries(
    Object.entries(OLDEST).map(([name, version]) => {
      const [major, minor = 0] = version.split(".").map(Number);
      return [name.replace("safari_ios", "ios_saf"), (major << 16) | (minor << 8)];
    }),
  );
  const { code } = transform({
    filename: source,
    code: readFileSync(source),
    minify: true,
    targets,
  });
  writeFileSync(target, code);
}

async function zoom(outfile) {
  const contents = 'export { select, zoom, ZoomTransform } from "d3";';
  await build({ ...COMMON, stdin: { contents, resolveDir: process.cwd() }, outfile });
}

const [command, ...paths] = process.argv.slice(2);
await { page, styles, zoom }[command](...paths);
