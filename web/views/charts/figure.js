/** The frame that every view in the dock shares: toolbar, chart or table, caption and exports. */

import { fill, h } from "../../dom.js";
import { loadPlot } from "../../engine/libraries.js";
import { problemOf } from "../../state/problems.js";
import { callout, segmented } from "../../widgets.js";
import { chartExplorer } from "./cursor.js";
import { dataTable } from "./data-table.js";
import { drawChart } from "./draw.js";
import { saveMenu } from "./save.js";

/** @import { Child } from "../../dom.js" */
/** @import { Content, Size } from "./content.js" */

/** Streamed answers are drawn at most this often, in milliseconds. */
const REDRAW_INTERVAL = 200;
/** After a slow drawing, the page rests for so many times as long. */
const REST_FACTOR = 5;
const LEAST_SCALE = 0.62;

export class Figure {
  /** @type {Content | null} */
  #content = null;
  /** @type {"chart" | "table"} */
  #form = "chart";
  #timer = 0;
  #readyAt = 0;

  #controls = h("div", { class: "figure-controls" });
  #status = h("div", { class: "figure-status hint" });
  #notice = h("div", { class: "figure-notice", role: "status" });
  #lead = h("p", { class: "figure-lead" });
  #body = h("div", { class: "figure-body", role: "group" });
  #caption = h("p", { class: "figure-caption hint" });
  #explorer = chartExplorer();
  #resizes = new ResizeObserver(
    () => (this.#content?.chart || this.#content?.picture) && this.#redraw(),
  );
  #save = saveMenu(() => this.#content);
  #forms = segmented(
    "Show as",
    [
      ["chart", "Chart"],
      ["table", "Table"],
    ],
    (form) => this.showAs(form),
  );

  /** @param {Child} navigation The first thing in the toolbar. */
  constructor(navigation) {
    const tools = [this.#forms.element, this.#save];
    this.element = h(
      "div",
      { class: "figure" },
      h(
        "div",
        { class: "figure-bar" },
        navigation,
        this.#controls,
        h("div", { class: "figure-tools" }, tools),
      ),
      this.#notice,
      this.#lead,
      this.#body,
      h("div", { class: "figure-foot" }, this.#caption, this.#status),
    );
    // The chart's holder may be taller than the frame, so the frame shows its focus.
    for (const type of ["focusin", "focusout", "keyup"]) {
      this.#body.addEventListener(type, () =>
        this.#body.classList.toggle("focused", this.#explorer.element.matches(":focus-visible")),
      );
    }
    this.#resizes.observe(this.#body, { box: "border-box" });
  }

  /** Empty the frame for another view. */
  reset() {
    for (const part of [this.#controls, this.#status]) fill(part);
    this.explain(null);
    this.#body.scrollTo(0, 0);
    this.#readyAt = 0;
    this.showAs("chart");
  }

  /** @param {"chart" | "table"} form */
  showAs(form) {
    this.#form = form;
    this.#forms.show(form);
    this.#redraw();
  }

  /** @param {Child[]} children The view's own inputs. */
  setControls(...children) {
    fill(this.#controls, ...children);
  }

  /** @param {Child[]} children How the work is going. */
  setStatus(...children) {
    fill(this.#status, ...children);
  }

  /** Show an answer for the current scenario. @param {Content} content */
  show(content) {
    this.#content = content;
    fill(this.#notice);
    this.#redraw();
  }

  /** Show words in place of an answer. @param {Child} message */
  explain(message) {
    this.#content = null;
    this.#setState("empty");
    fill(this.#notice);
    fill(this.#lead);
    fill(this.#caption);
    fill(this.#body, message && h("div", { class: "figure-empty" }, message));
  }

  /** Mark what is shown as belonging to an earlier scenario. @param {string} [reason] */
  expire(reason) {
    if (this.element.dataset.state === "empty") this.explain(null);
    else this.#setState("stale");
    this.#content = null;
    fill(this.#notice, reason && callout("warning", reason));
  }

  dispose() {
    this.#resizes.disconnect();
    this.explain(null);
  }

  /** @param {"empty" | "stale" | "current"} state */
  #setState(state) {
    const current = state === "current";
    this.element.dataset.state = state;
    this.#lead.inert = this.#body.inert = this.#caption.inert = state === "stale";
    this.#save.querySelector("button")?.toggleAttribute("disabled", !current);
    if (!current) this.#explorer.clear();
    if (state === "empty") {
      this.#forms.element.hidden = true;
      this.#body.removeAttribute("tabindex");
    }
  }

  #redraw() {
    this.element.ariaBusy = "true";
    if (this.#timer) return;
    const wait = this.#readyAt - performance.now();
    this.#timer = window.setTimeout(() => {
      this.#draw()
        .catch((error) => this.expire(problemOf(error).message))
        .then(() => {
          if (!this.#timer) this.element.ariaBusy = null;
        });
    }, wait);
  }

  /** @returns {Promise<void>} */
  async #draw() {
    this.#timer = 0;
    const content = this.#content;
    if (!content) return;
    const { title, chart, table, picture, body, lead, caption } = content;
    const charted = chart && table && this.#form === "chart";
    const Plot = charted && (await loadPlot());
    const drawing = this.#form === "chart" && (await picture?.(this.#room));
    if (content !== this.#content) return;
    const start = performance.now();
    this.#readyAt = start + REDRAW_INTERVAL;
    // Replacing a table under a pressed button would swallow the click.
    if (this.#body.querySelector("button:active")) return this.#redraw();
    this.#setState("current");
    this.#forms.element.hidden = !chart && !picture;
    this.#body.ariaLabel = title;
    fill(this.#lead, lead);
    fill(this.#caption, caption);
    if (charted && Plot) {
      this.#body.removeAttribute("tabindex");
      if (!this.#explorer.element.isConnected) fill(this.#body, this.#explorer.element);
      this.#explorer.show(title, { ...drawChart(Plot, chart, this.#room), table });
    } else {
      this.#body.tabIndex = 0;
      this.#explorer.clear();
      if (drawing) showFitted(this.#body, drawing, this.#room);
      else refill(this.#body, body ?? (table && dataTable(title, table)));
    }
    this.#readyAt = Math.max(this.#readyAt, start + REST_FACTOR * (performance.now() - start));
  }

  /** The room for a chart, in units that grow with the type, as it does when presenting. */
  get #room() {
    const root = getComputedStyle(document.documentElement);
    const scale = Number.parseFloat(root.fontSize) / 16;
    // On a phone the body grows with what it holds, and its least height is the room.
    const height = Number.parseFloat(getComputedStyle(this.#body).minHeight);
    return {
      width: Math.floor(this.#body.clientWidth / scale),
      height: Math.floor((height || this.#body.clientHeight) / scale) - 1,
    };
  }
}

/**
 * Scale a drawing to the room there is, but not so far that it cannot be read; then it scrolls.
 * @param {HTMLElement} body @param {SVGSVGElement} picture @param {Size} room
 */
function showFitted(body, picture, room) {
  const { width, height } = picture.viewBox.baseVal;
  const scale = Math.max(Math.min(room.width / width, room.height / height, 1.3), LEAST_SCALE);
  picture.style.width = `${(width * scale) / 16}rem`;
  picture.style.height = `${(height * scale) / 16}rem`;
  const shown = body.querySelector("svg")?.getAttribute("viewBox");
  fill(body, picture);
  if (shown === picture.getAttribute("viewBox")) return;
  // Start where the jobs come in, which is at the leftmost label.
  const labels = [...picture.querySelectorAll("text")].map((text) => text.getBoundingClientRect());
  const [first] = labels.filter((box) => box.width > 0).sort((one, other) => one.left - other.left);
  const frame = body.getBoundingClientRect();
  if (first) body.scrollBy(-body.scrollLeft, first.top - frame.top - frame.height / 2);
}

/** Replace an element's children, keeping the focus on the button in the same place. @param {HTMLElement} element @param {Child[]} children */
function refill(element, ...children) {
  const buttons = () => [...element.querySelectorAll("button")];
  const focused = buttons().findIndex((each) => each.matches(":focus"));
  fill(element, ...children);
  buttons()[focused]?.focus({ preventScroll: true });
}
