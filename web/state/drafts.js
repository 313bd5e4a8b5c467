/** The lessons that a lecturer is making: one record each in the browser's storage. */

/** @import { Scenario } from "./types.js" */

/** @typedef {{label: string, note: string, scenario: Scenario}} AuthoredStep */
/** @typedef {{title: string, question: string, steps: AuthoredStep[], explanation: string}} Authored */
/** @typedef {{version: 1, id: string, updated: number, lesson: Authored}} Draft */

export const DRAFT_PREFIX = "bcap.lesson.";

/** What storage would not take. @type {Map<string, Draft>} */
const unstored = new Map();

/** Whether a value is a record that this version can open. @param {any} draft @returns {draft is Draft} */
export function isDraft(draft) {
  const { title, question, steps, explanation } = draft?.lesson ?? {};
  return (
    draft?.version === 1 &&
    Array.isArray(steps) &&
    steps.every(isStep) &&
    [draft.id, title, question, explanation].every((text) => typeof text === "string")
  );
}

/** @param {any} step */
function isStep(step) {
  const { stations, routes } = step?.scenario ?? {};
  return (
    [step?.label, step?.note].every((text) => typeof text === "string") &&
    [stations, routes].every(Array.isArray)
  );
}

/** Each value that storage holds under a prefix, and that is JSON. @param {string} prefix @returns {unknown[]} */
export function storedUnder(prefix) {
  let texts;
  try {
    texts = Object.entries(localStorage).filter(([key]) => key.startsWith(prefix));
  } catch {
    return [];
  }
  return texts.flatMap(([, text]) => {
    try {
      return [JSON.parse(text)];
    } catch {
      return [];
    }
  });
}

/** All drafts, the latest first. */
export function listDrafts() {
  const stored = storedUnder(DRAFT_PREFIX).filter(isDraft);
  return [...stored.filter(({ id }) => !unstored.has(id)), ...unstored.values()].sort(
    (one, other) => other.updated - one.updated,
  );
}

/** @param {string | null} id */
export function loadDraft(id) {
  return listDrafts().find((draft) => draft.id === id) ?? null;
}

/** Save a record. Returns whether it will outlast the tab. @param {Draft} draft */
export function saveDraft(draft) {
  unstored.set(draft.id, draft);
  try {
    localStorage.setItem(DRAFT_PREFIX + draft.id, JSON.stringify(draft));
  } catch {
    return false;
  }
  return unstored.delete(draft.id);
}

/** @param {string} id */
export function deleteDraft(id) {
  unstored.delete(id);
  if (loadDraft(id)) localStorage.removeItem(DRAFT_PREFIX + id);
}

export function newId() {
  return crypto.getRandomValues(new Uint32Array(3)).join("-");
}
