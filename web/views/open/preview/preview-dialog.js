/** The preview of a table in doubt. Python reads the table again after each answer. */

import { button, fill, h } from "../../../dom.js";
import { count } from "../../../format.js";
import { manualLink } from "../../../manual.js";
import { problemOf } from "../../../state/problems.js";
import { toast } from "../../../toast.js";
import { callout, openDialog, select } from "../../../widgets.js";
import { keepDraft } from "../import-dialog.js";
import { openPreviewed, previewOf } from "../import-source.js";
import { questionList } from "./doubts.js";
import { network } from "./network.js";
import { sheet } from "./sheet-columns.js";

/** @import { Choices, Choose, Input, Preview, Question } from "./preview-types.js" */

/** Choices that are about one sheet's cells, and so end with it. */
const OF_A_SHEET = ["columns", "units", "rows"];

/**
 * @param {Input} input
 * @param {Preview} first How it reads with no choice made.
 * @param {(text: string) => void} editText Shows a text in the paste dialog.
 */
export function openPreview(input, first, editText) {
  let preview = first;
  /** @type {Choices} */
  const choices = {};
  let latest = Promise.resolve();
  let requests = 0;
  let isDone = false;
  /** Drawing between a press and its release would take away what is being clicked. */
  let released = Promise.resolve();

  const top = h("div", { class: "row wrap" });
  const cells = h("div", { class: "preview-sheet" });
  const messages = h("div", { class: "stack preview-messages", role: "alert" });
  const questions = h("div", { class: "stack preview-questions" });
  const result = h("section", { class: "preview-network", "aria-label": "The network" });
  const status = h("span", { class: "hint", role: "status" });
  const opener = button({ label: "Open", kind: "primary", onclick: open });
  const text = input.text ?? textOf(input);

  /** @type {Choose} */
  function choose(choice, value, key) {
    if (key) choices[choice] = { .../** @type {object} */ (choices[choice]), [key]: value };
    else if (value === "") delete choices[choice];
    else choices[choice] = String(value);
    if (choice === "sheet") for (const name of OF_A_SHEET) delete choices[name];
    const request = ++requests;
    dialog.ariaBusy = "true";
    latest = previewOf(input, choices)
      .catch((error) => {
        return { ...preview, scenario: null, problems: [{ ...problemOf(error), choice: null }] };
      })
      .then(async (answer) => {
        await released;
        if (request !== requests) return;
        preview = {
          ...answer,
          questions: withAnswered(answer.questions, preview.questions, choices),
        };
        dialog.ariaBusy = "false";
        draw();
      });
  }

  async function open() {
    await latest;
    if (preview.scenario) {
      isDone = true;
      dialog.close();
      openPreviewed(preview);
    } else {
      const wanted = dialog.querySelector(".preview-question.open input") ?? messages;
      wanted.scrollIntoView({ block: "center" });
      if (wanted instanceof HTMLInputElement) wanted.focus();
    }
  }

  function draw() {
    const { table, scenario, problems, warnings, notices } = preview;
    const restoreFocus = rememberFocus(dialog);
    const faults = problems.filter(({ choice }) => !choice);
    const unanswered = preview.questions.filter(({ standing }) => standing === "open").length;
    fill(top, summary(preview, choose));
    fill(cells, table && sheet(table, preview, choose));
    cells.hidden = !table;
    fill(
      messages,
      faults.length > 0 &&
        callout(
          "error",
          faults.map(({ message }) => h("p", {}, message)),
        ),
      warnings.map(({ message }) => callout("warning", message)),
    );
    fill(
      questions,
      questionList(preview.questions, table?.words, choose),
      notices.map(({ message }) => h("p", { class: "hint" }, message)),
    );
    const blocked = [
      faults.length > 0 && count(faults.length, "problem"),
      unanswered > 0 && count(unanswered, "question"),
    ];
    status.textContent = scenario ? "" : `${blocked.filter(Boolean).join(" and ")} left`;
    const empty = h("p", { class: "hint" }, "The network appears here once the table can be read.");
    fill(result, scenario ? network(scenario) : empty);
    opener.ariaDisabled = String(!scenario);
    restoreFocus();
  }

  function edit() {
    isDone = true;
    dialog.close();
    editText(text);
  }

  const dialog = openDialog(
    { title: input.filename ? `Check ${input.filename}` : "Check the table" },
    top,
    cells,
    h("div", { class: "preview-parts" }, h("div", { class: "stack" }, messages, questions), result),
    h(
      "div",
      { class: "row preview-foot" },
      text && button({ label: "Edit the text", kind: "quiet", onclick: edit }),
      status,
      opener,
    ),
  );
  dialog.classList.add("preview");
  dialog.addEventListener("pointerdown", () => {
    released = new Promise((resolve) => {
      for (const type of ["pointerup", "pointercancel", "change"]) {
        addEventListener(type, () => setTimeout(resolve), { once: true, capture: true });
      }
    });
  });
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
    if (event.target.type === "text") event.target.dispatchEvent(new Event("change"));
    event.preventDefault();
    open();
  });
  dialog.addEventListener("close", () => {
    if (isDone || !input.text) return;
    keepDraft(input.text);
    toast("The table was not opened. Its text is kept under Open, Paste.");
  });
  draw();
  const firstOpen = dialog.querySelector(".preview-question.open input");
  (firstOpen instanceof HTMLElement ? firstOpen : opener).focus({ preventScroll: true });
}

/**
 * The questions, with those that an answer has settled still in their places, to be changed again.
 * @param {Question[]} questions @param {Question[]} earlier @param {Choices} choices
 */
function withAnswered(questions, earlier, choices) {
  const all = [...questions];
  for (const [position, question] of earlier.entries()) {
    const { choice, column } = question;
    const chosen = choices[choice];
    const answer = typeof chosen === "object" ? chosen[column ?? ""] : chosen;
    if (answer && !all.some((each) => each.choice === choice && each.column === column)) {
      all.splice(position, 0, { ...question, answer: String(answer), standing: "answered" });
    }
  }
  return all;
}

/** The line above the sheet. @param {Preview} preview @param {Choose} choose */
function summary({ table, sheets, sheet: chosen }, choose) {
  const list = select(
    sheets.map((name) => [name, name]),
    { "data-key": "sheet", value: chosen, onchange: () => choose("sheet", list.value) },
  );
  const shown = table && table.row_count > table.rows.length;
  return [
    sheets.length > 1 && h("label", { class: "row" }, "Sheet", list),
    table &&
      h(
        "p",
        { class: "muted" },
        "Check how each column is read. ",
        shown && `These are the first ${table.rows.length} of ${table.row_count} rows. `,
        manualLink("tables.md#headings", "tables"),
      ),
  ];
}

/** Returns what puts the focus, and anything half typed, back after drawing. @param {HTMLElement} scope */
function rememberFocus(scope) {
  const before = document.activeElement;
  const key = before instanceof HTMLElement && before.dataset.key;
  return () => {
    const after = key && scope.querySelector(`[data-key="${CSS.escape(key)}"]`);
    if (!(after instanceof HTMLElement)) return;
    after.focus({ preventScroll: true });
    if (before instanceof HTMLInputElement && after instanceof HTMLInputElement) {
      if (before.type !== "text") return;
      after.value = before.value;
      after.setSelectionRange(before.selectionStart, before.selectionEnd);
      after.dispatchEvent(new Event("input"));
    }
  };
}

/** A file's text, if it is UTF-8 and no workbook. @param {Input} input */
function textOf({ base64 = "" }) {
  const bytes = Uint8Array.from(atob(base64.slice(0, 400_000)), (letter) => letter.charCodeAt(0));
  const text = new TextDecoder().decode(bytes);
  return base64.length > 400_000 || /[\0\uFFFD]/.test(text) ? "" : text;
}
