/** The panel that edits the selected station or route. */

import { button, fill, h } from "../../../dom.js";
import { store } from "../../../state/store.js";
import { keepFresh, labelled } from "../../fields/input.js";
import { probabilityInput } from "../../fields/routes.js";
import { stationForm } from "../../fields/station.js";
import { stationFacts } from "../../results/station-facts.js";

/** @import { Child, IconName } from "../../../dom.js" */
/** @import { Selection, State } from "../../../state/types.js" */
/** @import { Board } from "../render/board.js" */
/** @import { Commands } from "./commands.js" */
/** @import { Handles } from "./handles.js" */

/** Pixels kept free between the panel and the station, enough for the station's handle. */
const CLEARANCE = 60;

export class Inspector {
  element = h("div", { class: "diagram-inspector floating", role: "group", hidden: true });
  /** The station that the panel is about, or that its route starts from. */
  #owner = -1;
  #shown = "";
  #dispose = () => {};

  /** @param {Board} board @param {Commands} commands @param {Handles} handles */
  constructor(board, commands, handles) {
    this.board = board;
    this.commands = commands;
    this.handles = handles;
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || this.element.querySelector(":popover-open")) return;
      event.preventDefault();
      this.#close();
    });
    board.addEventListener("draw", () => this.#follow(store.get()));
  }

  /** @param {HTMLElement} stage */
  mount(stage) {
    stage.append(this.element);
    this.#follow(store.get());
  }

  /** Select a station or route and move the focus into its panel. @param {Selection} selection */
  enter(selection) {
    store.set({ selection });
    const input = this.element.querySelector("textarea") ?? this.element.querySelector("input");
    input?.focus();
    input?.select();
  }

  #close() {
    const owner = this.#owner;
    // The focus goes first, so that a name being typed is taken before its field disappears.
    this.board.focus(owner);
    store.set({ selection: null });
  }

  /** @param {State} state */
  #follow({ selection, mode, scenario, origin }) {
    const name = selection?.station ?? selection?.route?.[0];
    this.#owner = mode === "embed" ? -1 : scenario.stations.findIndex((each) => each.name === name);
    // A renamed station keeps its index, and so its form and the focus in it.
    const subject = this.#owner < 0 ? "" : JSON.stringify([this.#owner, selection?.route]);
    document.body.classList.toggle(
      "inspecting",
      subject !== "" && mode === "edit" && !origin.lesson,
    );
    if (subject === this.#shown) return;
    this.#shown = subject;
    this.#dispose();
    this.element.hidden = !subject;
    if (!subject || !selection) this.#show("", [], null, () => {});
    else if (selection.route) this.#showRoute(...selection.route);
    else this.#showStation(selection.station);
    if (subject) this.#standAside();
  }

  /** @param {string} name */
  #showStation(name) {
    const { commands } = this;
    const form = stationForm(name);
    const facts = stationFacts();
    const connect = () => {
      const source = this.#owner;
      this.#close();
      this.handles.startConnecting(source);
    };
    const actions = [
      textButton("Add next", () => commands.addAfter(this.#owner)),
      textButton("Connect", connect),
      iconButton("Duplicate station", "copy", () => commands.duplicate(this.#owner)),
      iconButton("Delete station", "trash", () => commands.remove(this.#owner)),
    ];
    this.#show("Selected station", actions, form.element, () => {
      form.dispose();
      facts.dispose();
    });
    this.element.lastElementChild?.before(facts.element);
  }

  /** @param {string} from @param {string} to */
  #showRoute(from, to) {
    const field = labelled("Probability, p", probabilityInput(from, to));
    const body = h(
      "div",
      { class: "stack" },
      h("strong", {}, `${from} → ${to}`),
      field.element,
      h("p", { class: "hint" }, "Jobs that take no route leave the network."),
    );
    const actions = [
      textButton("Insert station", () => this.commands.insert(from, to)),
      iconButton("Delete route", "trash", () => this.commands.disconnect(from, to)),
    ];
    this.#show(
      "Selected route",
      actions,
      body,
      keepFresh(() => [field]),
    );
  }

  /** @param {string} label @param {HTMLElement[]} actions @param {Child} body @param {() => void} dispose */
  #show(label, actions, body, dispose) {
    this.#dispose = dispose;
    this.element.setAttribute("aria-label", label);
    const close = iconButton("Close", "close", () => this.#close());
    fill(
      this.element,
      body && h("div", { class: "diagram-actions" }, actions, close),
      body && h("div", { class: "diagram-form" }, body),
    );
  }

  /** Where the panel lies over the drawing, keep it off the station that it is about. */
  #standAside() {
    const { board, element } = this;
    if (!board.layout.positions[this.#owner]) return;
    const { left, right, bottom } = board.viewport.toScreen(board.boxOf(this.#owner));
    const roomOnRight = board.viewport.size.width - right - CLEARANCE;
    element.classList.toggle("left", roomOnRight < element.offsetWidth && left > roomOnRight);
    // On a phone it is a sheet along the foot of the screen.
    const sheet = element.getBoundingClientRect();
    const covered = board.surface.getBoundingClientRect().top + bottom - sheet.top;
    if (sheet.width >= document.documentElement.clientWidth && covered > 0) scrollBy(0, covered);
  }
}

/** @param {string} label @param {() => void} onclick */
function textButton(label, onclick) {
  return button({ label, kind: "small", onclick });
}

/** @param {string} label @param {IconName} icon @param {() => void} onclick */
function iconButton(label, icon, onclick) {
  return button({ label, icon, iconOnly: true, kind: "quiet small", onclick });
}
