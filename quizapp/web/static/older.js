// Stand-ins for what the oldest browsers that we support lack. Each does nothing in a browser that has the real thing.
"use strict";

// Safari before 15.4 does not say which button sent a form, and that button is often the answer.
(() => {
  let pressed = null;
  addEventListener("click", (event) => {
    pressed = event.target.closest?.("button");
    setTimeout(() => (pressed = null));
  }, true);
  addEventListener("submit", (event) => {
    if (!event.submitter && pressed?.type === "submit" && pressed.form === event.target) Object.defineProperty(event, "submitter", { value: pressed });
  }, true);
})();

// Without :has(), a stylesheet reads the radio buttons that are on from their container's data-chosen.
if (!CSS.supports("selector(:has(*))")) {
  const mirror = () => {
    for (const box of document.querySelectorAll(".solutions, .work-form")) {
      box.dataset.chosen = [...box.querySelectorAll("[type=radio]:checked")].map((input) => input.value).join(" ");
    }
  };
  document.documentElement.classList.add("mirrors-choices");
  for (const name of ["change", "pageshow"]) addEventListener(name, mirror);
  mirror();
}

// Chromium before 103 and Safari before 16.
AbortSignal.timeout ??= (milliseconds) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), milliseconds);
  return controller.signal;
};

// Safari before 15.4 has no <dialog>.
for (const dialog of document.querySelectorAll("dialog")) {
  if (dialog.showModal) continue;
  let opener = null;
  const focusInside = () => (dialog.querySelector("[autofocus]") || dialog).focus();
  dialog.classList.add("stand-in");
  dialog.setAttribute("role", "dialog");
  dialog.setAttribute("aria-modal", "true");
  Object.defineProperty(dialog, "open", { get: () => dialog.hasAttribute("open") });
  dialog.showModal = () => {
    opener = document.activeElement;
    dialog.setAttribute("open", "");
    focusInside();
  };
  dialog.close = () => {
    if (!dialog.open) return;
    dialog.removeAttribute("open");
    opener?.focus();
    setTimeout(() => dialog.dispatchEvent(new Event("close")));
  };
  // Nothing behind it may be used, or an answer could be changed after the time is up.
  const shield = (event) => {
    if (!dialog.open) return;
    if (event.key === "Escape") return dialog.close();
    if (dialog.contains(event.target)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    focusInside();
  };
  for (const name of ["mousedown", "click", "focusin", "keydown"]) addEventListener(name, shield, true);
}
