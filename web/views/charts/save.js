/** Saving a figure as a picture or as CSV. */

import { download, h } from "../../dom.js";
import { engine } from "../../engine/client.js";
import { loadPlot } from "../../engine/libraries.js";
import { attempt } from "../../export/files.js";
import { exportImage } from "../../export/image.js";
import { fileStem } from "../../format.js";
import { store } from "../../state/store.js";
import { menu } from "../../widgets.js";
import { drawChart } from "./draw.js";

/** @import { Content } from "./types.js" */

/** Pictures have one size, whatever the window's. */
const PICTURE_SIZE = { width: 800, height: 420 };

/** @param {() => Content | null} shown */
export function saveMenu(shown) {
  return menu({ label: "Download figure", icon: "download", iconOnly: true }, () => {
    const content = shown();
    return content ? saveItems(content) : [];
  });
}

/** @param {Content} content */
function saveItems(content) {
  const { scenario } = store.get();
  const title = fileStem({ ...scenario, name: content.title });
  const stem = `${fileStem(scenario)}-${title}`;
  /** @param {string} label @param {() => unknown} save */
  const item = (label, save) => ({ label, run: () => attempt(save) });
  const data = item("Data as CSV", () => saveRows(`${stem}.csv`, content.rows));
  if (!content.chart && !content.picture) return [data];
  return [
    item("Picture as SVG", () => savePicture(content, stem, "svg")),
    item("Picture as PNG", () => savePicture(content, stem, "png")),
    data,
  ];
}

/** @param {string} name @param {Content["rows"]} rows */
export async function saveRows(name, rows) {
  download(name, await engine.run("csv", { rows }), "text/csv");
}

/** @param {Content} content @param {string} stem @param {"svg" | "png"} format */
async function savePicture({ chart, picture, title }, stem, format) {
  if (picture) return exportImage(await picture(PICTURE_SIZE), stem, format);
  if (!chart) return;
  const drawn = drawChart(await loadPlot(), chart, PICTURE_SIZE, title).picture;
  // Colours are read from the page's styles, so the picture has to be on the page.
  const stage = h("div", { class: "chart-stage", "aria-hidden": true }, drawn);
  document.body.append(stage);
  try {
    await exportImage(drawn, stem, format);
  } finally {
    stage.remove();
  }
}
