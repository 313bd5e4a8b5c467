/** The top bar. */

import { assign, button, fill, h, icon } from "../../dom.js";
import {
  attempt,
  saveCiwScript,
  saveFile,
  saveResultsCsv,
  saveResultsJson,
  saveTable,
  saveTemplate,
} from "../../export/files.js";
import { fileStem } from "../../format.js";
import { manualAddress } from "../../manual.js";
import { follow } from "../../state/follow.js";
import { store, TYPING } from "../../state/store.js";
import { menu } from "../../widgets.js";
import { diagramSvg } from "../diagram/index.js";
import { keepFresh } from "../fields/input.js";
import { openPasteDialog, pickFile } from "../open/import.js";
import { settingInput } from "../question/settings.js";
import { printReport } from "../report/index.js";
import { linkOnScreen } from "../share/on-screen.js";
import { concealWords, toggleConcealed } from "../teach/conceal.js";
import { toggleTheme } from "./theme.js";

/** @import { IconName } from "../../dom.js" */

/** @param {string} label @param {IconName} icon @param {() => unknown} onclick @param {boolean} [iconOnly] */
function tool(label, icon, onclick, iconOnly = false) {
  return button({ label, icon, iconOnly, kind: "quiet", onclick });
}

/** Each dialog is loaded when it is first opened. */
const DIALOGS = {
  about: async () => (await import("./about.js")).openAboutDialog(),
  examples: async () => (await import("../open/examples.js")).openExamplesDialog(),
  new: async () => (await import("../open/new.js")).openNewDialog(),
  share: async () => void (await import("../share/share-dialog.js")).openShareDialog(),
  work: async () => (await import("../open/work.js")).openWorkDialog(),
};
let isOpening = false;

/** A second click while a dialog loads opens no second one. @param {keyof typeof DIALOGS} name */
function opens(name) {
  return async () => {
    if (isOpening) return;
    isOpening = true;
    await attempt(DIALOGS[name]);
    isOpening = false;
  };
}

/** @param {"svg" | "png"} type */
function saveDiagram(type) {
  return attempt(async () => {
    const { exportImage } = await import("../../export/image.js");
    await exportImage(await diagramSvg(), fileStem(store.get().scenario), type);
  });
}

function openMenu() {
  return menu({ label: "Open", icon: "folder" }, () => [
    { label: "My work…", detail: "Saved in this browser; back it up", run: opens("work") },
    { label: "File…", detail: "JSON, CSV, TSV or Excel; or drop it anywhere", run: pickFile },
    { label: "Paste…", detail: "Spreadsheet cells, JSON or a link", run: openPasteDialog },
    { label: "Download a table template", run: saveTemplate },
  ]);
}

function exportMenu() {
  return menu({ label: "Export", icon: "external" }, () => [
    { heading: "Diagram" },
    { label: "Diagram as SVG", run: () => saveDiagram("svg") },
    { label: "Diagram as PNG", run: () => saveDiagram("png") },
    { heading: "Results" },
    { label: "Results as CSV", run: saveResultsCsv },
    { label: "Results as JSON", run: saveResultsJson },
    { label: "Print a report…", run: () => attempt(printReport) },
    { heading: "Network" },
    { label: "Table as CSV", detail: "Opens here again", run: saveTable },
    { label: "Ciw script", detail: "Simulates this design in Python", run: saveCiwScript },
  ]);
}

function historyTools() {
  const undo = tool("Undo", "undo", store.undo, true);
  const redo = tool("Redo", "redo", store.redo, true);
  store.watch(["undoLabel", "redoLabel", "typed"], ({ undoLabel, redoLabel, typed }) => {
    const last = typed === null ? undoLabel : TYPING;
    assign(undo, { disabled: !last, title: last ? `Undo: ${last}` : "Undo" });
    assign(redo, { disabled: !redoLabel, title: redoLabel ? `Redo: ${redoLabel}` : "Redo" });
  });
  return h("div", { class: "bar-history" }, undo, redo);
}

function title() {
  const name = settingInput("name", "Network name", "Untitled network");
  name.element.classList.add("bar-name");
  keepFresh(() => [name]);
  store.subscribe(
    ({ scenario }) => scenario.name,
    (text) => {
      document.title = text ? `${text} · BCAP` : "BCAP: buffer and server allocation";
    },
  );
  return name.element;
}

/** A link to a fragment would replace the scenario in the address. @param {string} label @param {string} region */
function skipButton(label, region) {
  const onclick = () => {
    const target = document.querySelector(`${region}[tabindex], ${region} button`);
    if (target instanceof HTMLElement) target.focus();
  };
  return button({ label, kind: "skip", onclick });
}

/** An embedded view's one way out: the same scenario in a tab of its own. */
function fullPageLink() {
  const link = h(
    "a",
    { class: "button quiet", href: location.pathname, target: "_blank", rel: "noopener" },
    icon("external"),
    "Open in BCAP",
  );
  follow(
    ({ stale, designKey, concealed }) => (stale ? null : `${concealed}${designKey}`),
    async (state, signal) => {
      const href = await linkOnScreen(state);
      if (!signal.aborted) link.href = href;
    },
  );
  return link;
}

function manual() {
  const link = { href: manualAddress("index.md"), target: "bcap-manual" };
  const naming = { title: "Manual", "aria-label": "Manual" };
  return h(
    "a",
    { class: "button quiet icon-only bar-manual", ...link, ...naming },
    h("span", {}, "?"),
  );
}

function concealButton() {
  const element = button({ label: "", title: "H", onclick: toggleConcealed });
  store.watch(["mode", "concealed"], ({ mode }) => {
    element.hidden = mode !== "present";
    fill(element, concealWords());
  });
  return element;
}

/** @param {HTMLElement} element @param {HTMLElement} learnMenu */
export function mountBar(element, learnMenu) {
  const brand = h("h1", { class: "brand row" }, h("span", {}, "BCAP"));
  if (store.get().mode === "embed") return fill(element, brand, title(), fullPageLink());
  const present = tool("Present", "present", () => store.set({ mode: "present" }));
  const leave = button({
    label: "Leave presentation",
    icon: "close",
    onclick: () => store.set({ mode: "edit" }),
  });
  const documents = [
    tool("Examples", "grid", opens("examples")),
    h(
      "div",
      { class: "detail" },
      tool("New", "plus", opens("new")),
      openMenu(),
      tool("Save", "download", saveFile),
    ),
  ];
  fill(
    element,
    skipButton("Skip to the diagram", "#diagram"),
    skipButton("Skip to the answer", "#answer"),
    brand,
    title(),
    historyTools(),
    h(
      "div",
      { class: "bar-tools" },
      documents,
      learnMenu,
      h("div", { class: "detail" }, exportMenu(), present),
    ),
    h(
      "div",
      { class: "bar-extras" },
      tool("Switch light and dark", "theme", toggleTheme, true),
      h("div", { class: "detail" }, manual(), tool("About BCAP", "info", opens("about"), true)),
    ),
    button({ label: "Share", icon: "link", kind: "detail", onclick: opens("share") }),
    concealButton(),
    leave,
  );
  store.watch(["mode"], ({ mode }) => {
    const hadFocus = [present, leave].some((each) => each.matches(":focus"));
    leave.hidden = mode !== "present";
    document.documentElement.classList.toggle("presenting", mode === "present");
    if (hadFocus) requestAnimationFrame(() => (leave.hidden ? present : leave).focus());
  });
}
