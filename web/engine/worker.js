// The worker: runs Python's tasks a slice at a time, and listens to the page in between.

import { bootPython, installOnFirstUse } from "./boot.js";
import { fromJson } from "./unlimited.js";

/** @import { FromWorker, Lane, Launch, Missing, Reply, Start, ToWorker } from "./messages.js" */

/**
 * @typedef {object} Running
 * @property {Start} request
 * @property {{step(): string | undefined, close(): void, destroy(): void}} task A Python `Task`.
 * @property {boolean} paused Whether a stream is waiting to be asked for more, or the task for a
 *   package.
 */

/** During a search, background work gets one slice in this many. */
const BACKGROUND_SHARE = 8;
const LATER_MILLISECONDS = 1000;

/** Tasks by id, the one that has waited longest first. @type {Map<number, Running>} */
const running = new Map();
const alarm = new MessageChannel();
let alarmSet = false;
let slices = 0;
/** @type {Launch} */
const launch = JSON.parse(self.name);
/** @type {import("pyodide").PyodideAPI} */
let pyodide;
/** @type {(operation: string, args: string, streamed: boolean) => Running["task"]} */
let createTask;
/** Installations that are done or under way, by module. @type {Map<string, Promise<void>>} */
const installations = new Map();

/** @param {FromWorker} message */
function send(message) {
  postMessage(message);
}

/** Ask for a slice once waiting messages are read. A timer would be slowed to 4 ms or more. */
function wake() {
  if (!alarmSet) alarm.port2.postMessage(null);
  alarmSet = true;
}

function nextInLine() {
  const waiting = [...running.values()].filter(({ paused }) => !paused);
  /** @param {Lane} lane */
  const first = (lane) => waiting.find(({ request }) => request.lane === lane);
  const favoured = ++slices % BACKGROUND_SHARE === 0 ? "background" : "search";
  return first("quick") ?? first(favoured) ?? waiting.at(0);
}

function runSlice() {
  alarmSet = false;
  const entry = nextInLine();
  if (!entry) return;
  const { id, streamed } = entry.request;
  running.delete(id);
  running.set(id, entry);

  const text = entry.task.step();
  if (text) {
    /** @type {Reply | Missing} */
    const reply = fromJson(text);
    if (reply.type === "missing") installAndBeginAgain(entry, reply);
    else {
      send({ ...reply, id });
      if (reply.type === "progress") entry.paused = streamed;
      else discard(id);
      if (entry.request.operation === "evaluate") setTimeout(completeSolver, LATER_MILLISECONDS);
    }
  }
  wake();
}

/** After the first answer, the rest of the solver can come while the network is still there. */
function completeSolver() {
  install("bcap_core").catch(() => {});
}

/** @param {string} module */
function install(module) {
  const installation =
    installations.get(module) ??
    installOnFirstUse(pyodide, module, launch).then(
      () => pyodide.pyimport("bcap_core.bridge.tasks.note_installed")(module),
      (error) => {
        installations.delete(module);
        throw error;
      },
    );
  installations.set(module, installation);
  return installation;
}

/** @param {Running} entry @param {Missing} missing */
async function installAndBeginAgain(entry, { module, message }) {
  const { id } = entry.request;
  entry.paused = true;
  const failure = await install(module).catch((error) =>
    message.replace("{cause}", () => error.message),
  );
  if (!running.has(id)) return;
  discard(id);
  if (failure) send({ type: "error", id, error: { kind: "engine", message: failure } });
  else receive(entry.request);
}

/** @param {number} id */
function discard(id) {
  const task = running.get(id)?.task;
  running.delete(id);
  task?.close();
  task?.destroy();
}

/** @param {ToWorker} message */
function receive(message) {
  if (message.type === "start") {
    const task = createTask(message.operation, message.arguments, message.streamed);
    running.set(message.id, { request: message, task, paused: false });
  } else if (message.type === "next") {
    const entry = running.get(message.id);
    if (entry) entry.paused = false;
  } else {
    discard(message.id);
    send({ type: "cancelled" });
  }
  wake();
}

/** Take a lock for life. A worker can die without any event, but its lock is then released. */
async function takeLock() {
  const name = `bcap-worker-${Math.random()}`;
  const held = new Promise((resolve, reject) => {
    navigator.locks.request(name, () => new Promise(() => resolve(name))).catch(reject);
  });
  return held.catch(() => "");
}

async function main() {
  const lock = takeLock();
  pyodide = await bootPython(launch, (stage, progress) =>
    send({ type: "loading", stage, progress }),
  );
  createTask = pyodide.pyimport("bcap_core.bridge.tasks.Task");
  // A snapshot that is wrong in some way must fail here, and not at the user's first question.
  pyodide.pyimport("bcap_core.bridge.tasks.check_health")();
  alarm.port1.onmessage = runSlice;
  addEventListener("message", (event) => receive(event.data));
  send({ type: "ready", lock: await lock });
}

main().catch((error) => send({ type: "broken", message: error?.message ?? String(error) }));
