/**
 * A first look into a share link, so that its network shows while Python loads.
 * Python alone decides what a link holds: anything unusual is left to it.
 */

/** @import { Scenario } from "./state/types.js" */

const MOST_BYTES = 1_000_000;
const MOST_STATIONS = 200;
const MOST_ROUTES = 1000;

/**
 * The JSON in a payload: base64url of zlib. Rejects if it is damaged or unpacks to over a megabyte.
 * @param {string} payload
 * @returns {Promise<any>}
 */
export async function unpack(payload) {
  const binary = atob(payload.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const reader = packed.stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > MOST_BYTES) {
      await reader.cancel();
      throw new Error("This link holds too much.");
    }
    text += decoder.decode(part.value, { stream: true });
  }
  return JSON.parse(text + decoder.decode());
}

/**
 * The scenario in an address's fragment, for display only. Null unless it is as Share writes it.
 * @param {string} fragment
 * @returns {Promise<Scenario | null>}
 */
export async function peekLink(fragment) {
  const [, kind, payload] = /^#(v[12]|lesson1)\.([\w-]+)$/.exec(fragment) ?? [];
  const whole = payload && (await unpack(payload).catch(() => null));
  const step = Number(new URLSearchParams(location.search).get("step") ?? 1) - 1;
  const document = kind === "lesson1" ? whole?.steps?.[step]?.scenario : whole;
  return isDrawable(document) ? document : null;
}

/** @param {any} document */
function isDrawable(document) {
  const { stations, routes = [], objective = {}, ...rest } = Object(document);
  if (!isList(stations, MOST_STATIONS) || !isList(routes, MOST_ROUTES)) return false;
  const names = new Set(stations.map(({ name }) => name));
  return (
    names.size === stations.length &&
    [objective, rest].every(isFlat) &&
    stations.every(({ name }) => name) &&
    routes.every(({ from, to }) => names.has(from) && names.has(to))
  );
}

/** @param {unknown} value @param {number} most @returns {value is any[]} */
function isList(value, most) {
  return Array.isArray(value) && value.length <= most && value.every(isFlat);
}

/** Whether a record holds only values of the kinds that its fields can be typed as.
 * @param {unknown} record @returns {boolean} */
function isFlat(record) {
  if (record === null || typeof record !== "object" || Array.isArray(record)) return false;
  return Object.entries(record).every(([field, value]) => {
    if (/^(name|description|currency)$|_unit$/.test(field)) return typeof value === "string";
    if (field === "x" || field === "y") return Number.isFinite(value);
    if (Array.isArray(value)) return value.every(Number.isFinite);
    if (typeof value === "object") return field === "words" && isFlat(value);
    return typeof value !== "number" || Number.isFinite(value);
  });
}
