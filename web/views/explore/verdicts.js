/** What simulation has said about each design of a sweep or a frontier, in marks and in words. */

import { sourceName } from "../../state/trust.js";

/** @import { Column, Key } from "../charts/content.js" */
/** @typedef {"unchecked" | "exact" | "confirmed" | "undecided" | "disagrees" | "missed"} Verdict */
/** @typedef {{verdict?: Verdict, confirmed?: boolean, feasible?: boolean}} Judged */

/** @type {Record<Verdict, string>} */
const WORDS = {
  unchecked: "Not checked",
  exact: "Not needed",
  confirmed: "Confirmed",
  undecided: "Too close to call",
  disagrees: "Disagrees",
  missed: "Misses the goal",
};

/** A hollow mark. @type {Key} */
export const UNCONFIRMED = { label: "Not confirmed", shape: "ring", color: "var(--accent)" };

/** A goal that no design could reach needs no simulation. @param {Judged} design @returns {Verdict} */
function verdictOf({ verdict = "unchecked", confirmed, feasible }) {
  return verdict === "unchecked" && confirmed && !feasible ? "exact" : verdict;
}

/** Whether a design is only the model's word, or simulation left it in doubt. @param {Judged} design */
export function isUnconfirmed(design) {
  return !["exact", "confirmed"].includes(verdictOf(design));
}

/** Nothing, unless simulation has spoken on some design. @param {Judged[]} designs @returns {Column<Judged>[]} */
export function verdictColumns(designs) {
  if (designs.every((design) => ["unchecked", "exact"].includes(verdictOf(design)))) return [];
  return [{ label: "Simulation", text: true, cell: (design) => WORDS[verdictOf(design)] }];
}

/** On whose word the designs stand, as a sentence. @param {Judged[]} designs @param {string} model */
export function evidence(designs, model) {
  /** @param {Verdict} verdict */
  const count = (verdict) => designs.filter((design) => design.verdict === verdict).length;
  const [confirmed, close] = [count("confirmed"), count("undecided")];
  const needed = designs.filter((design) => verdictOf(design) !== "exact").length;
  if (needed === 0) return count("exact") > 0 ? "Exact, by a closed form." : "";
  if (confirmed === needed) return "Confirmed by simulation.";
  if (confirmed + close + count("missed") === 0)
    return `By the ${sourceName(model)}, not checked by simulation.`;
  const doubt = close > 0 ? `, and finds ${close} too close to call` : "";
  return `Simulation confirms ${confirmed} of ${needed}${doubt}.`;
}
