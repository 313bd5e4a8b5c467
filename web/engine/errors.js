/** @import { Failure } from "./messages.js" */

/** Why an operation gave no answer, in words for the user. */
export class EngineError extends Error {
  /** @param {Failure} failure */
  constructor({ kind, message, place }) {
    super(message);
    this.name = "EngineError";
    this.kind = kind;
    this.place = place ?? { station: null, route: null, field: null, line: null, column: null };
  }
}
