/** The page's one state, with undo and redo. Treat what `get` returns as read-only. */

import { UNITS } from "../catalog.js";
import { carried, designOf, withDesign } from "./designs.js";

/** @import { Aside, Origin, Scenario, State } from "./types.js" */

const UNDO_DEPTH = 200;
export const TYPING = "Edit JSON";
const COSMETIC = [
  ...["x", "y", "description", "throughput_unit", "currency"],
  ...["job_name", "server_name", "place_name"],
];
/** The usual hours in a shift and a day, and days in a week. To confirm one changes no result. */
export const WORKING_TIMES = new Map(
  Object.values(UNITS).flatMap(({ setting, multiple }) => (setting ? [[setting, multiple]] : [])),
);
const DESIGNS_REMEMBERED = 8;

/** @typedef {{label: string} & Pick<State, "scenario" | "aside" | "typed">} Step */
/** @typedef {Pick<State, "evaluation" | "evaluated" | "plan" | "marginals" | "verification">} Results */

/** @type {Step[]} */
let past = [];
/** @type {Step[]} */
let future = [];
/** @type {string | undefined} */
let openMerge;
/** The results of the designs that were last on show, by `designKey`. @type {Map<string, Results>} */
let remembered = new Map();
/** The figures from before the latest step, however many edits it merges. @type {Partial<State>} */
let settled = {};
/** @type {Set<() => void>} */
const listeners = new Set();

/** What a change to the design takes away. The last evaluation stays, marked as stale. */
const OUTDATED = {
  stale: true,
  plan: null,
  refusal: null,
  marginals: null,
  verification: null,
  checksOff: false,
  checkFailure: null,
  improvements: null,
  stress: null,
};

/** @satisfies {Partial<State>} */
const NO_RESULTS = {
  ...OUTDATED,
  evaluation: null,
  evaluated: null,
  parameters: {},
  unsupported: null,
  error: null,
  alert: null,
  notices: [],
  remarks: [],
  selection: null,
  aside: null,
  sentence: "",
};

/** @type {State} */
let state = {
  ...NO_RESULTS,
  scenario: { version: 1, stations: [], routes: [], objective: {} },
  origin: {},
  designKey: "",
  questionKey: "",
  typed: null,
  conversions: new Map(),
  sentenceStale: false,
  searching: false,
  refining: false,
  checking: 0,
  pinned: null,
  mode: "edit",
  concealed: false,
  dock: null,
  undoLabel: null,
  redoLabel: null,
};

/**
 * A text that two scenarios share when they differ only in looks or in the `ignored` fields.
 * @param {Scenario} scenario @param {string[]} ignored
 */
export function keyOf(scenario, ignored) {
  return JSON.stringify({ ...scenario, name: "" }, (key, value) =>
    COSMETIC.includes(key) || ignored.includes(key) || WORKING_TIMES.get(key) === value
      ? undefined
      : value,
  );
}

/** @param {Partial<State>} patch */
function set(patch) {
  state = { ...state, ...patch };
  for (const listener of [...listeners]) {
    try {
      if (listeners.has(listener)) listener();
    } catch (error) {
      reportError(error); // One broken view must not stop the others.
    }
  }
}

/** The results of the design on show, less any that are under way. @param {State} state @returns {Results} */
export function resultsIn({ searching, evaluation, evaluated, plan, marginals, verification }) {
  return {
    evaluation,
    evaluated,
    marginals,
    plan: searching ? null : plan,
    verification: verification?.final ? verification : null,
  };
}

function rememberResults() {
  if (state.stale) return;
  remembered.delete(state.designKey);
  remembered.set(state.designKey, resultsIn(state));
  if (remembered.size > DESIGNS_REMEMBERED) remembered.delete([...remembered.keys()][0]);
}

/** @param {Scenario} next @param {Partial<State>} patch */
function show(next, patch) {
  const scenario = { ...next, routes: next.routes ?? [], objective: next.objective ?? {} };
  const designKey = keyOf(scenario, []);
  const changed = designKey !== state.designKey;
  const isBlank = scenario.stations.length === 0;
  if (changed && !patch.origin) rememberResults();
  // Between today's design and a proposal, nothing is worked out twice and no plan is lost.
  const known = changed && (state.aside || patch.aside) && remembered.get(designKey);
  set({
    scenario,
    designKey,
    questionKey: keyOf(scenario, ["servers", "buffers"]),
    typed: null,
    selection: isSelectionIn(scenario) ? state.selection : null,
    undoLabel: past.at(-1)?.label ?? null,
    redoLabel: future.at(-1)?.label ?? null,
    ...(changed && OUTDATED),
    ...(known && { ...known, stale: false, error: null }),
    ...(isBlank && NO_RESULTS),
    ...patch,
    ...(isBlank && { aside: null }),
  });
}

/** @param {Scenario} scenario */
function isSelectionIn({ stations, routes }) {
  const { station, route } = state.selection ?? {};
  if (route) return routes.some(({ from, to }) => from === route[0] && to === route[1]);
  return stations.some(({ name }) => name === station);
}

/** @param {string} label @param {string | null} typed @returns {Step} */
function stepNow(label, typed) {
  return { label, scenario: state.scenario, aside: state.aside, typed };
}

/** @param {Step[]} source @param {Step[]} target */
function travel(source, target) {
  const step = source.pop();
  if (!step) return;
  openMerge = undefined;
  settled = {};
  target.push(stepNow(step.label, state.typed));
  const { scenario, aside, typed } = step;
  show(scenario, { aside, ...(typed !== null && { typed, stale: true }) });
}

/** JSON that could not be read is the latest step: it is set aside, and Redo brings it back. */
function undo() {
  if (state.typed !== null) past.push(stepNow(TYPING, null));
  travel(past, future);
}

/** @param {Scenario} draft @returns {Aside | null} */
function carriedAside(draft) {
  const { aside, scenario } = state;
  return aside && { ...aside, design: carried(aside.design, scenario, draft) };
}

/** @param {() => void} listener */
function listen(listener) {
  listeners.add(listener);
  listener();
  return () => void listeners.delete(listener);
}

export const store = {
  get: () => state,

  /** Change view state or results. The scenario changes only by `edit` and `open`. */
  set,

  /**
   * Call back at once, and whenever the selected value changes. Returns the way to stop.
   * @template T
   * @param {(state: State) => T} select
   * @param {(value: T, state: State) => void} callback
   */
  subscribe(select, callback) {
    /** @type {[T] | undefined} */
    let seen;
    return listen(() => {
      const value = select(state);
      if (seen && Object.is(seen[0], value)) return;
      seen = [value];
      callback(value, state);
    });
  },

  /**
   * As `subscribe`, for any of several parts of the state.
   * @param {(keyof State)[]} keys
   * @param {(state: State) => void} callback
   */
  watch(keys, callback) {
    /** @type {State | undefined} */
    let seen;
    return listen(() => {
      if (seen && keys.every((key) => Object.is(seen?.[key], state[key]))) return;
      seen = state;
      callback(state);
    });
  },

  /** Wait until the state passes a test. @param {(state: State) => unknown} test */
  async until(test) {
    let stop = () => {};
    await new Promise((resolve) => {
      stop = listen(() => test(state) && resolve(null));
    });
    stop();
  },

  /**
   * Change the scenario as one undoable step.
   * @param {string} label What was done, as in "Undo: Add station".
   * @param {(draft: Scenario) => unknown} mutate Changes a copy.
   * @param {object} [options]
   * @param {string} [options.merge] Successive edits with the same one are one step, until `seal`.
   * @param {Partial<State>} [options.patch] Is applied in the same instant.
   * @param {(draft: Scenario) => Aside | null} [options.aside] For `proposal.js`.
   */
  edit(label, mutate, { merge, patch, aside: asideOf = carriedAside } = {}) {
    const draft = structuredClone(state.scenario);
    mutate(draft);
    const aside = asideOf(draft);
    const isSameAside = JSON.stringify(aside) === JSON.stringify(state.aside);
    if (isSameAside && JSON.stringify(draft) === JSON.stringify(state.scenario)) {
      if (patch) set(patch);
      return;
    }
    if (merge === undefined || merge !== openMerge) {
      // An edit elsewhere replaces JSON that could not be read, so Undo must restore that too.
      const typed = label === TYPING ? null : state.typed;
      past = [...past.slice(1 - UNDO_DEPTH), stepNow(label, typed)];
      settled = { evaluation: state.evaluation, evaluated: state.evaluated };
    }
    openMerge = merge;
    future = [];
    show(draft, { aside: isSameAside ? state.aside : aside, ...patch });
  },

  /** Show the design that is aside, and put aside the one on show. This is no step of Undo. */
  swap() {
    const { scenario, aside, typed } = state;
    if (!aside || typed !== null) return;
    settled = {};
    const is = aside.is === "today" ? "proposal" : "today";
    show(withDesign(scenario, aside.design), { aside: { is, design: designOf(scenario) } });
  },

  /** What was known of a design when it was last on show. @param {Scenario} scenario */
  resultsOf: (scenario) => remembered.get(keyOf(scenario, [])),

  /** The figures to go back to when an edit fails: none from a half-typed number. */
  lastGood: () => settled,

  /** End a run of merged edits, such as a drag. */
  seal() {
    openMerge = undefined;
  },

  /**
   * Turn to another scenario. The one before it stays in the saved work and the tab's history.
   * @param {Scenario} scenario
   * @param {Origin} [origin]
   * @param {Partial<State>} [patch]
   * @param {Map<string, Results>} [known] Results that need no working out, by `designKey`.
   */
  open(scenario, origin = {}, patch = {}, known = new Map()) {
    past = [];
    future = [];
    openMerge = undefined;
    settled = {};
    remembered = known;
    const results = known.get(keyOf(scenario, []));
    show(structuredClone(scenario), {
      ...NO_RESULTS,
      ...(results && { ...results, stale: false }),
      origin: { ...origin },
      ...patch,
    });
  },

  undo,
  redo: () => travel(future, past),
};
