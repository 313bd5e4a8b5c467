/** Starts the page. */

import { byId, h } from "./dom.js";
import { startLiveResults } from "./state/live.js";
import { store } from "./state/store.js";
import { mountDiagram } from "./views/diagram/index.js";
import { mountDock } from "./views/dock.js";
import { panels } from "./views/explore/index.js";
import { mountTeaching } from "./views/teach/index.js";

const menu = h("div");
byId("top-bar").append(menu);
mountDiagram(byId("diagram"));
mountDock(byId("dock"), panels);
mountTeaching({ menu, banner: byId("banner") });
startLiveResults();

const examples = await (await fetch("examples.json")).json();
const wanted = new URLSearchParams(location.search).get("example");
const example =
	examples.find((/** @type {any} */ each) => each.name === wanted) ??
	examples[0];
store.open(example.scenario, { example: example.name });
