// Keyboard shortcuts for a round of practice. Each presses something that is on the page anyway.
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
