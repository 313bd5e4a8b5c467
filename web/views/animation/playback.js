/** The animation's counters and legend. */

import { fill, h, iconButton } from "../../dom.js";
import { fixed, number, perUnit, rate, timeUnit } from "../../format.js";
import { store } from "../../state/store.js";
import { select } from "../../widgets.js";
import { swatch } from "../diagram/render/shapes.js";
import { movingJob, occupiedServer, waitingJob } from "./job-marks.js";
import { timeBar } from "./meter.js";
import { narrate } from "./narration.js";
import { FIGURE_MILLISECONDS } from "./sheets.js";

/** @import { Scenario, StationField } from "../../state/types.js" */
/** @import { Floor, SimulatorEvent } from "./floor.js" */
/** @import { Player } from "./player.js" */

const SPEEDS = [0.25, 0.5, 1, 2, 4, 8, 16, 64, 256];

/** @type {{label: string, unit?: typeof timeUnit, needs?: StationField, read: (floor: Floor, scenario: Scenario) => string}[]} */
const COUNTERS = [
  {
    label: "Time",
    unit: timeUnit,
    read: ({ time }) => (time < 1 ? number(time, 2) : fixed(time, 1)),
  },
  { label: "Arrived", read: ({ arrived }) => number(arrived) },
  { label: "Inside", read: ({ inside }) => number(inside) },
  { label: "Blocked now", read: ({ blocked }) => number(blocked) },
  { label: "Finished", read: ({ finished }) => number(finished) },
  { label: "Lost", read: ({ lost }) => number(lost) },
  { label: "Gave up", needs: "patience", read: ({ gaveUp }) => number(gaveUp) },
  { label: "Scrapped", needs: "scrap", read: ({ scrapped }) => number(scrapped) },
  { label: "Joined", needs: "assembly", read: ({ joined }) => number(joined) },
  {
    label: "Throughput",
    unit: perUnit,
    read: ({ finished, time }, scenario) => rate(time > 0 ? finished / time : 0, scenario, 3),
  },
];

/** @param {Scenario} scenario @param {StationField} field */
function uses({ stations }, field) {
  return stations.some((station) => station[field]);
}

/** @param {Scenario} scenario */
function legend(scenario) {
  const breaks = uses(scenario, "mtbf");
  const origin = { x: 0, y: 0 };
  const entry = (/** @type {SVGElement} */ token, /** @type {string} */ label) =>
    h("li", {}, swatch("-11 -11 22 22", token), label);
  return [
    entry(waitingJob(origin, 9, 11), "Waiting"),
    entry(occupiedServer("busy", origin, 9, 0.35), "In service"),
    entry(occupiedServer("blocked", origin, 9), "Blocked: next is full"),
    breaks && entry(occupiedServer("down", origin, 9), "Broken down"),
    entry(movingJob("lost"), "Turned away"),
    uses(scenario, "patience") && entry(movingJob("abandon"), "Gives up"),
    uses(scenario, "scrap") && entry(movingJob("scrap"), "Scrapped"),
    breaks
      ? entry(timeBar([35, 25, 20], -14, 12, 0), "Time working, blocked, in repair, idle")
      : entry(timeBar([45, 35, 0], -14, 12, 0), "Time busy, blocked, idle"),
  ];
}

/** The strip under the drawing while the animation is on. */
export class Panel {
  #values = COUNTERS.map(({ label }) => h("dd", { "data-counter": label }));
  #legend = h("ul", { class: "animation-legend" });
  #story = h("p", { class: "animation-story", role: "status" });
  #counted = 0;

  /** @param {Player} player @param {() => void} onClose */
  constructor(player, onClose) {
    this.player = player;
    this.speed = select(
      SPEEDS.map((speed) => [`${speed}`, `${speed}×`]),
      {
        "aria-label": "Speed",
        title: "Speed",
        onchange: () => player.setSpeed(Number(this.speed.value)),
      },
    );
    const counters = COUNTERS.map(({ label }, i) =>
      h("div", {}, h("dt", { class: "hint" }, label), this.#values[i]),
    );
    this.element = h(
      "div",
      { class: "animation-panel", hidden: true },
      h("dl", { class: "animation-counters" }, counters),
      h(
        "div",
        { class: "diagram-tools" },
        this.speed,
        iconButton("Start again", "undo", () => player.restart()),
        iconButton("Stop the animation", "close", onClose),
      ),
      this.#legend,
      this.#story,
    );
    player.addEventListener("change", () => this.#refresh());
  }

  #refresh() {
    const { state, speed, run, failure } = this.player;
    const { scenario } = store.get();
    this.element.hidden = state === "off";
    this.speed.value = `${speed}`;
    const waiting = failure ? `The animation cannot run. ${failure}` : "Starting the simulation…";
    const atStart = run?.floor.time === 0 && state === "paused";
    this.#tell(run ? (atStart ? "Press Play or Step to begin." : "") : waiting);
    fill(this.#legend, legend(scenario));
    const hasMore = COUNTERS.some(({ needs }) => needs && uses(scenario, needs));
    this.element.classList.toggle("more-counters", hasMore);
    for (const [i, { unit, needs }] of COUNTERS.entries()) {
      this.#values[i].title = unit?.(scenario) ?? "";
      this.#values[i].parentElement?.toggleAttribute(
        "hidden",
        Boolean(needs && !uses(scenario, needs)),
      );
    }
    this.#count();
  }

  /** @param {SimulatorEvent[]} events Those that have just been played. */
  show(events) {
    const { state, run } = this.player;
    if (state === "paused" && run) this.#tell(narrate(events, run.graph));
    if (state === "paused" || performance.now() - this.#counted > FIGURE_MILLISECONDS)
      this.#count();
  }

  /** @param {string} story */
  #tell(story) {
    this.#story.textContent = story;
    this.#legend.classList.toggle("covered", story !== "");
    // While paused the strip never shrinks, so that the drawing does not jump from step to step.
    const paused = this.player.state === "paused";
    this.#story.style.minHeight = paused ? `${this.#story.offsetHeight}px` : "";
  }

  #count() {
    const floor = this.player.run?.floor;
    this.#counted = performance.now();
    for (const [i, { read }] of COUNTERS.entries())
      this.#values[i].textContent = floor ? read(floor, store.get().scenario) : "–";
  }
}
