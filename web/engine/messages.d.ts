// What the page and a worker say to each other. Python's side is bcap_core/bridge/tasks.py.

/** "quick" work always goes first. A "search" makes the engine busy, and outruns "background". */
export type Lane = "quick" | "search" | "background";

/** Where in the user's input an error is. Parts that do not apply are null. */
export interface Place {
  station: string | null;
  route: [string, string] | null;
  field: string | null;
  line: number | null;
  column: number | null;
}

export interface Failure {
  /** Bad input, a model that did not settle, a bug of ours, or a worker that is not running. */
  kind: "input" | "convergence" | "internal" | "engine";
  message: string;
  place?: Place;
}

export interface Status {
  state: "loading" | "ready" | "busy" | "failed";
  /** While loading: what is happening, and how far along that is, from 0 to 1. */
  stage: string;
  progress: number;
  /** When failed: why, and what to try. */
  message: string;
}

/** How a worker is to start. Its name is this, as JSON. */
export interface Launch {
  fromSnapshot: boolean;
  /** Whether it may keep its downloads for the next visit. */
  mayStore: boolean;
}

/** Run an operation. A streamed one pauses after each interim answer, until told "next". */
export interface Start {
  type: "start";
  id: number;
  operation: string;
  /** Keyword arguments, as JSON. */
  arguments: string;
  lane: Lane;
  streamed: boolean;
}

export type ToWorker = Start | { type: "next" | "cancel"; id: number };

/** What one slice of a task has to say. */
export type Reply =
  { type: "progress" | "result"; value: unknown } | { type: "error"; error: Failure };

/** A task has stopped for want of a module. Only the worker hears this. */
export interface Missing {
  type: "missing";
  module: string;
  /** What to say if it cannot be had, with "{cause}" to fill in. */
  message: string;
}

export type FromWorker =
  | { type: "loading"; stage: string; progress: number }
  /** The worker holds the Web Lock named `lock` for as long as it lives. */
  | { type: "ready"; lock: string }
  | { type: "broken"; message: string }
  | { type: "cancelled" }
  | (Reply & { id: number });
