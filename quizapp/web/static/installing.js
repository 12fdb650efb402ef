// Over HTTPS: sets up the service worker and its offline page, and holds back a form when there is no network.
"use strict";

(() => {
  // Browsers allow a worker on http://localhost too, where another site may use the port tomorrow.
  if (location.protocol !== "https:" || !navigator.serviceWorker || !window.caches) return;
  const { worker, offline } = document.currentScript.dataset;

  // Its address changes with whatever is on it, so it is fetched once for each release.
  async function keepOfflinePage() {
    const cache = await caches.open(keptStore.SHELL);
    if (await cache.match(offline, { ignoreVary: true })) return;
    const reply = await fetch(offline, { credentials: "omit", redirect: "error" });
    if (!reply.ok) return;
    const files = keptStore.filesOf(new DOMParser().parseFromString(await reply.clone().text(), "text/html"));
    await keptStore.addFiles(cache, files);
    await cache.put(offline, reply);
    const wanted = [offline, ...files].map((address) => new URL(address, location.href).href);
    for (const request of await cache.keys()) if (!wanted.includes(request.url)) await cache.delete(request, { ignoreVary: true });
  }

  // The worker's address changes with its text, so the browser need not ask about it after every page.
  const register = () => navigator.serviceWorker.register(worker, { scope: "/", updateViaCache: "all" });
  // A kept paper may be of an older release. If this fails, the site works as it does over plain HTTP.
  if (!window.reopened) addEventListener("load", () => keepOfflinePage().then(register).catch(() => {}));

  // The browser would replace the page, and what was typed on it, with an error of its own.
  let reachable = false;
  addEventListener("offline", () => (reachable = false));
  addEventListener("submit", async (event) => {
    const { target: form, submitter } = event;
    if (navigator.onLine || reachable || event.defaultPrevented || form.getAttribute("method") !== "post" || !submitter) return;
    event.preventDefault();
    // Some devices say that they are offline when they are not.
    reachable = await fetch("/healthz", { signal: AbortSignal.timeout(3000) }).then(() => true, () => false);
    if (reachable) return submitter.click();
    const bar = document.getElementById("outbox-state");
    const words = ` ${form.dataset.notSent || "This was not sent."} Try again when the network is back.`;
    const notice = newElement("p", { className: "notice warn" }, newElement("strong", {}, "No network."), words);
    bar.replaceChildren(notice);
    document.body.style.paddingBottom = `${bar.offsetHeight}px`;
    addEventListener("online", () => notice.remove(), { once: true });
  });
})();
