// What Python declares. The build writes the module from bcap_core/bridge/catalog.py.

export interface Declared {
  label: string;
  symbol: string;
  help: string;
  /** The heading that a station's field stands under. */
  group: string;
  kind: "rate" | "time" | "price" | "count" | "ratio" | "number" | "text" | "choice" | "flag";
  choices: string[];
  /** The first version of the scenario that has it. */
  version: number;
  /** For a limit, what it asks for a value X. Empty for any other field. */
  limit: string;
  is_text: boolean;
  takes_unlimited: boolean;
}

/** As in bcap_core/scenario/goals.py. `name` is the objective's field that holds its value. */
export interface Goal
  extends Record<
    "name" | "title" | "summary" | "statement" | "met_words" | "missed_words",
    string
  > {
  objective_is: "penalized" | "cost" | "throughput";
  constrains: "throughput" | "cost" | null;
  takes_unlimited: boolean;
}

type Choice = Record<"name" | "label" | "summary", string> &
  Record<"from_paper" | "desktop_only", boolean>;
type Parameter = Record<"label" | "summary" | "examples", string> &
  Record<"station_fields" | "objective_fields", string[]>;

/** A station's fields, but for its name and position. */
export const FIELDS: Record<string, Declared>;
/** Fields that say the same thing in different ways, so that a station holds one of each. */
export const ALTERNATIVES: string[][];
export const OBJECTIVE_FIELDS: Record<string, Declared>;
export const SCENARIO_FIELDS: Record<string, Declared>;
/** The objective of a new scenario. */
export const OBJECTIVE: Record<string, number>;
/** What the format assumes where a field is left out. */
export const DEFAULTS: Record<string, number> & Record<"model" | "method", string>;
/** The goals that have a field. */
export const GOALS: Goal[];
/** The goal of a scenario that has limits and none of the `GOALS`. Its name is "limits". */
export const LIMITS_GOAL: Goal;
/** As in bcap_core/scenario/units.py, the shortest first. */
export const UNITS: Record<
  string,
  Record<"symbol" | "spellings" | "base" | "setting", string> & { multiple: number }
>;
export const MODELS: (Choice & { takes_unlimited: boolean })[];
export const METHODS: Choice[];
/** What `vary` can set. Those with `examples` can be swept. */
export const PARAMETERS: Record<string, Parameter>;
/** Each lesson's title, by its name. */
export const LESSONS: Record<string, string>;
/** A scenario whose description cites the paper poses its problem, at its prices. */
export const PAPER: string;
/** The plan's note on the limit on losses that it assumed. */
export const ASSUMED_LOSS_NOTE: string;
