/** The buttons around the drawing. */

import { button, h, iconButton } from "../../../dom.js";
import { attempt } from "../../../export/files.js";
import { store } from "../../../state/store.js";
import { menu } from "../../../widgets.js";
import { ZOOM_STEP } from "./keys.js";

/** @import { Editor } from "../index.js" */

/** @param {Editor} editor @param {HTMLElement} playback The animation's own buttons. */
export function toolbar({ board, commands }, playback) {
  const otherWays = menu({ label: "Other ways to add", icon: "down", iconOnly: true }, () => [
    {
      label: "Another entry",
      detail: "A station with arrivals of its own",
      run: () => commands.addAlone(undefined, { arrival_rate: 1 }),
    },
    { label: "An unconnected station", run: () => commands.addAlone() },
  ]);
  const tidy = button({
    label: "Tidy up",
    icon: "layout",
    kind: "quiet collapsible",
    onclick: () => commands.tidyUp(),
  });
  const zooms = [
    iconButton("Zoom out", "minus", () => board.viewport.zoomBy(1 / ZOOM_STEP)),
    iconButton("Zoom in", "plus", () => board.viewport.zoomBy(ZOOM_STEP)),
    iconButton("Fit to view", "fit", () => board.fit()),
  ];
  const building = h(
    "div",
    { class: "diagram-tools" },
    button({ label: "Add station", icon: "plus", onclick: () => commands.extend() }),
    otherWays,
    tidy,
  );
  store.watch(["scenario", "mode"], ({ scenario, mode }) => {
    building.hidden = mode !== "edit";
    for (const each of [tidy, ...zooms]) each.disabled = scenario.stations.length === 0;
  });
  const help = iconButton("Symbols and keys", "info", () =>
    attempt(async () => (await import("./help.js")).openHelp()),
  );
  const viewing = h("div", { class: "diagram-tools view" }, zooms, help);
  return [h("div", { class: "diagram-bar row wrap" }, building, playback), viewing];
}
