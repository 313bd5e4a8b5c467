// Check scripts and styles against the oldest browsers, by MDN's data:
//   node compatibility.mjs FOLDER TSCONFIG...
//
// A newer feature passes in CSS inside an @supports rule that tests for it, and in JavaScript
// under a comment that starts "Newer browsers only:" and says what the others do.

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve } from "node:path";
import { SyntaxKind } from "typescript/ast";
import { API } from "typescript/sync";
import { OLDEST } from "./browsers.mjs";

const { api, css, javascript } = createRequire(import.meta.url)("@mdn/browser-compat-data");

const PROVIDED = [
  // The build lowers this.
  "light-dark",
  // Older Safari prints with its own margins.
  "page",
  // web/fallbacks.js has these.
  ...["hidePopover", "popover", "popoverTargetElement", "showPopover", "togglePopover"],
  ...[
    "role",
    "ariaBusy",
    "ariaCurrent",
    "ariaDisabled",
    "ariaExpanded",
    "ariaLabel",
    "ariaPressed",
  ],
];
/** A browser that ignores these looks, scrolls or prints a little differently, and loses nothing. */
const HARMLESS =
  /^(-webkit-|-moz-|scrollbar-|overscroll-behavior|text-wrap|break-after$|cursor$|resize$|accent-color$)/;
const WAIVER = "Newer browsers only:";

/** The browsers that lack a feature. A prefix counts as support, as the build adds it. */
function lacking(feature) {
  const isUpTo = (version, oldest) =>
    /\d/.test(version) &&
    version.replace("≤", "").localeCompare(oldest, "en", { numeric: true }) <= 0;
  return Object.entries(OLDEST)
    .filter(([browser, oldest]) => {
      const statements = [feature?.__compat?.support[browser] ?? []].flat();
      const holds = ({ version_added, version_removed, flags }) =>
        !flags && isUpTo(version_added, oldest) && !isUpTo(version_removed, oldest);
      return statements.length > 0 && !statements.some(holds);
    })
    .map((entry) => entry.join(" "));
}

/** What MDN has on a name that TypeScript's own library declares. */
function scriptFeatures(name, owner = "") {
  // MDN dates these by when their interfaces got a name: scripts have always had them.
  if (/^(CSSStyleProperties|Iterator)$/.test(owner)) return [];
  const type = owner
    .replace(/^Readonly|Constructor$|Object$(?<=IteratorObject)/g, "")
    .replace(/^\w+\dArray$/, (array) =>
      javascript.builtins[array]?.[name] ? array : "TypedArray",
    );
  const home = owner
    ? (javascript.builtins[type] ?? javascript.builtins.Intl[type] ?? api[type])
    : { ...api.Window, ...api, ...javascript.builtins };
  const own = home?.[name] ?? home?.[`${name}_static`];
  if (own) return [own];
  if (owner && javascript.builtins[type]) return [];
  // MDN lists the members of a mixin, or a static one, under each interface that has them.
  return Object.values(api).flatMap((each) => each[name] ?? each[`${name}_static`] ?? []);
}

function* scriptUses(folder, configurations) {
  const compiler = new API({ cwd: process.cwd() });
  const projects = compiler.createSnapshot({ openProjects: configurations }).getProjects();
  for (const { program, checker } of projects) {
    for (const file of program.getSourceFileNames()) {
      if (!file.endsWith(".js") || relative(folder, file).startsWith("..")) continue;
      const source = program.getSourceFile(file);
      const names = [];
      const collect = (node) => {
        if (node.kind === SyntaxKind.Identifier) names.push(node);
        if (node.kind !== SyntaxKind.TypeReference) node.forEachChild(collect);
      };
      collect(source);
      const lines = source.text.split("\n");
      for (const [i, symbol] of checker.getSymbolAtLocation(names).entries()) {
        if (!symbol?.declarations.some(({ path }) => /\/lib\.[\w.]+\.d\.ts$/.test(path))) continue;
        const line = lineAt(source.text, names[i].end);
        if (lines[line - 2]?.includes(WAIVER)) continue;
        // Only a browser with touch events sends any, but `instanceof TouchEvent` needs the class.
        if (/^Touch/.test(symbol.getParent()?.name)) continue;
        const features = scriptFeatures(symbol.name, symbol.getParent()?.name);
        yield { file, line, name: symbol.name, features };
      }
    }
  }
  compiler.close();
}

/** Each name in a selector, an at-rule or a declaration, with what MDN has on it. */
function styleFeatures(text, isPrelude) {
  const each = (pattern, find) => [...text.matchAll(pattern)].map(([, name]) => [name, find(name)]);
  const type = (name) => css.types[name] ?? css.types.color[name] ?? css.types.image[name];
  if (text.startsWith("@supports")) return [];
  if (text.startsWith("@")) return each(/^@([\w-]+)/g, (name) => css["at-rules"][name]);
  if (isPrelude) return each(/:(\w[\w-]*)/g, (name) => css.selectors[name]);
  const property = text.split(":")[0].trim();
  if (HARMLESS.test(property)) return [];
  if (lacking(css.properties[property]).length > 0) return [[property, css.properties[property]]];
  return [
    ...each(/(?<=[:\s])([a-z][\w-]*)(?![\w(-])/g, (name) => css.properties[property]?.[name]),
    ...each(/([\w-]+)\(/g, type),
    ...each(/\d([a-z]+)\b/g, (name) => css.types.length[name]),
  ];
}

function* styleUses(folder) {
  for (const name of readdirSync(folder, { recursive: true })) {
    if (!name.endsWith(".css")) continue;
    const file = join(folder, name);
    const blank = (text) => text.replace(/./g, " ");
    const sheet = readFileSync(file, "utf8").replace(/\/\*.*?\*\/|"[^"]*"/gs, blank);
    const blocks = [];
    for (const { 0: whole, 1: text, 2: end, index } of sheet.matchAll(/\s*([^{};]*)([{};])/g)) {
      const tests = blocks.filter((block) => /^@supports (?!not)/.test(block)).join();
      const found = styleFeatures(text, end === "{").filter(([, feature]) => feature);
      // A test for one feature covers those that came with it.
      const tested = (tests.match(/[\w-]+/g) ?? []).flatMap((word) =>
        lacking(css.properties[word] ?? css.selectors[word] ?? css.types[word]),
      );
      for (const [name, feature] of found) {
        if (tests && lacking(feature).every((browser) => tested.includes(browser))) continue;
        yield { file, line: lineAt(sheet, index + whole.length), name, features: [feature] };
      }
      if (end === "{") blocks.push(text);
      if (end === "}") blocks.pop();
    }
  }
}

function lineAt(text, position) {
  return text.slice(0, position).split("\n").length;
}

const [folder, ...configurations] = process.argv.slice(2).map((path) => resolve(path));
const faults = new Set();
for (const use of [...scriptUses(folder, configurations), ...styleUses(folder)]) {
  const missing = use.features.map(lacking);
  if (PROVIDED.includes(use.name) || !missing[0] || missing.some(({ length }) => !length)) continue;
  faults.add(
    `${relative(".", use.file)}:${use.line}: ${use.name} is not in ${missing[0].join(", ")}`,
  );
}
for (const fault of faults) console.log(fault);
if (faults.size > 0) {
  console.log(`Do without, or add a fallback and an @supports rule or a "${WAIVER}" comment.`);
  process.exitCode = 1;
}
