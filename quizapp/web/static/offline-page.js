// The page that the service worker gives when the real one cannot be had. At a kept paper's address, it opens that.
"use strict";

(async () => {
  const LOOK_AGAIN_MS = 5000;
  const show = (id) => (document.getElementById(id).hidden = false);

  async function usablePaper() {
    const state = await keptStore.state();
    if (!state) return null;
    const inCache = (address) => caches.match(address, { cacheName: keptStore.PAPER, ignoreVary: true });
    const [page, ...files] = await Promise.all([state.path, ...state.files].map(inCache));
    const sameSignIn = !state.shared || sessionStorage.getItem("quizapp.kept") === state.key;
    if (page && files.every(Boolean) && sameSignIn && keptStore.timeLeft(state) > 0 && !keptStore.changingPerson) return { ...state, html: await page.text() };
    await keptStore.dropPaper();
    return null;
  }

  // The paper's own scripts take the answers and the position from `reopened`.
  function open(paper) {
    const page = new DOMParser().parseFromString(paper.html, "text/html");
    const form = page.getElementById("paper");
    for (const oldNews of page.querySelectorAll("#just-opened, main > .notice[role]")) oldNews.remove();
    if (paper.givenBack) page.getElementById("given-back").hidden = false;
    // The countdown starts from when this page arrived.
    form.dataset.remaining = Math.round(keptStore.timeLeft(paper) + performance.now() - (performance.getEntriesByType("navigation")[0]?.responseStart ?? performance.now()));
    // Each loading of a paper writes under a name of its own.
    form.elements.writer.setAttribute("value", `kept-${Math.random().toString(36).slice(2)}`);
    window.reopened = paper;
    document.open();
    document.write(`<!doctype html>${page.documentElement.outerHTML}`);
    document.close();
  }

  async function lookForTheSite() {
    const back = await fetch("/healthz").then((reply) => reply.ok, () => false);
    if (back) location.reload();
    return back;
  }

  const loaded = new Promise((resolve) => addEventListener("load", () => setTimeout(resolve)));
  const paper = await usablePaper().catch(() => null);
  if (paper?.path === location.pathname) return loaded.then(() => open(paper));

  show("offline-card");
  show(navigator.onLine ? "unreachable" : "no-network");
  if (keptStore.changingPerson) show("changing-person");
  if (paper) {
    show("kept-paper");
    document.getElementById("open-paper").href = paper.path;
  }
  const again = document.getElementById("try-again");
  again.classList.toggle("primary", !paper);
  // Opened by its own address, it stands in for no other page.
  if (location.pathname === "/offline") return again.addEventListener("click", () => location.assign("/"));
  again.addEventListener("click", () => location.reload());
  addEventListener("online", lookForTheSite);
  // Spread out, so that a hall whose network returns does not ask all at once.
  do await new Promise((resolve) => setTimeout(resolve, LOOK_AGAIN_MS * (1 + Math.random())));
  while (document.hidden || !(await lookForTheSite()));
})();
