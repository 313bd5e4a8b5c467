/**
 * Writes the open scenario to the tab's history entry, the saved work and the address bar.
 *
 * Each opened scenario has a history entry of its own that holds all of it. So Reload and Back
 * need neither storage nor Python, and two tabs never disturb each other. Only the entry has what
 * the last search found, which would soon fill the storage.
 */

import { lessonQuery, shareLink } from "./actions.js";
import { checkedAside } from "./designs.js";
import { isSameSearch, knownFrom, lastSearchIn } from "./last-search.js";
import { isWork, loadWork, saveWork } from "./library.js";
import { store } from "./store.js";

/** @import { LastSearch } from "./last-search.js" */
/** @import { Work } from "./library.js" */
/** @import { State } from "./types.js" */
/** @typedef {Work & {lastSearch?: LastSearch | null}} Entry */

/** Browsers refuse more than a few history changes a second. */
const SAVE_INTERVAL_MS = 700;

/** The open scenario as last written. Its revision is empty until it is in the saved work. @type {Work | null} */
let current = null;
/** The state that `current` stands for. @type {State} */
let written = store.get();
/** The state that came after it. @type {State} */
let latest = written;
/** The search that `latest` has, and the one in the history entry. @type {Record<"latest" | "written", LastSearch | null>} */
const search = { latest: null, written: null };
/** The record of the scenario that is being opened, if it has one. @type {Work | null} */
let resumed = null;
/** Whether the scenario being opened belongs in the history entry that the tab is on. */
let staysInEntry = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let cooldown;
let onStorageFailure = () => {};

/** @param {{onFailure: () => void}} options `onFailure` hears that storage took nothing. */
export function startSession({ onFailure }) {
  onStorageFailure = onFailure;
  store.watch(
    ["scenario", "aside", "typed", "origin", "searching", "plan", "verification"],
    (state) => {
      const isEdited = state.scenario !== latest.scenario || state.typed !== null;
      if (state.origin.pending && state.origin === latest.origin && isEdited) {
        // Work begun while a link is still being read wins. Back leads to the link.
        staysInEntry = false;
        return store.set({ origin: { own: true } });
      }
      if (state.origin !== latest.origin) turnTo(state);
      latest = state;
      search.latest = lastSearchIn(state);
      if (cooldown === undefined) saveThenRest();
    },
  );
  store.watch(["mode"], () => history.replaceState(history.state, "", withMode(location.href)));
  addEventListener("pagehide", save);
  document.addEventListener("visibilitychange", save);
}

/** The browser has moved to another entry: what is opened next belongs there. */
export function enterEntry() {
  if (current && isDirty()) saveWork(revise(current));
  current = null;
  staysInEntry = true;
}

/** What the tab's history entry holds, with any later changes that only reached the saved work. */
export function workInEntry() {
  /** @type {Entry} */
  const entry = history.state;
  if (!isWork(entry)) return null;
  const saved = loadWork(entry.id);
  return saved?.writer === entry.writer ? { ...saved, lastSearch: entry.lastSearch } : entry;
}

/** Take up saved work again. @param {Entry} entry */
export function resume({ lastSearch, ...work }) {
  resumed = { ...work, writer: newToken() };
  const typed = work.typed ?? null;
  const aside = checkedAside(work.aside, work.scenario);
  const dock = typed !== null && { dock: "json" };
  const known = knownFrom(typed === null ? lastSearch : null);
  store.open(work.scenario, work.origin, { typed, aside, ...dock }, known);
}

function newToken() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}

function isDirty() {
  const { scenario, aside, typed } = written;
  return latest.scenario !== scenario || latest.aside !== aside || latest.typed !== typed;
}

/** Finish with the scenario that was open, and give the next its own entry. @param {State} state */
function turnTo(state) {
  save();
  const { scenario, aside, typed, origin } = state;
  const isNewEntry = !staysInEntry;
  if (isNewEntry) history.pushState(null, "", withMode(location.pathname));
  staysInEntry = origin.pending === true;
  const fresh = { id: newToken(), writer: newToken(), revision: "", updated: 0 };
  const content = { scenario, aside, typed, origin };
  current = origin.pending ? null : { version: 1, ...fresh, ...resumed, ...content };
  written = state;
  latest = state;
  search.latest = lastSearchIn(state);
  resumed = null;
  if (!current) return;
  if (origin.own && !current.revision && scenario.stations.length > 0) keep(current);
  remember(current);
  if (isNewEntry || !(location.hash || location.search)) showAddress(current);
}

function saveThenRest() {
  cooldown = save() ? setTimeout(saveThenRest, SAVE_INTERVAL_MS) : undefined;
}

/** Write down any change. Returns whether there was one. */
function save() {
  const isEdited = isDirty();
  if (!current || (!isEdited && isSameSearch(search.latest, search.written))) return false;
  if (isEdited) keep(current);
  remember(current);
  if (isEdited) showAddress(current);
  return true;
}

/** The next revision. If another tab has changed the record, this tab goes on in a copy. @param {Work} work */
function revise(work) {
  const isTaken = (loadWork(work.id)?.revision ?? work.revision) !== work.revision;
  const { scenario, aside, typed } = latest;
  written = latest;
  const id = isTaken ? newToken() : work.id;
  return { ...work, id, revision: newToken(), updated: Date.now(), scenario, aside, typed };
}

/** @param {Work} work */
function keep(work) {
  current = revise(work);
  if (saveWork(current)) return;
  onStorageFailure();
  // The history entry is now the only copy, and it can no longer be written once the page hides.
  for (const type of ["keyup", "click", "beforeunload"]) addEventListener(type, save);
}

/** @param {Work} work @param {string} [address] */
function remember(work, address = location.href) {
  search.written = search.latest;
  for (const entry of [{ ...work, lastSearch: search.latest }, work]) {
    try {
      return history.replaceState(entry, "", address);
    } catch {
      // Too many changes at once, or too large an entry. The saved work still has it.
    }
  }
}

/** An untouched example or lesson has a short address; anything else has its share link. @param {Work} work */
async function showAddress(work) {
  const { example, lesson } = work.origin;
  const query = lessonQuery(lesson);
  if (!work.revision && (lesson || example)) {
    remember(work, withMode(query || `?${new URLSearchParams({ example: example ?? "" })}`));
    return;
  }
  const link = await shareLink(query).catch(() => null);
  if (link && work === current) remember(work, withMode(link));
}

/** @param {string} address */
function withMode(address) {
  const url = new URL(address, location.href);
  const parts = url.search.slice(1).split("&");
  const others = parts.filter((part) => part && part.split("=")[0] !== "present");
  url.search = [...others, ...(store.get().mode === "present" ? ["present"] : [])].join("&");
  return url.href;
}
