/** The inspector, which loads once the user turns to the diagram or selects something. */

import { attempt } from "../../../export/files.js";
import { store } from "../../../state/store.js";

/** @import { Selection } from "../../../state/types.js" */
/** @import { Board } from "../render/board.js" */
/** @import { Commands } from "./commands.js" */
/** @import { Handles } from "./handles.js" */

/** @param {Board} board @param {Commands} commands @param {Handles} handles @param {HTMLElement} stage */
export function lazyInspector(board, commands, handles, stage) {
  /** @type {import("./inspector.js").Inspector | undefined} */
  let inspector;
  async function load() {
    const { Inspector } = await import("./inspector.js");
    if (!inspector) {
      inspector = new Inspector(board, commands, handles);
      inspector.mount(stage);
    }
    return inspector;
  }
  // A failure here is reported when the inspector is really wanted.
  for (const type of ["pointerenter", "focusin"])
    stage.addEventListener(type, () => load().catch(() => {}), { once: true });
  store.watch(["selection"], ({ selection }) => selection && !inspector && attempt(load));
  return {
    /** @param {Selection} selection */
    enter(selection) {
      if (inspector) inspector.enter(selection);
      else attempt(async () => (await load()).enter(selection));
    },
  };
}
