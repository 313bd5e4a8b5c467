/** Words around the drawing: the invitation to start, the status, and the line of hints. */

import { button, h, uniqueId } from "../../dom.js";
import { store } from "../../state/store.js";
import { glyph } from "./glyph.js";
import { swatch } from "./help.js";
import { arrow, bufferShape, serverShapes } from "./shapes.js";

/** @import { Editor } from "./index.js" */

const HINTS = {
  symbols:
    "B buffer places (waiting only) · c servers · μ service rate · s² variability · λ arrival rate",
  building:
    "Click + to add the next station, or drag it to another to connect. Click a station to edit it.",
  keys: "Arrows go to a station · Enter edits · N adds the next · C connects · Shift + arrows move",
};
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
      arrow("M-56 0h20", { x: -31, y: 0 }),
      arrow("M2 0h56", { x: 62, y: 0 }),
      bufferShape(station, 4),
      serverShapes(station, 1),
    ),
    h("h2", {}, "Draw your network"),
    h(
      "p",
      { class: "muted" },
      "Start with the station where jobs arrive. Each + then adds the next.",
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

/** Says when the drawing is not simply the scenario with its present result. */
export function statusBadge() {
  const element = h("p", { class: "diagram-status badge" });
  store.watch(["searching", "plan", "error", "evaluation"], (state) => {
    const searching = state.searching && state.plan;
    element.hidden = !searching && !(state.error && state.evaluation);
    element.textContent = searching ? "Best design so far" : "Marks are out of date";
    element.classList.toggle("accent", Boolean(searching));
    element.classList.toggle("warning", !searching);
  });
  return element;
}

/** One line under the drawing, with whatever helps most at the moment. @param {Editor} editor */
export function hintLine({ board, handles, commands }) {
  const element = h("p", { class: "diagram-hint hint", id: uniqueId() });
  const hint = () => {
    const { scenario, origin, mode } = store.get();
    if (scenario.stations.length === 0) return "";
    if (handles.connecting) {
      return `Choose the station that ${board.nameAt(handles.connecting.source)} sends jobs to. Escape stops.`;
    }
    if (mode !== "embed" && board.surface.querySelector(":focus-visible")) return HINTS.keys;
    const byHand = mode === "edit" && !(origin.example || origin.lesson || origin.link);
    return byHand && scenario.stations.length < BEGINNER_STATIONS ? HINTS.building : HINTS.symbols;
  };
  const update = () => {
    if (element.textContent !== hint()) element.textContent = hint();
    element.classList.toggle("prompt", handles.connecting !== null);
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
