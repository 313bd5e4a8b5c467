/** One limit as a sentence, with its values and its station edited where they stand. */

import { FIELDS, OBJECTIVE_FIELDS } from "../../catalog.js";
import { assign, fill, h, icon, iconButton } from "../../dom.js";
import { timeUnit } from "../../format.js";
import { store } from "../../state/store.js";
import { believedLimits } from "../../state/trust.js";
import { limitValue } from "../../words.js";
import { boundInput } from "../fields/input.js";
import { isBehind } from "../results/freshness.js";
import {
  ASSUMED_LOSS,
  fromPercent,
  holderOf,
  isSet,
  piecesOf,
  toPercent,
  wordsOf,
} from "./kinds.js";
import { moveLimit, removeLimit } from "./limit-edits.js";

/** @import { Scenario, State } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */
/** @import { Slot } from "./limit-edits.js" */

const STANDINGS = /** @type {const} */ ({
  true: { tone: "kept", words: "Kept", mark: "good" },
  false: { tone: "missed", words: "Missed", mark: "warning" },
  null: { tone: "open", words: "Too close to call", mark: "unsure" },
});

/** @param {string} field */
export function declared(field) {
  return OBJECTIVE_FIELDS[field] ?? FIELDS[field];
}

/** What follows a field's value. @param {string} field @param {unknown} value @param {Scenario} scenario */
export function unitAfter(field, value, scenario) {
  const { kind } = declared(field);
  if (kind === "ratio") return "%";
  return kind === "time" && typeof value === "number" ? `\u00a0${timeUnit(scenario)}` : "";
}

/** @param {Slot} slot @param {string} field */
function valueBlank({ station }, field) {
  const { label, kind, help } = declared(field);
  /** @param {Scenario} scenario */
  const held = (scenario) =>
    holderOf(scenario, station)[field] ?? (field === "max_loss" ? ASSUMED_LOSS : undefined);
  const { input, error, refresh } = boundInput({
    label: station === null ? label : `${label} at ${station}`,
    kind,
    read: (scenario) => (kind === "ratio" ? toPercent(held(scenario)) : held(scenario)),
    // An emptied blank stays in the scenario, so that its sentence does.
    write(draft, value = "") {
      holderOf(draft, station)[field] = kind === "ratio" ? fromPercent(value) : value;
    },
    owns: (place) => (place.station ?? null) === station && place.field === field,
  });
  input.title = help;
  const unit = h("span");
  return {
    element: h("span", { class: "limit-blank" }, input, unit),
    error,
    /** @param {State} state */
    refresh(state) {
      // Python's objection to a share is in parts of 1, and the blank takes a percentage.
      const message = "Give a percentage above 0, up to 100.";
      const isShare = kind === "ratio" && typeof held(state.scenario) === "string";
      refresh(isShare && state.error ? { ...state, error: { ...state.error, message } } : state);
      fill(unit, unitAfter(field, held(state.scenario), state.scenario));
    },
  };
}

/** The name, under a list that is filled only once it is used: there may be hundreds of each.
 * @param {Slot} slot @param {(slot: Slot) => void} onMoved @returns {Part} */
function stationBlank(slot, onMoved) {
  const { kind, station } = slot;
  const label = `Station of the ${kind.title.toLowerCase()} at ${station}`;
  const list = h("select", { "aria-label": label }, h("option", { value: station }, station));
  function offerStations() {
    const options = store.get().scenario.stations.map((each) => {
      const { name } = each;
      return h("option", { value: name, disabled: name !== station && isSet(kind, each) }, name);
    });
    fill(list, options);
    list.value = station ?? "";
  }
  list.addEventListener("focus", offerStations);
  list.addEventListener("pointerdown", offerStations);
  list.addEventListener("change", () => {
    const other = list.value;
    moveLimit(slot, other);
    onMoved({ kind, station: other });
  });
  const name = h("span", { "aria-hidden": true }, station);
  return { element: h("span", { class: "limit-station" }, name, icon("down"), list), refresh() {} };
}

/** One of the user's words. @param {string} name @returns {Part} */
function wordBlank(name) {
  const element = h("span");
  return { element, refresh: ({ scenario }) => fill(element, wordsOf(scenario)[name]) };
}

/** Whether the design on show keeps the limit. @param {Slot} slot @returns {Part} */
function standingMark({ kind, station }) {
  const element = h("span");
  return {
    element,
    refresh(state) {
      const check = believedLimits(state).find(
        (each) => each.field === kind.field && each.station === station,
      );
      const standing = check && STANDINGS[`${check.met}`];
      const words =
        standing && `${standing.words}: ${limitValue(state.scenario, check, check.value)}`;
      assign(element, {
        class: ["limit-standing spoiler", standing?.tone, isBehind(state) && "behind"],
        role: words ? "img" : null,
        title: words,
        "aria-label": words,
      });
      fill(element, standing && icon(standing.mark));
    },
  };
}

/** @param {Slot} slot @param {(slot: Slot) => void} onMoved @returns {Part} */
export function limitSentence(slot, onMoved) {
  const { kind, station } = slot;
  /** @type {(Part & {error?: HTMLElement})[]} */
  const blanks = [];
  const pieces = piecesOf(kind).map((piece, i) => {
    if (i % 2 === 0) return piece;
    if (declared(piece)) blanks.push(valueBlank(slot, piece));
    else blanks.push(piece === "station" ? stationBlank(slot, onMoved) : wordBlank(piece));
    return blanks[blanks.length - 1].element;
  });
  const standing = standingMark(slot);
  const title = station === null ? kind.title : `${kind.title} at ${station}`;
  const remove = iconButton("Remove limit", "close", () => removeLimit(slot), "quiet small");
  const note = h("p", { class: "hint" });
  const element = h(
    "div",
    { class: "limit", role: "group", "aria-label": `Limit: ${title}` },
    standing.element,
    h("p", { class: "limit-words" }, pieces),
    remove,
    note,
    blanks.map(({ error }) => error),
  );
  return {
    element,
    refresh(state) {
      for (const part of [standing, ...blanks]) part.refresh(state);
      const isGiven = holderOf(state.scenario, station)[kind.field] !== undefined;
      remove.hidden = !isGiven && station === null;
      note.hidden = isGiven;
      note.textContent =
        station === null
          ? "Assumed, unless you give your own."
          : "Only measured. Give a share to make it a limit.";
    },
  };
}
