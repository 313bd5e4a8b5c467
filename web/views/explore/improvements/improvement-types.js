/** The results of `bcap_core.analysis.improvements` and `.stress`, as far as the page reads them. */

/** @import { Rows } from "../../charts/content.js" */

/** @typedef {"throughput" | "cycle_time"} Measure */
/** @typedef {{value: number} & Record<"gain" | "low" | "high", number | null>} Effect */
/** @typedef {Record<"station" | "label" | "model", string> & Record<Measure, Effect>} Improvement */

/**
 * @typedef {object} Improvements
 * @property {Measure} measure
 * @property {Improvement[]} changes Best first.
 * @property {string | null} bottleneck The station that gains most from working faster.
 * @property {string[]} rivals The stations too close to it to call.
 * @property {string | null} busiest
 * @property {string | null} overloaded Why today's design has no figures.
 * @property {string} summary
 * @property {string[]} notes
 * @property {Rows} rows
 * @property {boolean} done
 */

/**
 * @typedef {object} StressCase
 * @property {string} label
 * @property {string | null} model
 * @property {number | null} throughput
 * @property {number | null} loss_fraction
 * @property {number | null} cycle_time
 * @property {number | null} longest_wait
 * @property {string | null} longest_wait_at
 * @property {boolean | null} holds
 * @property {string} verdict
 * @property {string | null} overloaded
 * @property {string[]} caveats
 */

/** @typedef {{cases: StressCase[], summary: string, rows: Rows}} Stress */

export {};
