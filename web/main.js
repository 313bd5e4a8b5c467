/** Loads the page, beside Python's worker. */

import { engine, isUnsupported } from "./engine/client.js";

if (!isUnsupported) {
  // Whoever waits for the engine to be ready expects the page to be there too.
  const release = engine.hold();
  await import("./page.js").finally(release);
}
