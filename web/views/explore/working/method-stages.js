/** The stages of the paper's method: each one's formulas, and the figures that they give. */

/** @import { Sheet } from "./worksheet.js" */
/** @typedef {Sheet & {label: string, model: "gem" | "published"}} Stage */

/** @type {Record<string, Stage>} */
export const STAGES = {
  expand: {
    label: "I. Expand",
    title: "Stage I: the expanded network",
    model: "gem",
    formulas: [
      ["λ_{j} = λ̃ (1 − p_{K})", "gets in at once (Eq. 11)"],
      ["λ_{h} = λ̃ − λ_{j}", "goes to the holding node (Eq. 12); at an entry it is lost"],
    ],
    figures: [
      ["Offered, λ̃", "arrival_rate"],
      ["Full, p_{K}", "blocking_probability"],
      ["Accepted, λ_{j}", "accepted_rate"],
      ["Held, λ_{h}", "holding_arrival_rate"],
    ],
    caption:
      "A job that finds a station full (p_{K}) waits in a holding node, tries again, and may be blocked again (p′_{K}).",
  },
  estimate: {
    label: "II. Estimate",
    title: "Stage II: parameter estimation",
    model: "gem",
    formulas: [
      ["p_{K} = f(ρ, s², c, B)", "M/G/c/K, with ρ = λ̃/cμ̃ (Eq. 17)"],
      ["μ_{h} = 2cμ / (1 + s²)", "ends a service under way"],
      ["λ = λ_{j} − λ_{h} (1 − p′_{K})", "net arrivals (Eq. 10)"],
      ["λ − (λ + μ_{h} + cμ) r + μ_{h} r² = 0", "has the roots r_{1} and r_{2}"],
      [
        "q = (d_{K} − d_{K−1}) / (d_{K+1} − d_{K})",
        "with d_{n} = r_{2}^{n} − r_{1}^{n} and K = c + B",
      ],
      ["p′_{K} = μ_{h} / (cμ + μ_{h} − λq)", "blocked again (Eq. 13)"],
    ],
    figures: [
      ["Load, ρ", "traffic_intensity"],
      ["Full, p_{K}", "blocking_probability"],
      ["Holding, μ_{h}", "holding_rate"],
      ["Net, λ", "net_arrival_rate"],
      ["Root, r_{1}", "small_root"],
      ["Root, r_{2}", "large_root"],
      ["Again, p′_{K}", "feedback_blocking_probability"],
    ],
    caption: "Stages II and III feed each other, so they are repeated until these figures settle.",
  },
  eliminate: {
    label: "III. Eliminate",
    title: "Stage III: feedback elimination",
    model: "gem",
    formulas: [
      ["μ′_{h} = (1 − p′_{K}) μ_{h}", "one longer wait stands for all the retries"],
      [
        "1/μ̃_{i} = 1/μ_{i} + Σ_{j} P_{ij} p_{K,j} / μ′_{h,j}",
        "that wait slows each station i that sends jobs to j (Eq. 9)",
      ],
    ],
    figures: [
      ["Holding rate, μ′_{h}", "holding_rate_without_feedback"],
      ["Service rate, μ", "service_rate"],
      ["Delay, by blocking", "blocking_delay"],
      ["Effective rate, μ̃", "effective_service_rate"],
    ],
    caption: "The throughput is the flow out of the last stations.",
  },
  published: {
    label: "Published",
    title: "The calculation behind the paper’s tables",
    model: "published",
    formulas: [
      ["p_{K} = f(ρ, s², c, W)", "with W = c + B waiting places, where the text has B"],
      ["θ = λ (1 − p_{K})", "is passed on, in one pass from entry to exit"],
    ],
    figures: [
      ["Offered, λ", "arrival_rate"],
      ["Load, ρ", "traffic_intensity"],
      ["Waiting places, W", "waiting_places"],
      ["Full, p_{K}", "blocking_probability"],
    ],
    caption: "This shorter calculation gives the printed figures. Stage III has no part in it.",
  },
};
