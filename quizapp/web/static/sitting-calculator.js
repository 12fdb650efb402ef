// The basic calculator of the CAT screen. Like that one, it works from left to right.
"use strict";

(() => {
  const panel = document.getElementById("calculator");
  const toggle = document.getElementById("calculator-toggle");
  const OPERATIONS = { "+": add, "−": (a, b) => add(a, -b), "×": (a, b) => a * b, "÷": (a, b) => a / b };
  const FUNCTIONS = { "√": Math.sqrt, "1/x": (a) => 1 / a, "±": (a) => -a, MR: () => memory };
  const KEYBOARD = { "-": "−", "*": "×", "/": "÷", Backspace: "⌫", Delete: "C", c: "C" };
  const FIGURES = 12;
  // Results keep all their figures, and are rounded only to be shown.
  let [value, held, operation, memory] = [0, 0, null, 0];
  let typed = null; // the number being typed, which more digits extend
  let entered = false; // what is shown is an operand, not the running total

  const written = (number) => (Number.isFinite(number) ? String(Number(number.toPrecision(FIGURES))) : "Error");

  // Subtraction would bring binary noise to the front, so a sum keeps only the figures that its parts can vouch for.
  function add(a, b) {
    const places = 14 - Math.floor(Math.log10(Math.max(Math.abs(a), Math.abs(b))));
    return places >= 0 && places <= 100 ? Number((a + b).toFixed(places)) : a + b;
  }

  function type(key) {
    const [, sign, digits] = /^(-?)(.*)$/.exec(typed ?? "0");
    if (key === "±") return (sign ? "" : "-") + digits;
    if (key === "⌫") return digits.length > 1 ? sign + digits.slice(0, -1) : "0";
    if (digits.replace(".", "").length >= FIGURES || (key === "." && digits.includes("."))) return typed;
    return sign + (digits === "0" && key !== "." ? key : digits + key);
  }

  function press(key) {
    const signsAnOperand = key === "±" && (typed !== null || (operation ? !entered : value === 0));
    if (/^[\d.]$/.test(key) || signsAnOperand || (key === "⌫" && typed !== null)) {
      typed = type(key);
      [value, entered] = [Number(typed), true];
    } else if (key !== "⌫") {
      typed = null;
      if (key === "C") [value, operation] = [0, null];
      else if (key === "MC") memory = 0;
      else if (key === "M+" || key === "M−") memory = OPERATIONS[key[1]](memory, value || 0);
      else if (key in FUNCTIONS) [value, entered] = [FUNCTIONS[key](value), true];
      else {
        if (operation && (entered || key === "=")) value = OPERATIONS[operation](held, value);
        [operation, entered] = [key === "=" ? null : key, false];
      }
      // An error stays one: 1 ÷ 0 and then 1/x is not 0.
      if (!Number.isFinite(value)) value = NaN;
      if (!entered) held = value;
    }
    panel.querySelector("output").textContent = typed ?? written(value);
    panel.querySelector("small").textContent = `${memory ? "M " : ""}${operation ? `${written(held)} ${operation}` : ""}`;
  }

  function open(wanted) {
    panel.hidden = !wanted;
    toggle.setAttribute("aria-expanded", wanted);
    (wanted ? panel : toggle).focus();
  }

  toggle.hidden = false;
  toggle.addEventListener("click", () => open(panel.hidden));
  // Enter is "=", unless Tab has brought the focus to a key. So no other way of pressing one leaves it there.
  panel.addEventListener("click", (event) => {
    if (event.target.dataset.key) press(event.target.dataset.key);
    if (event.detail) panel.focus({ preventScroll: true });
  });
  panel.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return open(false);
    const key = event.key === "Enter" && event.target === panel ? "=" : KEYBOARD[event.key] || event.key;
    if (event.ctrlKey || event.metaKey || !/^[\d.+−×÷=⌫C]$/.test(key)) return;
    event.preventDefault();
    press(key);
    panel.focus({ preventScroll: true });
  });
})();
