// Keeps a copy of the paper under way, for offline-page.js to open, and drops it before anyone else could.
// The copy is only for reading the paper again. Unsent answers are in the outbox, and never depend on it.
"use strict";

window.keptPaper = location.protocol === "https:" && window.caches ? (() => {
  const NOTE_WAIT_MS = 300;
  const { owner } = document.body.dataset;
  const { font, shared } = document.currentScript.dataset;
  const form = document.getElementById("paper");
  const { reopened } = window; // the state, if this page is the copy
  // This script runs first, so the page is still as the server sent it.
  const html = form && (reopened?.html || `<!doctype html>${document.documentElement.outerHTML}`);
  let whole = Boolean(reopened);
  let ending = false;
  let setAside = false;
  let work = Promise.resolve();

  // A copy that could not be brought up to date would show old answers.
  const inTurn = (step) => (work = work.then(step).catch(drop));

  function drop() {
    whole = false;
    return keptStore.dropPaper().catch(() => {});
  }

  async function keep(news) {
    const { key, sectionsOver } = form.dataset;
    const [path, files] = [location.pathname, keptStore.filesOf(document)];
    // A sign-in on a shared computer ends with the browser, and so must the way to its paper.
    if (shared) sessionStorage.setItem("quizapp.kept", key);
    await drop();
    const cache = await caches.open(keptStore.PAPER);
    await cache.put(keptStore.STATE, new Response(JSON.stringify({ owner, key, path, files, shared, sectionsOver: Number(sectionsOver), ...news })));
    await cache.put(path, new Response(html));
    keptStore.addFiles(cache, files).then(() => (whole = true), () => {});
    if (form.querySelector("math")) keptStore.addFiles(cache, [font]).catch(() => {});
  }

  // Writing through a cache that another tab has since dropped does not bring it back.
  async function update(key, news, isOver = () => false) {
    const cache = (await caches.has(keptStore.PAPER)) && (await caches.open(keptStore.PAPER));
    const state = cache && (await (await cache.match(keptStore.STATE))?.json());
    if (state?.key !== key) whole = false;
    else if (isOver(state)) await drop();
    else await cache.put(keptStore.STATE, new Response(JSON.stringify({ ...state, ...news })));
  }

  async function dropUnlessStillWanted() {
    const state = await keptStore.state();
    // Its own address with no paper on it, or one beneath such as its result: the paper is over.
    const over = state && (`${location.pathname}/`.startsWith(`${state.path}/`) || keptStore.timeLeft(state) <= 0);
    if (over || state?.owner !== owner || keptStore.changingPerson) await drop();
  }

  if (!form) inTurn(dropUnlessStillWanted);
  else if (!reopened) {
    const heardAt = Date.now() - performance.now() + (performance.getEntriesByType("navigation")[0]?.responseStart ?? 0);
    const news = { sheet: JSON.parse(form.dataset.sheet), position: Number(form.elements.position.value), remaining: Number(form.dataset.remaining), heardAt };
    inTurn(() => keep(news));
  }

  // Every way of changing who is signed in is a form, and so it needs no list of them.
  addEventListener("submit", (event) => event.defaultPrevented || event.target.getAttribute("method") !== "post" || drop());
  addEventListener("pageshow", async (event) => event.persisted && whole && !(await keptStore.state()) && location.reload());

  return {
    reopened,

    get canBeReloaded() {
      return whole && Boolean(navigator.serviceWorker?.controller);
    },

    // Called before the outbox forgets what was sent, so that an answer is always in one or the other.
    heard(key, { sheet, position, finished, sections_over, section_remaining_ms: remaining, given_back_ms: givenBack }) {
      const news = { sheet, position, remaining, givenBack, heardAt: Date.now() };
      const isOver = ({ sectionsOver }) => finished || !remaining || sections_over > Number(sectionsOver);
      // The paper goes on after all: an answer needs another look, or time was given back.
      const goesOn = setAside && !ending && !isOver(form.dataset);
      if (goesOn) setAside = false;
      inTurn(() => (goesOn ? keep(news) : update(key, news, isOver)));
      return Promise.race([work, new Promise((resolve) => setTimeout(resolve, NOTE_WAIT_MS))]);
    },

    clockMoved(remaining) {
      const news = { remaining, heardAt: Date.now() };
      inTurn(() => update(form.dataset.key, news));
    },

    // The copy goes as soon as the candidate or the clock ends the paper or its section, even offline.
    follow(stage, trouble) {
      ending = !["writing", "asking"].includes(stage) || trouble?.why === "signed-out";
      if (!ending || setAside) return;
      setAside = true;
      inTurn(() => update(form.dataset.key, {}, () => true));
    },
  };
})() : null;
