// Typing in the grid of paper marks. A full row waits for Enter, so that a slip cannot spill into the next.
"use strict";

class MarksKeys {
  constructor(grid) {
    this.grid = grid;
    this.finder = document.getElementById("find-pupil");
    this.justFilled = null; // the cell that the last key filled and left
    const { form } = grid;
    form.addEventListener("focusin", ({ target }) => this.arrive(target));
    form.addEventListener("focusout", ({ target }) => target.dataset.asks && grid.finishDraft(target));
    form.addEventListener("input", (event) => event.target.dataset.asks && this.typed(event.target, event.data));
    form.addEventListener("keydown", (event) => this.keyDown(event) && event.preventDefault());
    form.addEventListener("paste", (event) => event.target.dataset.asks && this.pasted(event));
    form.addEventListener("click", ({ target }) => {
      this.justFilled = null;
      if (target.dataset.asks && !grid.waiting(target)?.held) target.select();
      if (target.dataset.step) this.stepRow(Number(target.dataset.step));
    });
    this.showRow(grid.rows.find((row) => !grid.isDone(row)) ?? grid.rows[0]);
  }

  showRow(row) {
    this.row?.classList.remove("current");
    (this.row = row).classList.add("current");
  }

  arrive(target) {
    if (!target.closest("tbody")) return;
    this.showRow(target.closest("tbody"));
    if (target.matches("[data-asks], [data-field=set]")) target.select();
  }

  stops(row) {
    return [...row.querySelectorAll("[data-field=set], [data-asks], .total")];
  }

  goTo(row, place) {
    this.showRow(row); // On a phone the others are hidden, and cannot take the focus.
    const first = this.grid.hasSet(row) ? this.grid.cells(row)[0] : this.grid.field(row, "set");
    (place === undefined ? first : this.stops(row)[place]).focus();
  }

  step(from, by) {
    const stops = this.stops(this.row);
    stops[stops.indexOf(from) + by]?.focus();
  }

  stepRow(by, place) {
    const row = this.grid.rows[this.grid.rows.indexOf(this.row) + by];
    if (row) this.goTo(row, place);
  }

  // Past those who took the test online.
  get nextRow() {
    return this.grid.rows.slice(this.grid.rows.indexOf(this.row) + 1).find((each) => each.dataset.counts !== "online");
  }

  nextPupil() {
    if (this.nextRow) return this.goTo(this.nextRow);
    this.row.querySelector(".total").focus();
  }

  fill(cell, text) {
    this.grid.enter(cell, text);
    this.step(cell, 1);
    this.justFilled = cell;
  }

  // `sign` has just gone into the cell.
  typed(cell, sign) {
    const { asks, most } = cell.dataset;
    const begun = this.grid.waiting(cell)?.held === "draft" && cell.value !== sign;
    const earlier = this.justFilled;
    this.justFilled = null;
    this.grid.warn("");
    if (sign?.length > 1 && asks === "option" && !begun) return this.typeAll(cell, sign);
    if (sign?.length === 1 && !begun && (asks !== "answer" || cell.value === sign)) {
      if (sign === "/" || sign === "#" || (sign === "." && this.takesAFraction(earlier))) {
        this.grid.show(this.row); // Puts back what the sign took the place of.
        return this.command(sign, earlier);
      }
      if (sign === " " || (sign === "-" && asks !== "answer")) return this.fill(cell, "-");
      const oneKey = asks === "option" ? !/m/i.test(sign) : asks === "marks" && /[\da-f]/i.test(sign) && !(most >= 10);
      if (oneKey) return this.fill(cell, sign.toUpperCase());
      cell.value = sign;
    }
    if (asks === "marks" && sign && /^\d*\.(5|25|75)$/.test(cell.value)) return this.fill(cell, cell.value);
    this.grid.enter(cell, cell.value, "draft");
  }

  takesAFraction(cell) {
    return cell?.dataset.asks === "marks" && /^\d$/.test(cell.value);
  }

  command(sign, earlier) {
    if (sign === "#") return this.finder.focus();
    if (sign === ".") {
      earlier.focus();
      return this.grid.enter(earlier, `${earlier.value}.`, "draft");
    }
    const absent = !this.grid.field(this.row, "absent").checked;
    this.grid.setAbsent(this.row, absent);
    if (absent) this.nextPupil();
  }

  // As if from the keyboard, into whichever cell has the focus.
  press(sign) {
    const cell = document.activeElement;
    if (!cell.dataset.asks) return this.atTheEnd(sign);
    if (cell.readOnly) return;
    cell.setRangeText(sign, cell.selectionStart, cell.selectionEnd, "end");
    this.typed(cell, sign);
  }

  atTheEnd(sign) {
    const earlier = this.justFilled;
    this.justFilled = null;
    if (sign === "/" || sign === "#" || (sign === "." && this.takesAFraction(earlier))) this.command(sign, earlier);
    else this.grid.warn(`This row is full, so “${sign}” was not entered. Check the row, then go to the next student.`);
  }

  // A row as one string. Spaces only group its letters.
  typeAll(cell, text) {
    const signs = [...text.replace(/[\s,]/g, "")];
    this.fillAll(cell, /^[a-f-]+$/i.test(signs.join("")) ? signs.map((sign) => sign.toUpperCase()) : [text]);
  }

  fillAll(cell, texts) {
    const cells = this.grid.cells(this.row);
    const room = cells.slice(cells.indexOf(cell));
    this.grid.show(this.row);
    if (texts.length > room.length) return this.grid.warn(`That is ${texts.length} answers, and there is room for ${room.length}. None was entered.`);
    texts.forEach((text, place) => this.fill(room[place], text.trim()));
  }

  // Several rows are matched by roll number and name, and shown before they are saved.
  pasted(event) {
    const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
    const cell = event.target;
    if (/[\r\n]/.test(text)) {
      const form = document.getElementById("paste");
      form.elements.pasted.value = text;
      form.submit();
    } else if (cell.readOnly) return;
    else if (text.includes("\t")) this.fillAll(cell, text.split("\t"));
    else if (cell.dataset.asks === "option") this.typeAll(cell, text);
    else return;
    event.preventDefault();
  }

  onward(from) {
    const earlier = this.justFilled;
    this.justFilled = null;
    // Many press Enter after each letter from habit. It must not skip a cell.
    if (earlier && from.dataset.asks) return;
    if (from.matches(".total") || from === this.grid.cells(this.row).slice(-1)[0]) this.nextPupil();
    else this.step(from, 1);
  }

  // False where the key should delete a sign as usual.
  back(from) {
    if (from.value && !this.justFilled) return false;
    const cells = this.grid.cells(this.row);
    const cell = this.justFilled ?? (from.dataset.asks ? cells[cells.indexOf(from) - 1] : cells.slice(-1)[0]);
    this.justFilled = null;
    if (cell && !cell.readOnly) {
      cell.focus();
      this.grid.enter(cell, "");
    }
    return true;
  }

  find() {
    const wanted = this.finder.value.trim().toLowerCase();
    const rollOf = (text) => text.toLowerCase().replace(/^0+(?=.)/, "");
    const byRoll = this.grid.rows.filter((row) => wanted && rollOf(row.dataset.roll) === rollOf(wanted));
    const found = byRoll.length ? byRoll : this.grid.rows.filter((row) => wanted && row.dataset.name.toLowerCase().includes(wanted));
    if (!wanted) return this.goTo(this.row);
    if (found.length !== 1) return this.grid.warn(found.length ? `${found.length} students fit that. Type more, or the roll number.` : "No student on this page fits that.");
    this.finder.value = "";
    this.goTo(found[0]);
  }

  // True if the key has been dealt with.
  keyDown({ key, repeat, target, ctrlKey, metaKey, altKey }) {
    if (ctrlKey || metaKey || altKey || key === "Shift") return false;
    this.grid.warn("");
    if (target === this.finder && key === "Enter") return this.find(), true;
    const place = this.stops(this.row).indexOf(target);
    if (place < 0) return false;
    // The headings, and the line that says what is saved, must stay in sight. A phone's keypad sees to its own.
    if (!this.grid.form.matches(".one-at-a-time")) this.grid.form.scrollIntoView();
    if (key === "Enter") return this.onward(target), true;
    // Held down to clear one answer, it must not run back through the row.
    if (key === "Backspace" && repeat && !target.value) return true;
    if (key === "Backspace") return target.dataset.field !== "set" && this.back(target);
    if (key.length === 1) return target.matches(".total") && (this.atTheEnd(key), true);
    if (key !== "Unidentified" && key !== "Process") this.justFilled = null;
    if (key === "ArrowUp" || key === "ArrowDown") return this.stepRow(key === "ArrowUp" ? -1 : 1, place), true;
    if (key === "ArrowLeft" && !target.selectionStart) return this.step(target, -1), true;
    if (key === "ArrowRight" && target.selectionEnd === target.value?.length) return this.step(target, 1), true;
    return false;
  }
}

const marksKeys = marksGrid && new MarksKeys(marksGrid);
