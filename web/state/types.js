/** The shapes that the page passes around. Results have the field names of Python's dataclasses. */

/**
 * A number, or the text that was typed when it is not a plain one, such as "42 s".
 * Python judges the text.
 * @typedef {number | string} Entered
 */

/**
 * A name, a position, and any of the catalog's `FIELDS`. `arrival_rate`, `servers` and `buffers`
 * may be "unlimited". `assembly` is a boolean, and `service_times` a list of numbers or a text
 * such as "40 42 45 s".
 * @typedef {{name: string, x?: number, y?: number, [field: string]: any}} Station
 */

/** @typedef {string} StationField A key of the catalog's `FIELDS`. */
/** @typedef {"servers" | "buffers"} Resource */
/** @typedef {{from: string, to: string, probability?: Entered}} Route */
/** @typedef {Record<string, Entered | undefined>} Objective The prices, and a goal's value. */

/**
 * A scenario's document. It may be invalid while it is being edited.
 * @typedef {object} Scenario
 * @property {number} version
 * @property {Station[]} stations
 * @property {Route[]} routes
 * @property {Objective} objective
 * @property {string} [name]
 * @property {string} [description]
 * @property {string} [model]
 * @property {string} [method]
 * @property {Entered} [seed]
 * @property {Entered} [conwip]
 * @property {string} [time_unit]
 * @property {string} [throughput_unit]
 * @property {Entered} [hours_per_shift]
 * @property {Entered} [hours_per_day]
 * @property {Entered} [days_per_week]
 * @property {string} [currency]
 * @property {string} [job_name]
 * @property {string} [server_name]
 * @property {string} [place_name]
 */

/**
 * @typedef {object} Place
 * @property {string | null} [station]
 * @property {[string, string] | null} [route]
 * @property {string | null} [field]
 * @property {number | null} [line]
 * @property {number | null} [column]
 */

/** @typedef {{message: string, place: Place}} Problem */
/** @typedef {Problem & {fix_label: string | null, fix: Scenario | null}} Notice */
/** @typedef {{servers: number[], buffers: number[]}} Allocation `Infinity` where unlimited. */

/** @typedef {{servers?: Entered, buffers?: Entered}} Amounts A station's, as they were entered. */
/** @typedef {{is: "today" | "proposal", design: Amounts[]}} Aside In the order of the stations. */

/**
 * @typedef {object} StationMeasures
 * @property {string} name
 * @property {number} servers
 * @property {number} buffers
 * @property {number} throughput
 * @property {number} loss_rate
 * @property {number} scrap_rate
 * @property {number} abandon_rate Jobs that give up waiting, per time unit.
 * @property {number} busy
 * @property {number} down The part of `busy` spent in repair.
 * @property {number} blocked
 * @property {number} idle
 * @property {number} queue
 * @property {number} wip
 * @property {number} full
 * @property {number} wait The mean, time blocked upstream included.
 * @property {number | null} within_limit The share that starts within `wait_limit`.
 * @property {Record<string, number>} details
 */

/**
 * @typedef {object} Evaluation
 * @property {string} model
 * @property {number[]} servers
 * @property {number[]} buffers
 * @property {number} throughput
 * @property {number | null} arrival_rate
 * @property {number | null} loss_rate
 * @property {number | null} loss_fraction
 * @property {number} scrap_rate
 * @property {number} cost
 * @property {number | null} objective
 * @property {boolean | null} goal_met Null if the goal sets no constraint.
 * @property {number} wip
 * @property {number} cycle_time
 * @property {string} bottleneck
 * @property {StationMeasures[]} stations
 * @property {string[]} caveats Why the model may be far off on this network.
 * @property {LimitCheck[]} limits
 * @property {string | null} closed_form The formula's name, where the figures are exact by one.
 */

/** @typedef {{field: string, station: string | null, bound: number, assumed: boolean}} Limit */
/** @typedef {Limit & {value: number, margin: number, low: number, high: number, met: boolean | null}} LimitCheck */
/** @typedef {LimitCheck & {binds: boolean, relaxed_to: number | null, saving: number | null, objective_change: number | null, servers_saved: number, buffers_saved: number}} PlannedLimit */

/** @typedef {{low: number, high: number}} Interval */
/** @typedef {"throughput" | "wip" | "cycle_time"} Checked The measures that a verdict covers. */
/** @typedef {Evaluation & Record<`${Checked}_interval`, Interval> & {half_width: number, arrivals: number, progress: number, swap_rate: number}} Simulation */
/** @typedef {"agrees" | "close" | "undecided" | "disagrees"} Verdict */

/**
 * @typedef {object} Verification
 * @property {Evaluation} predicted
 * @property {Simulation} simulated
 * @property {Verdict} verdict
 * @property {string} message
 * @property {boolean | null} target_met
 * @property {boolean | null} limits_met
 * @property {number} tolerance The error in throughput that would matter.
 * @property {boolean} final False until the run has ended.
 * @property {{name: Checked, error: number | null, verdict: Verdict}[]} measures
 */

/**
 * What one server or buffer more, or fewer, would do.
 * @typedef {object} Marginal
 * @property {number} throughput_change
 * @property {number} half_width Of that change, if it was simulated.
 * @property {number} cost_change
 * @property {number | null} objective_change
 * @property {number | null} threshold
 * @property {boolean} pays
 * @property {boolean} allowed
 */

/** @typedef {`${"add" | "remove"}_${"server" | "buffer"}`} Move */
/** @typedef {{name: string} & Record<Move, Marginal | null>} StationMarginals */
/** @typedef {Allocation & {cost: number, throughput: number, objective: number | null}} Design */
/** @typedef {{station: string} & Record<`${Resource}_${"before" | "after"}`, number>} Change */

/**
 * @typedef {object} Refinement
 * @property {(Design & {half_width: number, feasible: boolean})[]} designs The leader first.
 * @property {string} message
 * @property {Verification | null} verification The winner's run on fresh random numbers.
 */

/**
 * @typedef {object} Plan
 * @property {string} model
 * @property {number[]} servers
 * @property {number[]} buffers
 * @property {number} cost
 * @property {number} throughput
 * @property {number | null} objective
 * @property {Evaluation | null} evaluation
 * @property {boolean} feasible
 * @property {boolean} confirmed Whether `feasible` is final.
 * @property {boolean} optimal
 * @property {string | null} proof
 * @property {string[]} notes
 * @property {string} status
 * @property {boolean} done False while the search runs, and when it was cancelled.
 * @property {{reason: string, station: string, best_throughput: number, conflict: Limit[]} | null} obstacle
 * @property {PlannedLimit[]} limits
 * @property {Evaluation | null} before_evaluation
 * @property {string} sentence
 * @property {Design | null} before
 * @property {Refinement | null} refinement
 * @property {Change[]} changes
 * @property {StationMarginals[]} marginals
 * @property {any[]} trace
 * @property {number} evaluations
 * @property {number} progress
 * @property {boolean} [retraced] The page's own mark: nobody asked for this search.
 */

/** @typedef {Allocation & {table: number, throughput: number, objective: number | null, decimals: number}} Printed */

/**
 * @typedef {object} Example
 * @property {string} name
 * @property {string} title
 * @property {string} group
 * @property {Printed | null} printed
 * @property {Scenario} scenario
 */

/** @typedef {{station: string, route?: never} | {route: [string, string], station?: never}} Selection */

/**
 * Where the open scenario came from. A new object means that another scenario was opened.
 * @typedef {object} Origin
 * @property {string} [example] The name of a built-in example.
 * @property {string} [lesson] The name of a lesson.
 * @property {string} [lessonLink] The fragment of the link to a lecturer's own lesson.
 * @property {boolean} [link] It came in a share link.
 * @property {boolean} [pending] It is an empty stand-in while a link or a lesson is read.
 * @property {boolean} [own] It is the user's own from the start: new, pasted or from a file.
 */

/**
 * @typedef {object} State
 * @property {Scenario} scenario With the design on show: today's, or the proposal.
 * @property {Aside | null} aside The other of those two, while there is a proposal.
 * @property {Origin} origin
 * @property {string} designKey Changes when a result could: not with positions, title or words.
 * @property {string} questionKey As `designKey`, but blind to the current servers and buffers.
 * @property {string | null} typed Text in the JSON editor that has not been read as a scenario.
 * @property {Evaluation | null} evaluation The last good one.
 * @property {Scenario | null} evaluated The valid scenario that `evaluation` describes.
 * @property {Record<string, Entered>} parameters The present values of what `vary` can set.
 * @property {Map<string, Partial<Record<StationField, number>>>} conversions By `serviceKey`.
 * @property {string | null} unsupported What the scenario has that its model cannot take, in words.
 * @property {boolean} stale Whether `evaluation` is behind the scenario.
 * @property {string} sentence The answer in words.
 * @property {boolean} sentenceStale Whether `sentence` is behind the results.
 * @property {Problem | null} error
 * @property {Problem | null} refusal Why the last search did not run.
 * @property {string | null} alert Why the address could not be opened.
 * @property {Notice[]} notices
 * @property {Notice[]} remarks Notices about how the file was read.
 * @property {StationMarginals[] | null} marginals
 * @property {import("../views/explore/improvements/improvement-types.js").Improvements | null} improvements What to fix first, once asked for.
 * @property {import("../views/explore/improvements/improvement-types.js").Stress | null} stress How the design holds up, once asked for.
 * @property {Plan | null} plan Best so far while `searching`; then kept until the design changes.
 * @property {boolean} searching
 * @property {boolean} refining Whether the search has gone on to simulation.
 * @property {Verification | null} verification
 * @property {boolean} checksOff Whether the background work on this design was stopped.
 * @property {string | null} checkFailure Why the simulation could not run.
 * @property {number} checking How many background jobs are running.
 * @property {Selection | null} selection
 * @property {{scenario: Scenario, evaluation: Evaluation} | null} pinned
 * @property {"edit" | "present" | "embed"} mode
 * @property {boolean} concealed The lecturer hides the answer until the class has voted.
 * @property {string | null} dock The id of the open tab under the diagram.
 * @property {string | null} undoLabel
 * @property {string | null} redoLabel
 */

export {};
