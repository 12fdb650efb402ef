// What a device keeps for use with no network: the offline page, and a copy of the one paper under way.
"use strict";

// A `var`, since the offline page and the paper that it opens both load this into one window.
var keptStore = {
  SHELL: "offline-page",
  PAPER: "paper",
  STATE: "/kept-state",

  // Whose the paper is, its `path`, and what the server last said of it. Null if there is none.
  async state() {
    return (await caches.match(this.STATE, { cacheName: this.PAPER }))?.json() ?? null;
  },

  dropPaper() {
    return caches.delete(this.PAPER);
  },

  // No steady timer outlives a page, so this is by the device's clock. Putting that back gains nothing.
  timeLeft({ remaining, heardAt }) {
    return remaining - Math.max(0, Date.now() - heardAt);
  },

  // "Not you?", signing in and deleting an account all begin at one of these.
  get changingPerson() {
    return location.pathname.startsWith("/account/");
  },

  filesOf(page) {
    const named = page.querySelectorAll("script[src], link[rel=stylesheet], img[src^='/static/'], .brand img");
    return [...new Set([...named].map((file) => file.getAttribute("src") || file.getAttribute("href")))];
  },

  // They come from the browser's own cache, where the page has just put them.
  async addFiles(cache, addresses) {
    await Promise.all(addresses.map(async (address) => {
      const reply = await fetch(address);
      // After an upgrade, an old address gives the new file, and does not call it immutable.
      if (!reply.ok || (address.includes("?v=") && !reply.headers.get("Cache-Control").includes("immutable"))) throw new Error(address);
      await cache.put(address, reply);
    }));
  },
};
