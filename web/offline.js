// The page's side of working offline. The other side is sw.js.

import { engine } from "./engine/client.js";
import { app, library } from "./engine/release.js";
import { store } from "./state/store.js";

const PATIENCE_MS = 2000;

/**
 * Keep this release for offline use, and watch for a newer one.
 * @param {() => void} onUpdate Called once a newer release is stored whole. A reload then opens
 *   it; until then this tab goes on with its own.
 */
export async function registerOffline(onUpdate) {
  try {
    const { serviceWorker, locks } = navigator;
    serviceWorker.addEventListener("message", (event) => {
      if (event.data !== app) onUpdate();
    });
    const greet = () => serviceWorker.controller?.postMessage("hello");
    serviceWorker.addEventListener("controllerchange", greet);
    // The service worker spares the folders that some tab holds a lock on.
    const arrive = () => {
      for (const folder of [app, library])
        locks.request(folder, { mode: "shared" }, () => new Promise(() => {})).catch(() => {});
      greet();
    };
    arrive();
    // A page that the Back button revives has lost its locks.
    addEventListener("pageshow", ({ persisted }) => persisted && arrive());

    await firstAnswer();
    const registration = await serviceWorker.register(new URL("../sw.js", app));
    document.addEventListener("visibilitychange", () => {
      if (!document.hidden) registration.update().catch(() => {});
    });
  } catch {
    // Plain HTTP, or a browser that blocks storage. The page still works online.
  }
}

/** Python's download goes first, and the service worker reuses it. An answer may never come. */
async function firstAnswer() {
  await new Promise((resolve) => {
    engine.onStatus(({ state }) => {
      if (state !== "loading") resolve(null);
    });
  });
  await Promise.race([
    store.until(({ evaluation, error }) => evaluation ?? error),
    new Promise((resolve) => setTimeout(resolve, PATIENCE_MS)),
  ]);
}
