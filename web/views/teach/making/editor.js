/** The dialog in which a lesson's words and steps are edited. Every change is saved at once. */

import { button, fill, h, uniqueId } from "../../../dom.js";
import { attempt } from "../../../export/files.js";
import { manualLink } from "../../../manual.js";
import { loadDraft, newId, saveDraft } from "../../../state/drafts.js";
import { settledScenario } from "../../../state/json-text.js";
import { allocationOf, total } from "../../../state/read.js";
import { store } from "../../../state/store.js";
import { openDialog } from "../../../widgets.js";
import { counted, nounsOf } from "../../../words.js";
import { thumbnail } from "../../open/thumbnail.js";
import { askToKeepOnce } from "../../safety.js";
import { linkPart } from "./lesson-link.js";

/** @import { IconName } from "../../../dom.js" */
/** @import { Authored, AuthoredStep, Draft } from "../../../state/drafts.js" */

/** The design on the screen, as a step with no words yet. @returns {Promise<AuthoredStep>} */
async function newStep() {
  const scenario = await settledScenario();
  if (scenario.stations.length === 0) throw new Error("Draw or open a network first.");
  return { label: "", note: "", scenario };
}

/** Save a new draft, and return its id. @param {Authored} [copied] */
export async function createDraft(copied) {
  const steps = copied || store.get().scenario.stations.length === 0 ? [] : [await newStep()];
  const lesson = structuredClone(copied) ?? { title: "", question: "", steps, explanation: "" };
  const id = newId();
  saveDraft({ version: 1, id, updated: Date.now(), lesson });
  askToKeepOnce();
  return id;
}

/** A field that writes one of a record's texts as it is typed.
 * @template {string} Key
 * @param {string} label @param {Record<Key, string>} record @param {Key} key
 * @param {{rows?: number, placeholder: string, "aria-label"?: string}} props */
function textField(label, record, key, props) {
  const input = h(props.rows ? "textarea" : "input", {
    id: uniqueId(),
    class: "input",
    value: record[key],
    ...props,
  });
  input.addEventListener("input", () => {
    record[key] = input.value;
  });
  return label
    ? h("div", { class: "making-field" }, h("label", { for: input.id }, label), input)
    : input;
}

/** @param {AuthoredStep} step */
function designWords({ scenario }) {
  const { servers, buffers } = allocationOf(scenario);
  const { server, place } = nounsOf(scenario);
  const size = `${counted(total(servers), server)}, ${counted(total(buffers), place)}`;
  return `${scenario.name || "Untitled network"}: ${size}`;
}

class Editor {
  #list = h("ol", { class: "making-steps stack" });
  #undo = h("div", { class: "row muted", role: "status" });
  #link = linkPart();

  /** @param {Draft} draft @param {() => void} onSave */
  constructor(draft, onSave) {
    this.draft = draft;
    this.onSave = onSave;
    const { lesson } = draft;
    this.dialog = openDialog(
      { title: "Your lesson", wide: true },
      textField("Title", lesson, "title", { placeholder: "Untitled lesson" }),
      textField("Question", lesson, "question", {
        rows: 2,
        placeholder: "What should the class guess?",
      }),
      this.#list,
      this.#undo,
      h(
        "div",
        { class: "row wrap" },
        button({ label: "Make the next design", icon: "plus", onclick: () => this.dialog.close() }),
        h("span", { class: "hint" }, "Change the network, then press Add this design."),
        manualLink("teaching.md#your-own-lesson", "making a lesson"),
      ),
      textField("Explanation", lesson, "explanation", {
        rows: 2,
        placeholder: "Optional. It starts folded under “Why?”.",
      }),
      this.#link.element,
    );
    this.dialog.classList.add("making-editor");
    this.dialog.addEventListener("input", () => this.#save());
    this.#draw();
    this.#link.show(lesson, true);
    this.dialog.querySelector("input")?.focus();
  }

  /** If another tab has changed the draft meanwhile, its version stays as a copy. */
  #save() {
    const stored = loadDraft(this.draft.id);
    if (stored && stored.updated !== this.draft.updated) saveDraft({ ...stored, id: newId() });
    this.draft.updated = Date.now();
    this.#link.show(this.draft.lesson, saveDraft(this.draft));
    this.onSave();
  }

  /**
   * Give the lesson other steps.
   * @param {AuthoredStep[]} steps
   * @param {[index: number, selector: string]} focus The control that takes the focus.
   * @param {string} [loss] What was done, if it loses something and so can be undone.
   */
  change(steps, [index, selector], loss) {
    const { lesson } = this.draft;
    const before = lesson.steps;
    lesson.steps = steps;
    this.#save();
    this.#draw();
    const onclick = () => this.change(before, [index, "input"]);
    fill(this.#undo, loss && [loss, button({ label: "Undo", kind: "small", onclick })]);
    const row = this.#list.children[index];
    const target = row?.querySelector(`${selector}:enabled`) ?? row?.querySelector("input");
    /** @type {HTMLElement | null} */ (target ?? this.#undo.querySelector("button"))?.focus();
  }

  #draw() {
    fill(
      this.#list,
      this.draft.lesson.steps.map((step, index) => this.#row(step, index)),
    );
  }

  /** @param {AuthoredStep} step @param {number} index */
  #row(step, index) {
    const { steps } = this.draft.lesson;
    const name = `step ${index + 1}`;
    /** @param {string} label @param {IconName} icon @param {() => void} onclick */
    const tool = (label, icon, onclick, disabled = false) =>
      button({ label, icon, iconOnly: true, kind: `quiet small ${icon}`, onclick, disabled });
    const move = (/** @type {number} */ by, /** @type {string} */ selector) => () =>
      this.change(steps.with(index, steps[index + by]).with(index + by, step), [
        index + by,
        selector,
      ]);
    const remove = () =>
      this.change(
        steps.filter((other) => other !== step),
        [index, ".trash"],
        `Deleted ${name}.`,
      );
    const show = () => {
      this.dialog.close();
      store.open(step.scenario);
    };
    const replace = async () => {
      const { scenario } = await newStep();
      const loss = `Replaced the design of ${name}.`;
      this.change(steps.with(index, { ...step, scenario }), [index, ".replace"], loss);
    };
    return h(
      "li",
      { class: "making-step", "aria-label": `Step ${index + 1}` },
      thumbnail(step.scenario),
      h(
        "div",
        { class: "row" },
        h("span", { class: "lesson-mark", "aria-hidden": true }, index + 1),
        textField("", step, "label", {
          placeholder: `Design ${index + 1}`,
          "aria-label": `Name of ${name}`,
        }),
        tool(`Move ${name} up`, "up", move(-1, ".up"), index === 0),
        tool(`Move ${name} down`, "down", move(1, ".down"), index === steps.length - 1),
        tool(`Delete ${name}`, "trash", remove),
      ),
      textField("", step, "note", {
        rows: 2,
        placeholder: "Your note on this design",
        "aria-label": `Note on ${name}`,
      }),
      h(
        "div",
        { class: "row wrap" },
        h("span", { class: "hint" }, designWords(step)),
        button({ label: "Open this design", kind: "link small", onclick: show }),
        button({
          label: "Replace with the one on screen",
          kind: "link small replace",
          onclick: () => attempt(replace),
        }),
      ),
    );
  }
}

/** @param {string} id @param {() => void} onSave @param {{adds?: boolean}} [options] */
export async function openEditor(id, onSave, { adds = false } = {}) {
  const added = adds && (await newStep());
  const draft = loadDraft(id);
  if (!draft) throw new Error("That lesson was deleted in another tab.");
  const editor = new Editor(draft, onSave);
  const { steps } = draft.lesson;
  if (added) editor.change([...steps, added], [steps.length, "input"]);
}
