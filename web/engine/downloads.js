// Download the files that Python needs, and leave them where the service worker keeps them.
// A first visit thus downloads each once, whatever the host's cache headers are.

import { app, library, sizes } from "./release.js";

/** The worker's own `fetch` is taken away before Python starts. */
const { fetch } = globalThis;
/**
 * A file's lock only saves a second download, so nobody waits long for it. Safari freezes a page
 * that was left, and its worker keeps the locks that it held. Workers therefore share theirs.
 */
const LOCK_PATIENCE_MS = 4000;

/**
 * @param {string[]} urls
 * @param {boolean} mayStore
 * @param {(fraction: number) => void} [onProgress] Hears how much has arrived, from 0 to 1.
 * @returns {Promise<Map<string, Response>>} Each file by its address, complete and still unread.
 */
export async function downloadAll(urls, mayStore, onProgress = () => {}) {
  const total = urls.reduce((sum, url) => sum + (sizes.get(url) ?? 0), 0);
  let arrived = 0;
  /** @param {number} bytes */
  const count = (bytes) => {
    arrived += bytes;
    onProgress(Math.min(arrived / total, 1));
  };
  const files = new Map();
  await Promise.all(
    urls.map(async (url) => files.set(url, await keptOrDownloaded(url, mayStore, count))),
  );
  return files;
}

/**
 * As `downloadAll`, for a file that the service worker may be downloading at the same time.
 * @param {string} url @param {boolean} mayStore
 */
export async function downloadShared(url, mayStore) {
  let isLocked = false;
  const fetchAndKeep = async () => {
    isLocked = true;
    const response = await keptOrDownloaded(url, false, () => {});
    await put(url, response.clone()).catch(() => {});
    return new Map([[url, response]]);
  };
  if (!mayStore) return downloadAll([url], false);
  try {
    const signal = AbortSignal.timeout(LOCK_PATIENCE_MS);
    return await navigator.locks.request(url, { mode: "shared", signal }, fetchAndKeep);
  } catch (error) {
    if (isLocked) throw error;
    return fetchAndKeep(); // The lock did not come, or the browser has none to give.
  }
}

/** @param {string} url @param {boolean} mayStore @param {(bytes: number) => void} count */
async function keptOrDownloaded(url, mayStore, count) {
  // Storage may be missing, blocked or full. The page works without it.
  const kept = await lookUp(url).catch(() => undefined);
  if (kept) {
    count(sizes.get(url) ?? 0);
    return kept;
  }
  // The browser's own cache may be holding on to an earlier failure.
  const response = await download(url, "default", count).catch(() =>
    download(url, "reload", count),
  );
  if (mayStore) keep(url, response.clone()).catch(() => {});
  return response;
}

/** @param {string} url */
function cacheNameOf(url) {
  return url.startsWith(library) ? library : app;
}

/** @param {string} url */
async function lookUp(url) {
  return caches.match(url, { cacheName: cacheNameOf(url) });
}

/**
 * Python starts without waiting for this. The service worker waits, on a lock of the same name.
 * @param {string} url @param {Response} response
 */
async function keep(url, response) {
  await navigator.locks.request(url, { mode: "shared" }, () => put(url, response));
}

/** @param {string} url @param {Response} response */
async function put(url, response) {
  const cache = await caches.open(cacheNameOf(url));
  await cache.put(url, response);
}

/** @param {string} url @param {RequestCache} cache @param {(bytes: number) => void} count */
async function download(url, cache, count) {
  const name = url.split("/").at(-1);
  const lost = () => Promise.reject(new Error(`${name} could not be downloaded`));
  const response = await fetch(url, { cache }).catch(lost);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${name}`);
  // A network's sign-in page arrives with status 200 too, and must not be kept.
  const size = await measure(response.clone(), count).catch(lost);
  if (size !== sizes.get(url)) throw new Error(`something else arrived in place of ${name}`);
  return response;
}

/** @param {Response} response @param {(bytes: number) => void} count */
async function measure(response, count) {
  const reader = response.body?.getReader();
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    count(part.value.length);
  }
  return size;
}
