/** The live drawing: keeps the layout, the scene and the view in step with the store. */

import { svg } from "../../../dom.js";
import { changesOf } from "../../../state/proposal.js";
import { shownAllocation } from "../../../state/read.js";
import { store } from "../../../state/store.js";
import { believedLimits, shownEvaluation } from "../../../state/trust.js";
import { singledOut } from "../../results/bottleneck.js";
import { isBehind } from "../../results/freshness.js";
import { boxAt, detailAt } from "../layout/frame.js";
import { grow } from "../layout/geometry.js";
import { readGraph } from "../layout/graph.js";
import { layOut, layOutToPresent, withMoved } from "../layout/index.js";
import { layer, loadLayering } from "../layout/layering.js";
import { Scene } from "./scene.js";
import { Viewport } from "./viewport.js";

/** @import { Detail } from "../layout/frame.js" */
/** @import { Point, Size } from "../layout/geometry.js" */
/** @import { Facts } from "./looks.js" */
/** @typedef {{index: number, position: Point}} Dragged */

/** Pixels on the right for the handle that adds the next station. */
const HANDLE_ROOM = 28;

/** Most results follow their edit sooner than this, and their marks need not flicker. */
const STALE_MILLISECONDS = 300;
const MOST_IN_FULL = 250;
/** Stations that a pan has brought near are drawn in full once it has paused this long. */
const SETTLE_MILLISECONDS = 100;

/** Sends "draw" after the drawing has changed, and "view" after it has been panned or zoomed. */
export class Board extends EventTarget {
  scene = new Scene(true);
  /** What pans and zooms. Handles and the animation add their layers here. */
  world = svg("g", {}, this.scene.element);
  surface = svg(
    "svg",
    {
      class: "diagram-surface",
      role: "application",
      "aria-label": "Stations and routes",
      tabindex: -1,
    },
    this.world,
  );
  viewport = new Viewport(this.surface, () => this.#viewChanged());
  layout = layOut(
    readGraph({ version: 1, stations: [], routes: [], objective: {} }),
    [],
    this.viewport.size,
  );
  #settled = this.layout;
  /** @type {Dragged | null} */
  #dragged = null;
  #still = false;
  /** @type {number | undefined} */
  #fading;
  /** @type {number | undefined} */
  #settling;
  animated = false;
  /** @type {Detail} */
  detail = "full";
  /** The station that has the keyboard's focus, or had it last. */
  current = 0;

  async start() {
    this.#measure();
    store.watch(["origin", "mode"], () => {
      this.viewport.following = true;
    });
    store.watch(["scenario", "origin", "mode"], () => this.#arrange());
    store.watch(
      [
        "plan",
        "searching",
        "evaluation",
        "stale",
        "error",
        "selection",
        "aside",
        "verification",
        "improvements",
        "concealed",
      ],
      () => this.draw(),
    );
    store.watch(["selection"], ({ selection }) => {
      this.#reveal(this.indexOf(selection?.station ?? selection?.route?.[0]));
    });
    new ResizeObserver(() => this.#measure() && this.#arrange()).observe(this.surface);
    await this.viewport.startGestures();
  }

  /** Takes the surface's size, and says whether it has changed. */
  #measure() {
    const { width, height } = this.surface.getBoundingClientRect();
    const { size } = this.viewport;
    if (width === 0 || (width === size.width && height === size.height)) return false;
    this.viewport.size = { width, height };
    return true;
  }

  /** Lay the stored scenario out afresh. */
  #arrange() {
    const arrangement = store.get().mode === "present" ? layOutToPresent : layOut;
    this.#settled = this.layOutFor(this.viewport.size, arrangement);
    this.current = Math.max(0, Math.min(this.current, this.#settled.positions.length - 1));
    this.#applyDrag();
    this.#setDetail();
    if (this.viewport.following && !this.#still && !this.#dragged) this.fit();
    this.draw();
  }

  /** The stored scenario, laid out to suit a space. @param {Size} area */
  layOutFor(area, arrangement = layOut) {
    const graph = readGraph(store.get().scenario);
    const { cells, provisional } = layer(graph.vertices.length, graph.edges);
    if (provisional) this.#improveLayout();
    return arrangement(graph, cells, area);
  }

  /** If the layout library cannot be had, the provisional layout serves. */
  async #improveLayout() {
    if (this.surface.hasAttribute("aria-busy")) return;
    this.surface.setAttribute("aria-busy", "true");
    await loadLayering().then(
      () => this.#arrange(),
      () => {},
    );
    this.surface.removeAttribute("aria-busy");
  }

  /** Show a station somewhere else without changing the scenario; null puts it back.
   * @param {Dragged | null} dragged */
  preview(dragged) {
    this.#dragged = dragged;
    this.#applyDrag();
    this.draw();
  }

  #applyDrag() {
    const dragged = this.#dragged;
    const applies = dragged && dragged.index < this.#settled.positions.length;
    this.layout = applies
      ? withMoved(this.#settled, dragged.index, dragged.position)
      : this.#settled;
  }

  /** End any drag with an edit. The view is not refitted, so the station stays under the hand.
   * @param {() => void} edit */
  holdingStill(edit) {
    this.#dragged = null;
    this.#still = true;
    edit();
    this.#still = false;
    // An edit that changes nothing draws nothing.
    if (this.layout !== this.#settled) this.preview(null);
    if (this.viewport.following && !this.viewport.shows(this.layout.bounds)) this.fit();
  }

  /** While jobs are shown, a search's designs wait until it ends, so that the run can go on. */
  get #state() {
    const state = store.get();
    const waits = this.animated && state.searching && !state.plan?.done;
    return waits ? { ...state, plan: null } : state;
  }

  /** Whether the design drawn is the best so far of a running search. */
  get showsSearch() {
    return this.#state.searching && this.#state.plan !== null;
  }

  /** @returns {Facts} */
  get facts() {
    const state = this.#state;
    const fault = state.typed === null ? state.error?.place : null;
    const allocation = shownAllocation(state);
    if (state.concealed) return { allocation, fault };
    const [evaluation, limits] = [shownEvaluation(state), believedLimits(state)];
    const [changes, singled] = [changesOf(state), singledOut(state)];
    return { allocation, evaluation, limits, singled, changes, fault };
  }

  /** Fade the marks while they describe another design than the one drawn. @param {boolean} stale */
  #markStale(stale) {
    if (stale) {
      this.#fading ??= setTimeout(() => this.surface.classList.add("stale"), STALE_MILLISECONDS);
      return;
    }
    clearTimeout(this.#fading);
    this.#fading = undefined;
    this.surface.classList.toggle("stale", false);
  }

  draw() {
    const state = this.#state;
    const view = {
      detail: this.detail,
      selection: state.selection,
      current: this.current,
      reads: this.#reads(),
    };
    this.scene.draw(this.layout, this.facts, view);
    this.#markStale(isBehind(state));
    this.dispatchEvent(new Event("draw"));
  }

  /** A very large network is drawn in full only where it can be read. */
  #reads() {
    if (this.layout.positions.length <= MOST_IN_FULL) return undefined;
    if (this.detail === "far") return () => false;
    const { viewport } = this;
    return (/** @type {Point} */ point) => viewport.isNear(point);
  }

  fit() {
    this.viewport.following = true;
    this.viewport.fit(this.layout.bounds, store.get().mode === "edit" ? HANDLE_ROOM : 0);
  }

  /** Says whether the detail has changed. A poster's labels are always large. */
  #setDetail() {
    const usual = detailAt(this.viewport.transform.k);
    const detail = this.layout.frame.poster && usual !== "far" ? "brief" : usual;
    if (detail === this.detail) return false;
    this.detail = detail;
    this.surface.dataset.detail = detail;
    return true;
  }

  #viewChanged() {
    const { x, y, k } = this.viewport.transform;
    this.world.setAttribute("transform", `translate(${x} ${y}) scale(${k})`);
    if (this.#setDetail()) this.draw();
    if (this.layout.positions.length > MOST_IN_FULL) {
      clearTimeout(this.#settling);
      this.#settling = setTimeout(() => this.draw(), SETTLE_MILLISECONDS);
    }
    this.dispatchEvent(new Event("view"));
  }

  /** @param {number} index */
  nameAt(index) {
    return this.layout.graph.vertices[index].name;
  }

  /** -1 if there is no such station. @param {string | undefined} name */
  indexOf(name) {
    return this.layout.graph.vertices.findIndex((vertex) => vertex.name === name);
  }

  /** @param {number} index */
  boxOf(index) {
    return boxAt(this.layout.positions[index], this.layout.frame);
  }

  /** Give a station the keyboard's focus, and bring it into view. @param {number} index */
  focus(index) {
    const element = this.scene.station(index);
    if (!element) return;
    this.current = index;
    this.draw();
    element.focus({ preventScroll: true });
    this.#reveal(index);
  }

  /** @param {number} index -1 for none. */
  #reveal(index) {
    if (index < 0 || this.viewport.following || this.viewport.shows(this.boxOf(index))) return;
    this.viewport.reveal(grow(this.boxOf(index), HANDLE_ROOM));
  }
}
