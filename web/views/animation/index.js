/** The animation: the simulator's own events, played out on the diagram. It loads on first use. */

import { button, fill, h, icon, iconButton } from "../../dom.js";
import { store } from "../../state/store.js";
import { toast } from "../../toast.js";
import { Player, reducedMotion } from "./player.js";

/** @import { Board } from "../diagram/render/board.js" */

const player = new Player();

/** Play or pause, and step. */
function playButtons() {
  const onclick = () => (player.state === "playing" ? player.pause() : player.play());
  const toggle = button({ label: "Play", kind: "animation-toggle", onclick });
  const step = iconButton("Step", "step", () => player.step());
  const show = () => {
    const playing = player.state === "playing";
    fill(toggle, icon(playing ? "pause" : "play"), playing ? "Pause" : "Play");
  };
  show();
  toggle.title = "Watch simulated jobs move through the network";
  player.addEventListener("change", show);
  store.subscribe(
    ({ scenario }) => scenario.stations.length === 0,
    (isEmpty) => {
      toggle.disabled = isEmpty;
      step.disabled = isEmpty;
      if (isEmpty) player.stop();
    },
  );
  const props = { class: "diagram-tools", role: "group", "aria-label": "Animation" };
  return h("div", props, toggle, step);
}

/** The elements for the diagram to place. @param {Board} board @param {HTMLElement} host */
export function animationParts(board, host) {
  const buttons = playButtons();
  const [underlay, overlay, panel] = Array.from({ length: 3 }, () => h("div", { hidden: true }));
  /** Put the parts in the places that were kept for them. */
  async function load() {
    const [{ Overlay }, { Panel }] = await Promise.all([
      import("./sheets.js"),
      import("./playback.js"),
    ]);
    const sheets = new Overlay(board, player);
    const strip = new Panel(player, () => {
      player.stop();
      buttons.querySelector("button")?.focus();
    });
    underlay.replaceWith(sheets.below);
    overlay.replaceWith(sheets.above);
    panel.replaceWith(strip.element);
    player.onFrame = (events) => {
      sheets.show(events);
      strip.show(events);
    };
    player.dispatchEvent(new Event("change"));
  }
  /** @type {Promise<void> | undefined} */
  let loading;
  player.prepare = () => {
    loading ??= load().catch((error) => {
      loading = undefined;
      player.stop();
      toast("The animation did not load. Check your connection, and reload.", { tone: "error" });
      throw error;
    });
    return loading;
  };
  player.addEventListener("change", () => {
    if (board.animated === (player.state !== "off")) return;
    board.animated = !board.animated;
    host.classList.toggle("animating", board.animated);
    board.draw();
  });
  return { underlay, overlay, buttons, panel };
}

/** Animate the open scenario, as a lesson does. For those who ask for less motion it starts paused. */
export function startAnimation() {
  player.setSpeed(1);
  if (reducedMotion.matches) player.pause();
  else player.play();
}
