// Typing a password blind on a phone goes wrong often, and we ask for a new one only once.
"use strict";

for (const input of document.querySelectorAll("input[type=password]")) {
  const row = document.createElement("div");
  const button = document.createElement("button");
  const reveal = (shown) => {
    input.type = shown ? "text" : "password";
    button.textContent = shown ? "Hide" : "Show";
  };
  row.className = "with-reveal";
  button.type = "button";
  button.className = "button quiet";
  button.setAttribute("aria-controls", input.id);
  input.autocapitalize = "none";
  input.spellcheck = false;
  reveal(false);
  button.addEventListener("click", () => reveal(input.type === "password"));
  // A browser would remember a text box's contents as an ordinary suggestion.
  input.form.addEventListener("submit", () => reveal(false));
  input.replaceWith(row);
  row.append(input, button);
}
