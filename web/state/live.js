/** Keeps the evaluation in step with the scenario. */

import { engine } from "../engine/client.js";
import { isAbort, problemOf } from "./problems.js";
import { store } from "./store.js";

export function startLiveResults() {
	let latest = new AbortController();
	store.watch(["designKey", "origin"], async ({ scenario }) => {
		latest.abort();
		latest = new AbortController();
		const { signal } = latest;
		try {
			const evaluation = await engine.run("evaluate", { scenario }, { signal });
			if (!signal.aborted)
				store.set({
					evaluation,
					evaluated: scenario,
					stale: false,
					error: null,
				});
		} catch (error) {
			if (!isAbort(error)) store.set({ error: problemOf(error) });
		}
	});
}
