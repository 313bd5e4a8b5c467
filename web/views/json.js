/** The scenario as JSON text. What is typed stays as typed until the scenario changes elsewhere. */

import { button, fill, h } from "../dom.js";
import { textOf, typeText } from "../state/json-text.js";
import { store } from "../state/store.js";
import { errorLine, showError } from "./fields/input.js";
import { BUFFERS_MEANING } from "./fields/quantity-fields.js";

/** @import { Scenario, State } from "../state/types.js" */

/** @param {unknown} value */
function oneLine(value) {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ", ").replace(/\n */g, "");
}

/** One station or route a line. @param {Scenario} scenario */
function jsonText(scenario) {
  const entries = Object.entries(scenario).filter(([, value]) => value !== undefined);
  const lines = entries.map(([key, value]) => {
    const isList = Array.isArray(value) && value.length > 0;
    const text = isList
      ? `[\n${value.map((item) => `    ${oneLine(item)}`).join(",\n")}\n  ]`
      : oneLine(value);
    return `  "${key}": ${text}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** @param {string} text @param {number | null | undefined} faulty */
function lineNumbers(text, faulty) {
  const numbers = text.split("\n").map((_, index) => `${index + 1}\n`);
  if (!faulty) return numbers.join("");
  const [before, after] = [numbers.slice(0, faulty - 1), numbers.slice(faulty)];
  return [before.join(""), h("mark", {}, numbers[faulty - 1]), after.join("")];
}

/** @param {HTMLTextAreaElement} area @param {number} line @param {number} column */
function moveCaret(area, line, column) {
  const before = area.value.split("\n").slice(0, line - 1);
  const offset = before.reduce((sum, text) => sum + text.length + 1, 0) + column - 1;
  area.setSelectionRange(offset, offset);
  area.focus();
  area.setSelectionRange(offset, offset + 1);
}

/** @param {HTMLElement} element */
export function mountJson(element) {
  const area = h("textarea", {
    class: "json-text",
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    "aria-label": "Scenario JSON",
  });
  const gutter = h("pre", { class: "json-lines", "aria-hidden": true });
  const error = errorLine(area);
  const hint = h(
    "span",
    { class: "hint" },
    `Edits apply as you type. ${BUFFERS_MEANING} A time may be "42 s", a rate "12/h".`,
  );
  const jump = button({ label: "Go to the error", kind: "small" });
  const discard = button({ label: "Discard edits", kind: "small", onclick: store.undo });
  area.addEventListener("input", () => typeText(area.value));
  area.addEventListener("blur", store.seal);
  area.addEventListener("scroll", () => gutter.scrollTo(0, area.scrollTop));
  jump.addEventListener("click", () => {
    const { line, column } = store.get().error?.place ?? {};
    moveCaret(area, line ?? 1, column ?? 1);
  });

  /** @param {State} state */
  function draw({ scenario, evaluated, typed, error: problem }) {
    // Python knows which version an edit has come to need.
    const version = evaluated?.version ?? scenario.version;
    const text = typed ?? textOf(scenario) ?? jsonText({ ...scenario, version });
    if (area.value !== text) area.value = text;
    fill(gutter, lineNumbers(text, problem?.place.line));
    showError(area, error, problem?.message ?? "");
    hint.hidden = problem !== null;
    jump.hidden = !problem?.place.line;
    discard.hidden = !problem || typed === null;
  }

  fill(
    element,
    h(
      "div",
      { class: "panel" },
      h("div", { class: "json-editor" }, gutter, area),
      h("div", { class: "panel-tools row wrap" }, hint, error, jump, discard),
    ),
  );
  return store.watch(["scenario", "evaluated", "typed", "error"], draw);
}
