// A round of practice: keys that press what is on the page anyway, and the time that a question takes.
"use strict";

if (matchMedia("(hover: hover) and (pointer: fine)").matches) {
  for (const note of document.querySelectorAll(".shortcuts")) note.hidden = false;
  // On a phone this would cover the question with the keyboard.
  document.querySelector("#typed")?.focus({ preventScroll: true });
}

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
const asking = document.querySelector("form[data-timed]");
if (asking) {
  const KEY = "quizapp-time-on-question";
  const question = asking.getAttribute("action");
  // A browser may refuse storage. It then sends no time, and the server's own clock is used.
  try {
    const kept = JSON.parse(localStorage.getItem(KEY)) ?? {};
    const stopwatch = new Stopwatch(kept[question] ?? 0);
    const keep = () => {
      const others = Object.entries(JSON.parse(localStorage.getItem(KEY)) ?? {}).filter(([each]) => each !== question);
      localStorage.setItem(KEY, JSON.stringify({ ...Object.fromEntries(others.slice(-20)), [question]: stopwatch.read() }));
    };
    keep();
    document.addEventListener("visibilitychange", keep);
    addEventListener("pagehide", keep);
    asking.addEventListener("formdata", (event) => event.formData.set("spent_ms", stopwatch.read()));
  } catch {}
}
