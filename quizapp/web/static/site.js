// Small comforts on every page. Nothing here is needed for a page to work.
"use strict";

// For what must be done again when a page is shown in place of this one (outbox-pages.js).
function onEveryPage(setUp) {
  setUp();
  document.addEventListener("pageshown", () => setUp());
}

// A typed answer starts with the full keyboard. With scripts it gets the number pad, and keys for what that lacks.
onEveryPage(() => {
  for (const keys of document.querySelectorAll(".keys")) {
    keys.hidden = false;
    keys.parentElement.querySelector("input[type=text]").inputMode = "decimal";
  }
});

// Pressing a key must not take the focus, or the phone would put its keyboard away.
document.addEventListener("mousedown", (event) => {
  if (event.target.closest(".keys button")) event.preventDefault();
});

document.addEventListener("click", (event) => {
  const menu = document.querySelector(".more[open]");
  if (menu && !menu.contains(event.target)) menu.open = false;

  const key = event.target.closest(".keys button");
  if (!key) return;
  const input = key.closest(".typed").querySelector("input[type=text]");
  if (input.readOnly) return;
  if (key.dataset.insert) {
    input.setRangeText(key.dataset.insert, input.selectionStart, input.selectionEnd, "end");
    input.dispatchEvent(new Event("input", { bubbles: true }));
  } else if ("more" in key.dataset) {
    key.closest(".typed").querySelector(".root-keys").classList.remove("shut");
    key.remove();
  } else {
    const letters = input.inputMode === "decimal";
    input.inputMode = letters ? "text" : "decimal";
    key.setAttribute("aria-pressed", letters);
    input.blur();
  }
  input.focus();
});

document.addEventListener("keydown", (event) => {
  const menu = document.querySelector(".more[open]");
  if (menu && event.key === "Escape") {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// localStorage may be switched off, or hold something damaged.
function orNothing(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}
