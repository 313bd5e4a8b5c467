/** Starts the page: mounts the views, then opens what the address asks for. */

import { byId, h } from "./dom.js";
import { isGuest } from "./engine/client.js";
import { addFallbacks } from "./fallbacks.js";
import { registerOffline } from "./offline.js";
import { followAddress, modeInAddress } from "./state/address.js";
import { startChecks } from "./state/background.js";
import { startLiveResults } from "./state/live.js";
import { startSession } from "./state/session.js";
import { store } from "./state/store.js";
import { mountAlerts } from "./views/alerts.js";
import { mountAnswer } from "./views/answer/index.js";
import { mountGoalLine } from "./views/bar/goal-line.js";
import { mountBar } from "./views/bar/index.js";
import { listenForShortcuts } from "./views/bar/shortcuts.js";
import { restoreTheme } from "./views/bar/theme.js";
import { mountDiagram } from "./views/diagram/index.js";
import { mountDock } from "./views/dock.js";
import { panels } from "./views/explore/index.js";
import { acceptImports } from "./views/open/import.js";
import { mountWelcome } from "./views/open/welcome.js";
import { mountQuestion } from "./views/question/index.js";
import { mountRun } from "./views/question/optimize-button.js";
import { keepWork, offerUpdate, warnOfStorage } from "./views/safety.js";
import { mountInvite } from "./views/share/invite.js";
import { mountTable } from "./views/table/index.js";
import { mountCover } from "./views/teach/conceal.js";
import { mountTeaching, openLesson } from "./views/teach/index.js";

const FONT_PATIENCE_MS = 1500;

restoreTheme();
// The diagram measures its labels, so the font has to be there first.
await Promise.race([
  document.fonts.load("1em Inter", "aλ").catch(() => {}),
  new Promise((resolve) => setTimeout(resolve, FONT_PATIENCE_MS)),
]);
await addFallbacks();
byId("unloaded").remove();

store.set({ mode: modeInAddress() });
store.watch(["mode"], ({ mode }) => {
  document.body.dataset.mode = mode;
  store.set({ dock: mode === "edit" ? "stations" : null });
});

const learnMenu = h("div");
mountBar(byId("top-bar"), learnMenu);
mountQuestion(byId("question"));
mountRun(byId("run"));
mountGoalLine(byId("run"));
mountAlerts(byId("alerts"));
mountDiagram(byId("diagram"));
mountDock(byId("dock"), [
  { id: "stations", label: "Stations", load: async () => mountTable },
  { id: "json", label: "JSON", load: async () => (await import("./views/json.js")).mountJson },
  {
    id: "results",
    label: "Results",
    load: async () => (await import("./views/results/measures.js")).mountMeasures,
  },
  {
    id: "marginals",
    label: "Marginals",
    load: async () => (await import("./views/results/marginals.js")).mountMarginals,
  },
  ...panels,
]);
mountAnswer(byId("answer"));
mountCover(byId("cover"));
mountInvite(byId("invite"));
mountTeaching({ menu: learnMenu, banner: byId("banner") });
listenForShortcuts();

startLiveResults();
startChecks();

// An embedded view is a guest on someone's page: it leaves the visitor's work and history alone.
if (!isGuest) {
  startSession({ onFailure: warnOfStorage });
  keepWork();
  mountWelcome(byId("welcome"));
  acceptImports();
  registerOffline(offerUpdate);
}
followAddress(openLesson);
