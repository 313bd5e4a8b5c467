// The service worker: keeps one whole release for offline use.
//
// The build puts `RELEASE` above this text. A release is two folders named after their contents,
// and each has a cache named by its address. A new release takes over only when all of it is
// stored, and the folders of an old one stay for as long as a tab still uses them.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const { scope } = worker.registration;
const APP = `${scope}${RELEASE.app}/`;
const LIBRARY = `${scope}${RELEASE.library}/`;
const PAGE = `${scope}index.html`;
/** How long to wait for a file's lock: see engine/downloads.js. */
const LOCK_PATIENCE_MS = 4000;
/** The manual, the licences and the schema, which are kept with our own folder. */
const DOCUMENTS = Object.keys(RELEASE.files)
  .map((path) => scope + path)
  .filter((url) => !folderOf(url));

/**
 * The release folder that an address lies in, if any.
 * @param {string} url
 */
function folderOf(url) {
  const name = url.startsWith(scope) && /^(app|lib)-[0-9a-f]{12}\//.exec(url.slice(scope.length));
  return name ? scope + name[0] : undefined;
}

async function storeRelease() {
  const files = Object.entries(RELEASE.files);
  await Promise.all(files.map(([path, integrity]) => storeInTurn(scope + path, integrity)));

  const page = await fetchPage(scope);
  const text = await page.clone().text();
  if (!text.includes(RELEASE.app)) throw new Error("The host is between two deployments.");
  const cache = await caches.open(APP);
  await cache.put(PAGE, page);
}

/** The page is stored last, so it is missing only if the browser has cleared the caches. */
async function restoreRelease() {
  if (!(await caches.match(PAGE, { cacheName: APP }))) await storeRelease();
}

/**
 * Python's worker may be after this very file, so the two take turns.
 * @param {string} url
 * @param {string} integrity
 */
async function storeInTurn(url, integrity) {
  let isLocked = false;
  const underLock = () => {
    isLocked = true;
    return storeFile(url, integrity);
  };
  try {
    await navigator.locks.request(
      url,
      { signal: AbortSignal.timeout(LOCK_PATIENCE_MS) },
      underLock,
    );
  } catch (error) {
    if (isLocked) throw error;
    await storeFile(url, integrity);
  }
}

/**
 * @param {string} url
 * @param {string} integrity
 */
async function storeFile(url, integrity) {
  const cache = await caches.open(url.startsWith(LIBRARY) ? LIBRARY : APP);
  if (await cache.match(url)) return;
  if (url.endsWith(".html")) return cache.put(url, await fetchPage(url));
  await cache
    .add(new Request(url, { integrity, cache: "force-cache" }))
    .catch(() => cache.add(new Request(url, { integrity, cache: "reload" })));
}

/**
 * Pages are not held to a hash, as some hosts add to the HTML that they serve. Some also redirect
 * to an address without ".html", and a browser refuses a kept page that remembers a redirect.
 * @param {string} url
 */
async function fetchPage(url) {
  const response = await fetch(url, { cache: "reload" });
  if (!response.ok) throw new Error(`The host answered ${response.status} for ${url}.`);
  return new Response(await response.text(), { headers: { "Content-Type": "text/html" } });
}

async function forgetUnusedFolders() {
  const { held = [] } = await navigator.locks.query();
  const used = [APP, LIBRARY, ...held.map(({ name }) => name)];
  for (const name of await caches.keys()) {
    const newerComing = worker.registration.installing ?? worker.registration.waiting;
    if (!newerComing && folderOf(name) === name && !used.includes(name)) await caches.delete(name);
  }
}

/**
 * @param {Request} request
 * @param {string} url What to look for.
 * @param {string} cacheName
 */
async function keptOrFetched(request, url, cacheName) {
  const kept = await caches.match(url, { cacheName, ignoreVary: true }).catch(() => undefined);
  return kept ?? fetch(request);
}

worker.addEventListener("install", (event) => {
  event.waitUntil(storeRelease().then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

// A tab says hello when it opens or gets a new service worker, and learns the newest release.
worker.addEventListener("message", (event) => {
  event.source?.postMessage(APP);
  event.waitUntil(Promise.allSettled([forgetUnusedFolders(), restoreRelease()]));
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  const folder = folderOf(url);
  if (folder) event.respondWith(keptOrFetched(request, url, folder));
  else if (url === PAGE) event.respondWith(keptOrFetched(request, PAGE, APP));
  else if (DOCUMENTS.includes(url)) event.respondWith(keptOrFetched(request, url, APP));
});
