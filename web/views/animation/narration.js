/** One instant of the run in words, for stepping through it. */

import { count } from "../../format.js";

/** @import { SimulatorEvent } from "./floor.js" */

const MOST_SENTENCES = 3;

/** @param {SimulatorEvent[]} events @param {string[]} names The stations'. */
export function narrate(events, names) {
  /** @type {Map<number, string[]>} */
  const clauses = new Map();
  for (const event of events) {
    const told = clauses.get(event.job) ?? [];
    clauses.set(event.job, [...told, clause(event, names, told.length === 0)]);
  }
  const sentences = [...clauses].map(([job, [first, ...rest]]) => {
    const last = rest.pop();
    return `Job ${job} ${[first, ...rest].join(", ")}${last ? ` and ${last}` : ""}.`;
  });
  const more = sentences.length - MOST_SENTENCES;
  return [
    ...sentences.slice(0, MOST_SENTENCES),
    ...(more > 0 ? [`${count(more, "more job")} follow${more === 1 ? "s" : ""}.`] : []),
  ].join(" ");
}

/** @param {SimulatorEvent} event @param {string[]} names @param {boolean} opens Whether it is the first. */
function clause({ kind, station, target }, names, opens) {
  const [here, next] = [names[station], names[target ?? station]];
  return {
    arrive: `arrives at ${here}`,
    lost: "is turned away, since there is no room",
    queue: "waits",
    start: opens ? `starts service at ${here}` : "starts service",
    down: `is held up by a breakdown at ${here}`,
    up: `resumes after a repair at ${here}`,
    finish: `finishes at ${here}`,
    blocked: `blocks its server, since ${next} is full`,
    move: opens ? `unblocks ${here}, moves to ${next}` : `moves to ${next}`,
    exit: "leaves",
  }[kind];
}
