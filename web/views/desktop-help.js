/** How to run the exact model, which needs SciPy and so cannot run in a browser. */

import { button, h } from "../dom.js";
import { wheel } from "../engine/release.js";
import { saveFile } from "../export/files.js";
import { fileStem } from "../format.js";
import { store } from "../state/store.js";
import { openDialog } from "../widgets.js";
import { copyButton } from "./share/copy.js";

export function openDesktopHelp() {
  const file = `${fileStem(store.get().scenario)}.json`;
  const commands = `pip install ${wheel}\nbcap evaluate ${file} --model exact`;
  openDialog(
    { title: "Run the exact model on the desktop" },
    h(
      "p",
      {},
      "It solves the network’s Markov chain with SciPy, which a browser cannot run. Save the scenario, then run this in the same folder, with Python 3.11 or later:",
    ),
    h("pre", { class: "commands" }, commands),
    h(
      "div",
      { class: "row wrap" },
      button({ label: `Save ${file}`, icon: "download", onclick: saveFile }),
      copyButton("Copy commands", () => commands),
    ),
  );
}
