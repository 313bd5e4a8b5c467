/** Lets Python's worker get going, and then loads the page. */

import { engine } from "./engine/client.js";

const LONGEST_HEAD_START_MS = 300;

// Whoever waits for the engine to be ready expects the page to be there too.
const release = engine.hold();
// The worker's few requests would otherwise wait behind all of the page's modules.
await new Promise((resolve) => {
  setTimeout(resolve, LONGEST_HEAD_START_MS);
  engine.onStatus(({ state, progress }) => {
    if (state !== "loading" || progress > 0) resolve(null);
  });
});
await import("./page.js").finally(release);
