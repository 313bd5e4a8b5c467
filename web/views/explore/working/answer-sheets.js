/** The working of the `blocking` model and of the closed forms. docs/blocking.md has the whole. */

/** @import { Sheet } from "./worksheet.js" */

/** @type {Sheet} */
export const BLOCKING = {
  title: "The blocking model: one chain for each station",
  formulas: [
    ["1/R = 1/μ + Σ p β/ν", "one server’s time for a job: service, then blocking downstream"],
    ["ρ = (λ + U) / R", "the load, from outside (λ) and from upstream (U)"],
    ["x ≈ B / κ", "the room that loses as much with exponential times; κ is the variability"],
    ["π(n + 1) = ρ π(n)", "in the queue, which gives β: the chance that a job is blocked"],
  ],
  figures: [
    ["Feed rate, U", "feed_rate"],
    ["Clearance, R", "clearance_rate"],
    ["Room, x", "equivalent_room"],
    ["Blocked, β", "blocking_probability"],
    ["Flow, f", "throughput"],
  ],
  caption:
    "A backward pass finds R and a forward pass U, until each chain carries the flow that comes to it.",
};

/** @type {Record<string, [string, string][]>} Each formula, by the name that Python gives it. */
const FORMULAS = {
  "Erlang B": [
    ["E = (a^{c}/c!) / Σ_{n≤c} a^{n}/n!", "the share turned away, for any service distribution"],
    ["θ = λ (1 − E)", "gets in"],
  ],
  "Erlang C": [
    ["C = E / (1 − (a/c)(1 − E))", "the share that waits, from Erlang’s loss formula E"],
    ["W = C / (cμ − λ)", "the mean wait"],
    ["P(wait > t) = C e^{−(cμ − λ) t}", "gives the service level"],
  ],
  "Erlang A": [
    ["π(n) = π(n − 1) λ / d_{n}", "the chance of n jobs at the station"],
    ["d_{n} = min(n, c) μ + max(n − c, 0) / τ", "jobs finish, or give up after a mean patience τ"],
  ],
  "M/M/c/K": [
    ["π(n) = π(n − 1) a / min(n, c)", "the chance of n jobs, up to K = c + B"],
    ["θ = λ (1 − π(K))", "gets in"],
    ["W = L_{q} / θ", "the mean wait, by Little’s law"],
  ],
  "Pollaczek-Khinchine": [["W = a (1 + s²) / (2μ (1 − a))", "the mean wait at one server"]],
  "M/G/∞": [["L = a", "jobs are in service, and none waits"]],
};
FORMULAS["Jackson network"] = [
  ["λ_{j} = γ_{j} + Σ_{i} λ_{i} P_{ij}", "each station is then a queue of its own"],
  ...FORMULAS["Erlang C"],
];

/** @param {string} name An evaluation's `closed_form`. @returns {Sheet} */
export function closedFormSheet(name) {
  return {
    title: `The closed form: ${name}`,
    formulas: [
      ["a = λ / μ", "the load, in servers"],
      ...name.split(" and ").flatMap((part) => FORMULAS[part] ?? []),
    ],
    figures: [
      ["Offered, λ", "arrival_rate"],
      ["Load, a", "offered_load"],
      ["Servers, c", "servers"],
      ["Chance, full", "full"],
      ["Queue, L_{q}", "queue"],
      ["Wait, W", "wait"],
    ],
    caption: "These figures are exact.",
  };
}
