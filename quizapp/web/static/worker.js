// The service worker. When a page cannot be had, it gives the offline page in its place.
// It stores nothing, and never takes up a request that sends something: those go to the server untouched.
"use strict";

const [SHELL_CACHE, PAPER_CACHE] = ["offline-page", "paper"]; // as in kept-store.js, which fills them
const PAPER_WAIT_MS = 8000;

addEventListener("install", (event) => {
  skipWaiting();
  // Where the browser allows it, an answer does not even wait for this script to wake.
  const answers = { condition: { requestMethod: "POST", requestMode: "cors" }, source: "network" };
  event.waitUntil((async () => event.addRoutes?.(answers))().catch(() => {}));
});

// With preloading, the browser asks for a page while this script is still waking.
addEventListener("activate", (event) => event.waitUntil(Promise.all([registration.navigationPreload?.enable(), clients.claim()])));

addEventListener("fetch", (event) => {
  const { method, mode } = event.request;
  const url = new URL(event.request.url);
  // The phone may be changing hands. This holds even if the page that was asked for never comes.
  if (mode === "navigate" && (method !== "GET" || url.pathname.startsWith("/account/"))) event.waitUntil(caches.delete(PAPER_CACHE));
  if (method !== "GET") return;
  if (mode === "navigate") event.respondWith(page(event, url));
  else if (/^\/(static\/|logo-)/.test(url.pathname)) event.respondWith(file(event.request, url));
});

const stored = (request, options) => caches.match(request, { ignoreVary: true, ...options }).catch(() => undefined);

async function page(event, url) {
  const asked = (async () => (await event.preloadResponse) || fetch(event.request))();
  const offlinePage = () => stored("/offline", { cacheName: SHELL_CACHE, ignoreSearch: true });
  const ifKept = async () => (await stored(url.pathname, { cacheName: PAPER_CACHE })) && offlinePage();

  const answered = asked.then(async (reply) => {
    // The site never sends these two. They are the proxy's, when the site is down.
    if ([502, 504].includes(reply.status)) return (await offlinePage()) || reply;
    return (reply.status >= 500 && (await ifKept())) || reply;
  }, async () => (await offlinePage()) || Response.error());
  // A weak signal can hang for minutes, and a paper's clock is running.
  const tooSlow = new Promise((resolve) => setTimeout(resolve, PAPER_WAIT_MS)).then(ifKept);
  return Promise.race([answered, tooSlow.then((instead) => instead || answered)]);
}

// `v` is a hash of the file, so a new release asks for other addresses and cannot be given these.
async function file(request, url) {
  if (url.searchParams.has("v")) return (await stored(request)) || fetch(request);
  const reply = await fetch(request).catch(() => Response.error());
  return reply.ok ? reply : (await stored(request)) || reply;
}
