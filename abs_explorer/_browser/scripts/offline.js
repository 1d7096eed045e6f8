// The service worker that keeps the site for use offline. ASSETS, BUILD and FILES come first.
//
// The folder of assets is named after its content, so its files never change. A page is asked of
// the host first, so a new build shows at once, and its own service worker then replaces this one.

const scope = registration.scope;
const PREFIX = `abs-explorer ${scope} `;
const CACHE = PREFIX + BUILD;
const PATIENCE_MS = 3000;
const isAsset = (address) => address.startsWith(scope + ASSETS);

async function keepAll() {
  const cache = await caches.open(CACHE);
  const addresses = FILES.map((name) => new URL(name, scope).href);
  // The page has just fetched most assets, so the browser's own cache can hand them over.
  await Promise.all(addresses.map(async (address) => {
    const reply = await fetch(address, { cache: isAsset(address) ? "force-cache" : "no-cache" });
    if (!reply.ok) throw new Error(`${address} could not be fetched (${reply.status})`);
    // Some hosts redirect page.html to page, and a page may not be answered with a redirect.
    await cache.put(address, reply.redirected ? new Response(reply.body, reply) : reply);
  }));
  await skipWaiting();
}

async function dropOlderBuilds() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await clients.claim();
}

const kept = (address) => caches.match(address, { cacheName: CACHE, ignoreSearch: true, ignoreVary: true });

async function page(request, name) {
  const fresh = fetch(request, { cache: "no-cache" });
  const slow = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const reply = await Promise.race([fresh, slow]).catch(() => null);
  return reply && reply.status < 500 ? reply : ((await kept(scope + name)) ?? fresh);
}

addEventListener("install", (event) => event.waitUntil(keepAll()));
addEventListener("activate", (event) => event.waitUntil(dropOlderBuilds()));
addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "");
  const name = [path, `${path || "index"}.html`].find((one) => FILES.includes(one));
  if (isAsset(request.url)) event.respondWith(kept(request.url).then((reply) => reply ?? fetch(request)));
  else if (name) event.respondWith(page(request, name));
});
