/** Words around the drawing: the invitation to start, the status, and the line of hints. */

import { button, h, uniqueId } from "../../../dom.js";
import { store } from "../../../state/store.js";
import { glyph } from "../layout/glyph.js";
import { symbolsIn } from "../render/looks.js";
import { arrow, bufferShape, serverShapes, swatch } from "../render/shapes.js";

/** @import { Editor } from "../index.js" */

const HINTS = {
  building:
    "Click + to add the next station, or drag it to another to connect. Click a station to edit it.",
  tapping: "Tap + to add the next station. Tap a station to edit it.",
  keys: "Arrows go to a station · Enter edits · N adds the next · C connects · Shift + arrows move",
  far: "Zoom in to read the stations.",
};
const coarsePointer = matchMedia("(pointer: coarse)");
/** A network drawn by hand shows the building hint until it has this many stations. */
const BEGINNER_STATIONS = 6;

/** @param {Editor} editor */
export function invitation({ commands }) {
  const station = glyph(1, 4);
  const start = button({
    label: "Add the first station",
    icon: "plus",
    kind: "primary",
    onclick: () => commands.addAlone(),
  });
  const element = h(
    "div",
    { class: "diagram-invitation" },
    swatch(
      "-60 -18 128 36",
      arrow("M-58 0h18", { x: -35, y: 0 }),
      arrow("M2 0h56", { x: 62, y: 0 }),
      bufferShape(station, 4),
      serverShapes(station, 1),
    ),
    h("h2", {}, "Draw your network"),
    h(
      "p",
      { class: "muted" },
      "Start with the station where jobs arrive. Its + then adds the next.",
    ),
    start,
  );
  store.subscribe(
    ({ scenario, mode, origin }) =>
      scenario.stations.length === 0 && mode !== "embed" && !origin.link,
    (isEmpty) => {
      element.hidden = !isEmpty;
      // Deleting the last station must not drop the keyboard's focus.
      if (isEmpty && document.activeElement?.matches(".net-station")) start.focus();
    },
  );
  return element;
}

/** Says when the drawing is not simply the scenario with its present result.
 * @param {Editor["board"]} board */
export function statusBadge(board) {
  const element = h("p", { class: "diagram-status badge", hidden: true });
  board.addEventListener("draw", () => {
    const { error, evaluation } = store.get();
    const searching = board.showsSearch;
    const words = searching
      ? "Best design so far"
      : error && evaluation
        ? "Marks are out of date"
        : "";
    if (words === element.textContent) return;
    element.hidden = !words;
    element.textContent = words;
    element.classList.toggle("accent", searching);
    element.classList.toggle("warning", !searching);
  });
  return element;
}

/** One line under the drawing, with whatever helps most at the moment. @param {Editor} editor */
export function hintLine({ board, handles, commands }) {
  const element = h("p", { class: "diagram-hint hint", id: uniqueId() });
  const hint = () => {
    const { scenario, origin, mode, plan } = store.get();
    if (scenario.stations.length === 0) return "";
    if (handles.connecting) {
      const { source, objection } = handles.connecting;
      return (
        objection ||
        `Choose the station that ${board.nameAt(source)} sends jobs to: for rework, an earlier one or itself.`
      );
    }
    if (mode !== "embed" && board.surface.querySelector(":focus-visible")) return HINTS.keys;
    if (board.detail === "far") return HINTS.far;
    const byHand = mode === "edit" && !(origin.example || origin.lesson || origin.link);
    if (byHand && !plan && scenario.stations.length < BEGINNER_STATIONS) {
      return coarsePointer.matches ? HINTS.tapping : HINTS.building;
    }
    const { facts } = board;
    const symbols = symbolsIn(board.layout, facts, board.detail);
    // What differs from today matters more just now than the rates, and the line must not grow.
    const entries = facts.changes?.length
      ? symbols.toSpliced(2, Math.max(symbols.length - 3, 0))
      : symbols;
    // Lines break between entries only.
    return entries
      .map((entry) => entry.replaceAll(" ", "\u00a0").replace("+/", "+\u2060/\u2060"))
      .join(" · ");
  };
  const update = () => {
    const words = hint();
    // A long prompt grows upwards, so that the drawing does not shift while a route is aimed.
    element.style.height = handles.connecting
      ? element.style.height || `${element.offsetHeight}px`
      : "";
    if (element.textContent !== words) element.textContent = words;
    element.classList.toggle("prompt", handles.connecting !== null);
    element.classList.toggle("refused", Boolean(handles.connecting?.objection));
  };
  board.surface.setAttribute("aria-describedby", element.id);
  board.addEventListener("draw", update);
  board.surface.addEventListener("focusout", update);
  handles.addEventListener("change", () => {
    update();
    commands.announce(handles.connecting ? hint() : "No longer connecting.");
  });
  return element;
}
