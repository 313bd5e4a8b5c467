// The page's end of the worker, which it replaces when it crashes or hangs.

import { EngineError } from "./errors.js";
import { app } from "./release.js";
import { toJson } from "./unlimited.js";

/** @import { Failure, FromWorker, Lane, Launch, Reply, Start, Status, ToWorker } from "./messages.js" */

/**
 * @typedef {object} Options
 * @property {AbortSignal} [signal] Stops the work, and rejects with an AbortError.
 * @property {(interim: any) => void} [onProgress] Hears the best answer so far.
 * @property {Lane} [lane]
 */

/** @typedef {{request: Start, onReply: (reply: Reply) => void, crashes: number}} Call */

/** A worker that says nothing for this long after a cancel is stuck in one step. */
const STUCK_MILLISECONDS = 4000;
/** A worker that says nothing for this long while it loads will never finish. */
const STALLED_MILLISECONDS = 60_000;
/** After this many crashes with no answer in between, the user decides whether to go on. */
const MOST_CRASHES = 4;
const DOWNLOADING = "Downloading Python";
const STALLED = "nothing has happened for a minute";
const CRASHED = "Python stopped during this calculation. Try a smaller network or narrower bounds.";
const KEEPS_CRASHING = "Python keeps stopping. Close other tabs to free some memory, and retry.";
const LOAD_ADVICE =
  "Check your connection and retry. If it fails again, reload the page or update your browser.";

export class Runner {
  /** @type {Status} */
  status = { state: "loading", stage: DOWNLOADING, progress: 0, message: "" };
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<number, Call>} */
  #calls = new Map();
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #watchdog;
  /** The lock that the worker holds for as long as it lives. */
  #lifeLock = "";
  #unheardCancels = 0;
  #crashes = 0;
  #lastId = 0;
  #onStatus;
  /** @type {Launch} */
  #launch;

  /**
   * @param {() => void} onStatus Called when `status` changes.
   * @param {boolean} mayStore Whether Python's files may be kept for the next visit.
   */
  constructor(onStatus, mayStore) {
    this.#onStatus = onStatus;
    this.#launch = { fromSnapshot: true, mayStore };
  }

  /** Start a new worker. Unfinished calls begin again there. */
  start() {
    this.#stop();
    const name = JSON.stringify(this.#launch);
    const worker = new Worker(`${app}engine/worker.js`, { type: "module", name });
    this.#worker = worker;
    worker.onmessage = (event) => {
      if (worker === this.#worker) this.#receive(worker, event.data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      this.#recover(worker, event.message ?? "its scripts could not be downloaded");
    };
    this.#receive(worker, { type: "loading", stage: DOWNLOADING, progress: 0 });
  }

  /** End the worker, and free its memory. */
  #stop() {
    clearTimeout(this.#watchdog);
    this.#unheardCancels = 0;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#lifeLock = "";
  }

  /** Replace the worker when its lock comes free. Safari ends this wait when the page is left. */
  watchForDeath() {
    const worker = this.#worker;
    if (worker && this.#lifeLock)
      navigator.locks.request(this.#lifeLock, () => this.#recover(worker, "")).catch(() => {});
  }

  /**
   * Run an operation to its end. It waits while Python is loading or has failed to load.
   * @param {string} operation
   * @param {object} args
   * @param {Options} [options]
   * @returns {Promise<any>}
   */
  run(operation, args, { signal, onProgress, lane = "quick" } = {}) {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = () => {
        this.#cancel(id);
        reject(signal?.reason);
      };
      const id = this.#begin({ operation, lane, streamed: false }, args, (reply) => {
        if (reply.type === "progress") return onProgress?.(reply.value);
        signal?.removeEventListener("abort", abort);
        if (reply.type === "error") reject(new EngineError(reply.error));
        else resolve(reply.value);
      });
      signal?.addEventListener("abort", abort, { once: true });
    });
  }

  /**
   * Every interim answer of a job, each computed only when it is asked for.
   * @param {string} operation
   * @param {object} args
   * @returns {AsyncGenerator<any, void>}
   */
  stream(operation, args) {
    /** @type {Reply[]} */
    const replies = [];
    let wake = () => {};
    /** @param {Reply} reply */
    const hear = (reply) => {
      replies.push(reply);
      wake();
    };
    const id = this.#begin({ operation, lane: "quick", streamed: true }, args, hear);
    const askForMore = () => this.#send({ type: "next", id });
    async function* interims() {
      for (;;) {
        const reply = replies.shift();
        if (!reply) await new Promise((resolve) => (wake = () => resolve(null)));
        else if (reply.type === "error") throw new EngineError(reply.error);
        else if (reply.type === "result") return;
        else {
          yield reply.value;
          askForMore();
        }
      }
    }
    const stream = interims();
    // A generator's own `return` would first wait for the answer under way, however long it takes.
    const leave = stream.return.bind(stream);
    stream.return = () => {
      this.#cancel(id);
      hear({ type: "result", value: null });
      return leave();
    };
    return stream;
  }

  /**
   * @param {Pick<Start, "operation" | "lane" | "streamed">} what
   * @param {object} args
   * @param {Call["onReply"]} onReply
   */
  #begin(what, args, onReply) {
    /** @type {Start} */
    const request = { type: "start", id: ++this.#lastId, arguments: toJson(args), ...what };
    this.#calls.set(request.id, { request, onReply, crashes: 0 });
    this.#send(request);
    return request.id;
  }

  /** @param {number} id */
  #cancel(id) {
    if (!this.#calls.delete(id) || this.status.state !== "ready") return;
    this.#send({ type: "cancel", id });
    if (++this.#unheardCancels === 1) this.#watchCancels();
  }

  #watchCancels() {
    clearTimeout(this.#watchdog);
    if (this.#unheardCancels > 0) {
      this.#watchdog = setTimeout(() => this.#restart(), STUCK_MILLISECONDS);
    }
  }

  /** @param {ToWorker} message */
  #send(message) {
    if (this.status.state === "ready") this.#worker?.postMessage(message);
  }

  /**
   * @param {Worker} worker
   * @param {FromWorker} message
   */
  #receive(worker, message) {
    switch (message.type) {
      case "loading": {
        const { stage, progress } = message;
        clearTimeout(this.#watchdog);
        this.#watchdog = setTimeout(() => {
          // Another way of starting would not mend the network.
          if (stage === DOWNLOADING) this.#failToLoad(STALLED);
          else this.#recover(worker, STALLED);
        }, STALLED_MILLISECONDS);
        return this.#setStatus({ state: "loading", stage, progress, message: "" });
      }
      case "broken":
        return this.#recover(worker, message.message);
      case "cancelled":
        this.#unheardCancels -= 1;
        return this.#watchCancels();
      case "ready":
        clearTimeout(this.#watchdog);
        this.#lifeLock = message.lock;
        this.watchForDeath();
        for (const { request } of this.#calls.values()) worker.postMessage(request);
        return this.#setStatus({ state: "ready", stage: "Ready", progress: 1 });
      default:
        if (message.type === "result") this.#crashes = 0;
        return this.#deliver(message.id, message);
    }
  }

  /**
   * @param {number} id
   * @param {Reply} reply
   */
  #deliver(id, reply) {
    const call = this.#calls.get(id);
    if (reply.type !== "progress") this.#calls.delete(id);
    call?.onReply(reply);
  }

  /**
   * A worker that dies while loading gives way to the ordinary start, and after that waits for a
   * retry. One that dies later is replaced, and the last try is without the snapshot.
   * @param {Worker} worker
   * @param {string} cause
   */
  #recover(worker, cause) {
    if (worker !== this.#worker) return;
    if (this.status.state !== "ready") {
      if (!this.#launch.fromSnapshot) return this.#failToLoad(cause);
      console.warn(`Python did not start from its snapshot: ${cause}`);
      this.#launch.fromSnapshot = false;
      this.start();
    } else {
      for (const call of this.#calls.values()) call.crashes += 1;
      this.#giveUpLostCalls();
      if (++this.#crashes === MOST_CRASHES - 1) this.#launch.fromSnapshot = false;
      if (this.#crashes < MOST_CRASHES) this.start();
      else this.#fail(KEEPS_CRASHING);
    }
  }

  #restart() {
    this.#giveUpLostCalls();
    this.start();
  }

  /** A stream cannot resume midway, and a call that was there at two crashes may be their cause. */
  #giveUpLostCalls() {
    /** @type {Failure} */
    const error = { kind: "engine", message: CRASHED };
    for (const [id, { request, crashes }] of this.#calls) {
      if (request.streamed || crashes > 1) this.#deliver(id, { type: "error", error });
    }
  }

  /** @param {string} cause */
  #failToLoad(cause) {
    this.#fail(`Python did not load: ${cause}. ${LOAD_ADVICE}`);
  }

  /** @param {string} message */
  #fail(message) {
    this.#stop();
    this.#launch.fromSnapshot = true;
    this.#crashes = 0;
    this.#setStatus({ state: "failed", message });
  }

  /** @param {Partial<Status>} change */
  #setStatus(change) {
    this.status = { ...this.status, ...change };
    this.#onStatus();
  }
}
