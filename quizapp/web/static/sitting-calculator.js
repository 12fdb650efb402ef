// The basic calculator of the CAT screen. Like that one, it works from left to right.
"use strict";

(() => {
  const panel = document.getElementById("calculator");
  const toggle = document.getElementById("calculator-toggle");
  const OPERATIONS = { "+": (a, b) => a + b, "−": (a, b) => a - b, "×": (a, b) => a * b, "÷": (a, b) => a / b };
  const FUNCTIONS = { "√": Math.sqrt, "1/x": (a) => 1 / a, "±": (a) => -a, MR: () => memory };
  const KEYBOARD = { "-": "−", "*": "×", "/": "÷", Backspace: "⌫", Delete: "C", c: "C" };
  const LONGEST = 14;
  let [shown, held, operation, memory] = ["0", 0, null, 0];
  let typing = false; // more digits extend what is shown
  let entered = false; // what is shown is an operand, not the running total

  // Twelve figures hide the binary noise in 0.1 + 0.2.
  const written = (value) => (Number.isFinite(value) ? String(Number(value.toPrecision(12))) : "Error");

  function press(key) {
    const value = Number(shown);
    if (/^[\d.]$/.test(key)) {
      const before = typing ? shown : "0";
      if (before.length < LONGEST && !(key === "." && before.includes("."))) shown = before === "0" && key !== "." ? key : before + key;
      typing = entered = true;
    } else if (key === "⌫") {
      if (typing) shown = shown.slice(0, -1) || "0";
    } else {
      typing = false;
      if (key === "C") [shown, operation] = ["0", null];
      else if (key === "MC") memory = 0;
      else if (key[0] === "M" && key !== "MR") memory = OPERATIONS[key[1]](memory, value || 0);
      else if (key in FUNCTIONS) [shown, entered] = [written(FUNCTIONS[key](value)), true];
      else {
        if (operation && (entered || key === "=")) shown = written(OPERATIONS[operation](held, value));
        [held, operation, entered] = [Number(shown), key === "=" ? null : key, false];
      }
    }
    panel.querySelector("output").textContent = shown;
    panel.querySelector("small").textContent = `${memory ? "M " : ""}${operation ? `${written(held)} ${operation}` : ""}`;
  }

  function open(wanted) {
    panel.hidden = !wanted;
    toggle.setAttribute("aria-expanded", wanted);
    (wanted ? panel : toggle).focus();
  }

  toggle.hidden = false;
  toggle.addEventListener("click", () => open(panel.hidden));
  panel.addEventListener("click", (event) => event.target.dataset.key && press(event.target.dataset.key));
  panel.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return open(false);
    const key = event.key === "Enter" && event.target === panel ? "=" : KEYBOARD[event.key] || event.key;
    if (event.ctrlKey || event.metaKey || !/^[\d.+−×÷=⌫C]$/.test(key)) return;
    event.preventDefault();
    press(key);
  });
})();
