/** The tabs under the diagram. */

import { button, fill, h } from "../dom.js";
import { problemOf } from "../state/problems.js";
import { store } from "../state/store.js";
import { callout, moveFocus } from "../widgets.js";

/** @typedef {(element: HTMLElement) => (() => void) | void} Mount */
/** @typedef {{id: string, label: string, load: () => Promise<Mount>}} Panel */

/** @param {HTMLElement} element @param {Panel[]} panels */
export function mountDock(element, panels) {
	const tabs = panels.map(({ id, label }) =>
		button({ label, onclick: () => store.set({ dock: id }) }),
	);
	const body = h("div", { style: { height: "300px", overflow: "auto" } });
	fill(element, h("div", {}, tabs), body);
	/** @type {(() => void) | void} */
	let unmount;
	store.subscribe(
		(s) => s.dock,
		async (id) => {
			unmount?.();
			fill(body);
			body.hidden = !id;
			unmount = (await panels.find((p) => p.id === id)?.load())?.(body);
		},
	);
}
