// A round of practice: keys that press what is on the page anyway, and the time that a question takes.
"use strict";

onEveryPage(() => {
  if (!matchMedia("(hover: hover) and (pointer: fine)").matches) return;
  for (const note of document.querySelectorAll(".shortcuts")) note.hidden = false;
  // On a phone this would cover the question with the keyboard.
  document.querySelector("#typed")?.focus({ preventScroll: true });
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.target.closest("input, textarea, select")) return;
  const key = event.key.toLowerCase();
  if (!/^(\w|enter)$/.test(key)) return;
  if (key === "enter" && event.target.closest("a, button, summary")) return;

  const place = Math.max("abcdef".indexOf(key), "123456".indexOf(key));
  const control =
    place >= 0 ? document.querySelectorAll("button.option")[place] : document.querySelector(`[data-key~="${key}"]`);
  if (control) {
    event.preventDefault();
    control.click();
  }
});

// An answer says for how long its question was in view. The count outlasts a hint, a reload and a closed browser.
(() => {
  const KEY = "quizapp-time-on-question";
  let [question, stopwatch] = [null, null];
  // What it read when a form was sent. Waiting for the network after that is not solving.
  let whenSent = null;
  const spent = () => whenSent ?? stopwatch.read();
  // A browser may refuse storage. The count then lasts as long as the page does.
  const kept = () => orNothing(() => JSON.parse(localStorage.getItem(KEY))) ?? {};
  const keep = () => {
    if (!question) return;
    const others = Object.entries(kept()).filter(([each]) => each !== question);
    orNothing(() => localStorage.setItem(KEY, JSON.stringify({ ...Object.fromEntries(others.slice(-20)), [question]: spent() })));
  };
  onEveryPage(() => {
    keep();
    const asking = document.querySelector("form[data-timed]");
    const next = asking && `${outbox.owner}${asking.getAttribute("action")}`;
    if (next) stopwatch = new Stopwatch(next === question ? spent() : kept()[next] ?? 0);
    [question, whenSent] = [next, null];
    // Someone who answers while a hint is still on its way has gone on solving.
    asking?.addEventListener("formdata", (event) => event.formData.set("spent_ms", (whenSent = stopwatch.read())));
  });
  document.addEventListener("visibilitychange", keep);
  addEventListener("pagehide", keep);
})();
