/** The scenario's limits as a list of sentences, and the menu that adds one. */

import { LIMITS_GOAL } from "../../catalog.js";
import { fill, h } from "../../dom.js";
import { manualLink } from "../../manual.js";
import { canLose, goalOf } from "../../state/read.js";
import { store } from "../../state/store.js";
import { menu } from "../../widgets.js";
import { fieldsOf, isSet, KINDS, piecesOf, toPercent, wordsOf } from "./kinds.js";
import { addLimit, offers } from "./limit-edits.js";
import { declared, limitSentence, unitAfter } from "./limit-sentence.js";

/** @import { Place, Scenario, State } from "../../state/types.js" */
/** @import { Part } from "../fields/input.js" */
/** @import { Offer, Slot } from "./limit-edits.js" */

/** The sentences on show. @type {Map<string, Part>} */
let sentences = new Map();

/** @param {Slot} slot */
const keyOf = ({ kind, station }) => JSON.stringify([kind.field, station]);

/** The network's limits, with the one that is assumed, then each station's. @param {Scenario} scenario @returns {Slot[]} */
function slotsOf(scenario) {
  const assumesLoss = goalOf(scenario) === LIMITS_GOAL && canLose(scenario);
  const onNetwork = KINDS.filter(
    (kind) => isSet(kind, scenario.objective) || (assumesLoss && kind.field === "max_loss"),
  );
  return [
    ...onNetwork.map((kind) => ({ kind, station: null })),
    ...scenario.stations.flatMap((each) =>
      KINDS.filter((kind) => kind.atStation && isSet(kind, each)).map((kind) => ({
        kind,
        station: each.name,
      })),
    ),
  ];
}

/** @param {Offer} offer @param {Scenario} scenario */
function offerWords({ kind, station, values }, scenario) {
  /** @type {Record<string, unknown>} */
  const blanks = { ...wordsOf(scenario), station };
  for (const [field, value] of Object.entries(values)) {
    const shown = declared(field).kind === "ratio" ? toPercent(value) : value;
    blanks[field] = shown + unitAfter(field, value, scenario);
  }
  return piecesOf(kind)
    .map((piece, i) => (i % 2 ? blanks[piece] : piece))
    .join("");
}

/** @param {Slot} slot @param {string} selector */
function focusIn(slot, selector) {
  const control = sentences.get(keyOf(slot))?.element.querySelector(selector);
  if (control instanceof HTMLElement) control.focus();
  if (control instanceof HTMLInputElement) control.select();
}

/** The way to the sentence that an error is about, or null if it is about none. @param {Place} place */
export function wayToLimit({ field, station = null }) {
  const kind = KINDS.find((each) => fieldsOf(each).includes(field ?? ""));
  if (!kind || store.get().mode !== "edit") return null;
  return () => {
    store.set({ selection: null }); // The inspector may lie over the question.
    focusIn({ kind, station }, "input");
    focusIn({ kind, station }, "[aria-invalid]");
  };
}

/** @returns {Part} */
export function limitsPart() {
  const list = h("div", { class: "limits" });
  const adder = menu({ label: "Add a limit", icon: "plus", kind: "link" }, () => {
    const state = store.get();
    const items = offers(state).map((offer) => ({
      label: offerWords(offer, state.scenario),
      detail: offer.kind.title,
      run() {
        addLimit(offer);
        focusIn(offer, "input");
      },
    }));
    return items.length > 0 ? items : [{ heading: "There is no limit left to add." }];
  });

  /** @param {State} state */
  function refresh(state) {
    const slots = slotsOf(state.scenario);
    if (slots.map(keyOf).join() !== [...sentences.keys()].join()) rebuild(slots);
    for (const sentence of sentences.values()) sentence.refresh(state);
  }

  /** The focus stays in a sentence that stays, and goes from any other to the menu. @param {Slot[]} slots */
  function rebuild(slots) {
    const focused = list.contains(document.activeElement) ? document.activeElement : null;
    const made = (/** @type {Slot} */ slot) =>
      sentences.get(keyOf(slot)) ?? limitSentence(slot, (moved) => focusIn(moved, "select"));
    sentences = new Map(slots.map((slot) => [keyOf(slot), made(slot)]));
    fill(
      list,
      [...sentences.values()].map(({ element }) => element),
    );
    if (focused instanceof HTMLElement)
      (focused.isConnected ? focused : adder.querySelector("button"))?.focus();
  }

  store.watch(["evaluation", "plan", "verification", "stale", "searching"], refresh);
  const tools = h("div", { class: "row" }, adder, manualLink("limits.md", "limits"));
  return { element: h("div", {}, list, tools), refresh };
}
