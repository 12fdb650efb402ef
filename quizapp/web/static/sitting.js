// The exam screen: moving through the paper without the network, and keeping the server up to date.
"use strict";

(() => {
  const TYPING_PAUSE_MS = 700;
  const VISIT_PAUSE_MS = 12000;
  const HEARTBEAT_MS = 25000;
  const READ_WAIT_MS = 1500;
  // A whole hall reaches zero together. Those with nothing left to send need not ask at the same instant,
  // unless another section's time has started.
  const HALL_SPREAD_MS = 15000;

  const form = document.getElementById("paper");
  const { url, key, result, remaining, grace, section, nextSection } = form.dataset;
  const forwardOnly = "forwardOnly" in form.dataset;
  const sectionsOver = Number(form.dataset.sectionsOver);
  const notices = document.getElementById("notices");
  const announcer = (id) => (text) => (document.getElementById(id).textContent = text);
  const announce = announcer("announcer");

  const reopened = window.keptPaper?.reopened; // what has happened since, if this is the copy that the device kept
  const renderedSheet = JSON.parse(form.dataset.sheet);
  const sheet = reopened?.sheet || renderedSheet;
  const queue = new AnswerQueue({ key, url, page: location.pathname, writer: form.elements.writer.value, sheet, onStored: draw });
  const paper = new PaperView(form, queue, screenChanged);
  const clock = new Countdown(document.getElementById("clock"), Number(remaining), announcer("time-warning"));
  const ending = new Ending({ grace, section, nextSection }, submit, screenChanged);
  // With no going back, a stray tap throws a question away for good.
  const taps = new DoubleTapGuard(forwardOnly ? 1000 : 700);
  const back = new BackGuard(uncover);
  const moreBelow = new MoreBelow(() => taps.screenChanged());

  const refusals = new Map();
  let position = Number(form.elements.position.value);
  let watchedSince = performance.now();
  let failures = 0;
  let trouble = null; // the NotSent of the last request, if it failed
  let complaint = "";
  let giveUp = null;
  let begun = false;
  let sending = null;
  let timer = null;
  let dueAt = Infinity;
  let checking = false;

  function countTime(wasVisible = !document.hidden) {
    const moment = performance.now();
    if (wasVisible && ending.stage === "writing") queue.spend(position, moment - watchedSince);
    watchedSince = moment;
  }

  function go(target, focus = true) {
    countTime();
    begun = true;
    if (target !== position) document.getElementById("just-opened")?.remove();
    position = target;
    queue.spend(position, 0);
    paper.show(position, focus);
    back.setAddress(`?q=${position}`);
    draw();
    syncWithin(forwardOnly ? 0 : VISIT_PAUSE_MS);
  }

  function screenChanged() {
    taps.screenChanged();
    moreBelow.draw();
    if (paper.paletteOpen || ending.stage === "asking") back.covered();
  }

  function uncover() {
    const [asking, open] = [ending.stage === "asking", paper.paletteOpen];
    if (asking) ending.enter("writing");
    if (open) paper.shutPalette();
    return asking || open;
  }

  function draw() {
    const [unsent, failing] = [queue.unsent, failures > 0];
    window.keptPaper?.follow(ending.stage, trouble);
    paper.draw(failing);
    ending.draw({ unsent, trouble, unreadable: paper.unreadable, refusals: [...refusals.values()] });
    drawSaving({ unsent: unsent.length, storage: queue.storage, trouble, refused: refusals.size > 0 });
    const messages = [...refusals.values(), complaint].filter(Boolean);
    if (messages.join("") !== notices.querySelector("ul").textContent) listMessages(notices, messages);
  }

  function syncWithin(delay) {
    if (performance.now() + delay >= dueAt) return;
    clearTimeout(timer);
    dueAt = performance.now() + delay;
    timer = setTimeout(sync, delay);
  }

  // One request at a time. Resolves once everything entered so far has been tried.
  async function sync() {
    clearTimeout(timer);
    dueAt = Infinity;
    if (sending) await sending;
    sending ??= exchange().finally(() => (sending = null));
    return sending;
  }

  async function exchange() {
    await resumed;
    if (ending.over) return;
    countTime();
    if (ending.finish !== "no" || !queue.restored) await queue.restore();
    const { finish } = ending;
    giveUp = new AbortController();
    try {
      // A whole hall changes section together, and must not queue to write. The next page sends the times spent.
      const onlyAsk = nextSection && finish === "if-time-is-up" && !queue.unsent.length;
      const receipt = await (onlyAsk ? queue.send({}, { failures, giveUp }, []) : queue.send({ position, finish }, { failures, giveUp }));
      if (failures) announce("The connection is back.");
      [failures, trouble, complaint] = [0, null, ""];
      accept(receipt, finish);
      syncWithin(queue.unsent.length ? TYPING_PAUSE_MS : HEARTBEAT_MS);
    } catch (error) {
      const signedOut = error.why === "signed-out";
      if (!failures && !signedOut) announce("Not saved. Keep answering: your answers will be sent when the connection returns.");
      [failures, trouble, complaint] = [failures + 1, error, error.why ? error.message : ""];
      syncWithin(signedOut ? HEARTBEAT_MS : retryDelay(failures));
    }
    draw();
  }

  function accept(receipt, finish) {
    const movedOn = receipt.sections_over > sectionsOver;
    clock.set(movedOn ? 0 : receipt.section_remaining_ms);
    document.getElementById("given-back").hidden = !receipt.given_back_ms;
    for (const refusal of receipt.refused) refusals.set(refusal.position, refusal.message);
    if (receipt.finished || movedOn) {
      // Anything entered while that request was in the air must be answered for too.
      if (queue.unsent.length) return syncWithin(0);
      ending.enter(receipt.finished ? "ended" : "section-ended");
      if (!refusals.size) location.replace(receipt.finished ? result : location.pathname);
    } else if (ending.stage === "time-up" && receipt.section_remaining_ms > 0) {
      ending.enter("writing");
    } else if (["yes", "section"].includes(finish) && ending.stage === "submitting") {
      ending.enter("asking");
    } else if (forwardOnly && receipt.position > position) {
      go(receipt.position);
    }
  }

  function tick() {
    if (clock.tick()) {
      window.keptPaper?.clockMoved(clock.left);
      syncWithin(0);
    }
    if (!clock.over || ending.locked) return;
    countTime();
    ending.enter("time-up");
    draw();
    dueAt = Infinity; // A heartbeat that was nearly due would crowd the first seconds.
    syncWithin(queue.unsent.length || nextSection || !("shared" in form.dataset) ? 0 : Math.random() * HALL_SPREAD_MS);
  }

  function askToSubmit() {
    countTime();
    ending.enter("asking");
    draw();
    sync();
  }

  function submit() {
    refusals.clear();
    draw();
    sync();
  }

  // Only the server can read a typed answer. Offline, the candidate moves on and is told later.
  async function canBeRead() {
    const at = position;
    if (paper.box(at) && queue.unsent.includes(at) && !failures) {
      checking = true;
      await Promise.race([sync(), new Promise((resolve) => setTimeout(resolve, READ_WAIT_MS))]);
      checking = false;
    }
    if (!queue.response(at)?.problem) return at === position && !ending.locked;
    paper.box(at).focus();
    return false;
  }

  form.addEventListener("input", (event) => {
    if (!event.target.closest(".exam-question")) return;
    begun = true;
    queue.edit(position, paper.read(position));
    refusals.delete(position);
    draw();
    syncWithin(event.target.type === "text" ? TYPING_PAUSE_MS : 0);
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (checking) return;
    const { name, value } = event.submitter || { name: "action", value: "save" };
    if (name === "go") return go(Number(value));
    if (value === "submit") return askToSubmit();
    queue.edit(position, value === "clear" ? { option: null, typed: "" } : { marked: value === "mark" });
    if (queue.unsent.length) syncWithin(0);
    draw();
    if (value === "clear" || !(await canBeRead())) return;
    if (position < paper.last) go(position + 1);
    else askToSubmit();
  });

  notices.querySelector("button").addEventListener("click", () => {
    refusals.clear();
    complaint = "";
    taps.screenChanged();
    draw();
  });
  ending.dialog.addEventListener("close", () => (watchedSince = performance.now()));
  addEventListener("online", () => {
    giveUp?.abort(); // A request begun on the old network may hang for a long time yet.
    sync();
  });
  addEventListener("focus", () => trouble && sync());
  addEventListener("pageshow", (event) => event.persisted && sync());
  document.addEventListener("visibilitychange", () => {
    countTime(document.hidden);
    sync();
  });
  addEventListener("pagehide", () => {
    if (queue.waiting.size && !ending.over) queue.send({ position }, { keepalive: true }).catch(() => {});
  });
  addEventListener("beforeunload", (event) => {
    if (failures && queue.unsent.length) event.preventDefault();
  });

  // A page that was slow to load may have been answered before this script ran.
  const early = paper.read(position);
  const rendered = renderedSheet[position] || BLANK_RESPONSE;
  if (early.option !== rendered.option || early.typed !== rendered.typed) queue.edit(position, early);
  if (reopened && paper.questions.has(reopened.position)) paper.show((position = reopened.position), false);
  const resumed = queue.restore().then(() => {
    // What waits may be of a locked section that has ended since, or of one that another tab has gone on to.
    const onThisPage = (at) => paper.questions.has(at);
    const last = !begun && onThisPage(queue.lastPosition) ? queue.lastPosition : position;
    go(forwardOnly ? Math.max(position, ...[...queue.waiting.keys()].filter(onThisPage)) : last, false);
    if (queue.unsent.length || reopened) syncWithin(0);
    else if (sectionsOver) syncWithin(Math.random() * VISIT_PAUSE_MS);
  });
  tick();
  setInterval(tick, 250);
})();
