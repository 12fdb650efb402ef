// On a phone the grid shows one student at a time, with large keys for whatever the cell asks.
"use strict";

(() => {
  if (!marksGrid) return;
  const { form } = marksGrid;
  const narrow = matchMedia("(max-width: 47.99rem)");
  const heading = newElement("p", { className: "small" });
  const signs = newElement("div", { className: "signs" });
  const actions = newElement("div", { className: "pad-actions" });
  const pad = newElement("div", { className: "keypad", hidden: true }, heading, signs, actions);
  const focused = () => document.activeElement;

  function key(label, onclick, more = {}) {
    return newElement("button", { type: "button", className: "button", tabIndex: -1, onclick, ...more }, label);
  }

  const typing = (sign, label = sign) => key(label, () => [...sign].forEach((each) => marksKeys.press(each)));

  function signsFor({ asks, options, most }) {
    if (asks === "option") return [..."ABCDEF".slice(0, options)].map((letter) => typing(letter));
    if (asks === "marks" && !(most >= 10)) {
      const halves = Array.from({ length: Math.floor(2 * parseFloat(most)) + 1 || 1 }, (_, count) => count / 2);
      return halves.map((marks) => key(String(marks).replace(".5", "½").replace(/^0(?=½)/, ""), () => marksKeys.fill(focused(), String(marks))));
    }
    const numbers = [..."1234567890."].map((sign) => typing(sign));
    if (asks === "marks") return numbers;
    // Without a space 12 1/2 would be entered as 121/2, and a profit needs its plus sign.
    const space = Object.assign(typing(" ", "space"), { className: "button word" });
    return [...numbers, ...[..."/:-+%"].map((sign) => typing(sign)), space, key("abc", useTheKeyboard, { className: "button word" })];
  }

  function useTheKeyboard() {
    const cell = focused();
    cell.inputMode = "text";
    cell.blur();
    cell.focus();
    cell.setSelectionRange(cell.value.length, cell.value.length);
  }

  function erase() {
    const cell = focused();
    if (marksKeys.back(cell) || cell.readOnly) return;
    marksGrid.enter(cell, cell.selectionStart === cell.selectionEnd ? cell.value.slice(0, -1) : "", "draft");
  }

  function onward() {
    marksKeys.justFilled = null;
    marksKeys.onward(focused());
  }

  function showKeys(target) {
    pad.hidden = !(narrow.matches && target.matches("[data-asks]:not([readonly]), .total"));
    if (pad.hidden) return;
    const { asks, most } = target.dataset;
    const { name } = marksKeys.row.dataset;
    const wanted = { option: "the option picked", answer: "the answer written", marks: `marks out of ${most}` }[asks];
    heading.textContent = asks ? `${target.parentNode.dataset.label}: ${wanted} · ${name}` : `That is the end of ${name}’s row.`;
    // At the end of a row the keys stay where they were, so that one tap too many cannot land on Next.
    if (asks) signs.replaceChildren(...signsFor(target.dataset));
    signs.classList.toggle("few", signs.children.length <= 6);
    for (const button of signs.children) button.disabled = !asks;
    const last = !asks || target === marksGrid.cells(marksKeys.row).slice(-1)[0];
    const [words, action] = !last ? ["Next", onward] : marksKeys.nextRow ? ["Next student", onward] : ["Done", () => target.blur()];
    actions.replaceChildren(
      key("⌫", erase, { ariaLabel: "Delete" }),
      key("Blank", () => marksKeys.fill(target, "-"), { disabled: !asks }),
      key("Absent", () => marksKeys.command("/")),
      key(words, action, { className: "button primary" }),
    );
    target.scrollIntoView({ block: "nearest" });
  }

  function fit() {
    form.classList.toggle("one-at-a-time", narrow.matches);
    for (const cell of form.querySelectorAll("[data-asks]")) cell.inputMode = narrow.matches ? "none" : "text";
    showKeys(focused());
  }

  // A key must not take the focus from its cell.
  pad.addEventListener("mousedown", (event) => event.preventDefault());
  pad.addEventListener("click", () => marksGrid.warn(""), true);
  form.addEventListener("focusin", ({ target, relatedTarget }) => {
    const arrived = narrow.matches && target.closest("tbody") && target.closest("tbody") !== relatedTarget?.closest("tbody");
    if (arrived && !target.matches("button, [type=checkbox]")) form.scrollIntoView();
    showKeys(target);
  });
  form.addEventListener("focusout", ({ relatedTarget }) => relatedTarget || (pad.hidden = true));
  narrow.addEventListener("change", fit);
  form.after(pad);
  fit();
})();
