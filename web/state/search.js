/** Running and cancelling the search. */

import { engine } from "../engine/client.js";
import { setAllocation } from "./edits.js";
import { isAbort, problemOf } from "./problems.js";
import { store } from "./store.js";

/** @import { Plan } from "./types.js" */

/** @type {AbortController | null} */
let running = null;

/** @param {Plan} plan */
function adopt(plan) {
	store.edit("Optimize", (draft) => setAllocation(draft, plan), {
		patch: { plan, searching: false },
	});
}

/** Search for the best design, and apply it as one undoable edit. */
export async function optimize() {
	running?.abort();
	running = new AbortController();
	store.set({ searching: true, plan: null });
	const onProgress = (/** @type {Plan} */ plan) => store.set({ plan });
	try {
		const options = {
			signal: running.signal,
			onProgress,
			lane: /** @type {const} */ ("search"),
		};
		adopt(
			await engine.run("optimize", { scenario: store.get().scenario }, options),
		);
	} catch (error) {
		if (!isAbort(error))
			store.set({ searching: false, error: problemOf(error) });
	}
}

/** Stop the search and keep its best design so far. */
export function cancel() {
	running?.abort();
	const { plan } = store.get();
	if (plan) adopt(plan);
	else store.set({ searching: false });
}
