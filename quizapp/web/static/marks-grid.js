// The grid of paper marks: what each cell shows, and a line that says what is saved.
"use strict";

const STATE_WORDS = { right: "right", part: "part marks", wrong: "wrong", spare: "not counted", unclear: "needs another look" };

class MarksGrid {
  constructor(form) {
    this.form = form;
    this.rows = [...form.querySelectorAll("tbody")];
    this.byPupil = new Map(this.rows.map((row) => [Number(row.dataset.pupil), row]));
    this.status = document.getElementById("marks-state");
    this.progress = document.getElementById("marks-done");
    this.queue = new MarksQueue(form.dataset, {
      onSaved: (pupil, saved) => this.takeSaved(this.byPupil.get(pupil), saved),
      onChange: (pupil) => this.show(this.byPupil.get(pupil)),
    });
    for (const id of ["marks-bar", "key-help"]) document.getElementById(id).hidden = false;
    document.getElementById("marks-save").hidden = true;
    // The form can still choose between two papers, but its cells are now the queue's to send.
    for (const part of form.querySelectorAll("[name^=was-], button[hidden]")) part.disabled = true;
    form.addEventListener("change", ({ target }) => {
      if (target.dataset.field === "absent") this.setAbsent(target.closest("tbody"), target.checked);
      if (target.dataset.field === "set") this.setPaper(target);
    });
    addEventListener("beforeunload", (event) => {
      if (this.queue.all.some((record) => !record.kept)) event.returnValue = "Some marks are not saved.";
    });
    // Whatever was typed before the scripts arrived.
    for (const cell of form.querySelectorAll("[data-asks]")) if (cell.value !== cell.dataset.saved) this.enter(cell, cell.value);
    this.queue.restore((pupil) => this.byPupil.has(pupil)).then(() => {
      for (const row of this.rows) this.showRow(row);
      this.show();
    });
  }

  cells(row) {
    return [...row.querySelectorAll("[data-asks]")];
  }

  field(row, name) {
    return row.querySelector(`[data-field="${name}"]`);
  }

  waiting(input) {
    return this.queue.find(Number(input.closest("tbody").dataset.pupil), input.dataset.field);
  }

  put(input, text, held) {
    const { field, asks, saved } = input.dataset;
    const row = input.closest("tbody");
    const known = (cell) => cell.dataset.saved || this.waiting(cell);
    const filled = field === "absent" ? this.cells(row).filter(known).map((cell) => cell.dataset.field) : undefined;
    this.queue.put(Number(row.dataset.pupil), field, text, { asks, saved, filled, held });
  }

  enter(cell, text, held = null) {
    const row = cell.closest("tbody");
    if (cell.value !== text) cell.value = text;
    if (text && !held && this.field(row, "absent").checked) this.setAbsent(row, false);
    this.put(cell, text, held);
  }

  finishDraft(cell) {
    if (this.waiting(cell)?.held === "draft") this.enter(cell, cell.value.trim());
  }

  setAbsent(row, absent) {
    if (this.hasSet(row)) this.put(this.field(row, "absent"), absent ? "yes" : "");
    else this.show(row);
  }

  hasSet(row) {
    return this.field(row, "set")?.value !== "";
  }

  setPaper(input) {
    const number = Number(input.value);
    if (Number.isInteger(number) && number >= 1 && number <= this.form.dataset.sets) return this.put(input, String(number));
    input.value = this.waiting(input)?.text ?? input.dataset.saved;
    this.warn(`The sets are from 1 to ${this.form.dataset.sets}. The set was not changed.`);
  }

  takeSaved(row, saved) {
    this.everSaved = true;
    row.dataset.counts = saved.counts;
    for (const note of row.querySelectorAll("[data-if]")) note.hidden = note.dataset.if !== saved.counts;
    this.field(row, "absent").dataset.saved = saved.absent ? "yes" : "";
    if (this.field(row, "set")) this.field(row, "set").dataset.saved = saved.set;
    for (const { position, text, asks, options, state, problem } of saved.cells) {
      const cell = this.field(row, position);
      Object.assign(cell.dataset, { saved: text, asks, options, problem });
      cell.parentNode.dataset.state = state;
      cell.title = STATE_WORDS[state] ?? "";
    }
    row.querySelector(".total strong").textContent = saved.total;
    row.querySelector(".total .detail").textContent = saved.missing ? `${saved.missing} to enter` : "";
  }

  show(row) {
    if (row) this.showRow(row);
    this.showStatus();
    const done = `${this.rows.filter((each) => this.isDone(each)).length} of ${this.rows.length} done`;
    if (this.progress.textContent !== done) this.progress.textContent = done;
  }

  isDone(row) {
    const [total, missing] = row.querySelector(".total").children;
    return row.dataset.counts !== "paper" || "absent" in row.dataset || Boolean(total.textContent && !missing.textContent);
  }

  showRow(row) {
    for (const input of row.querySelectorAll("[data-field]")) {
      const record = this.waiting(input);
      const text = record && record.held !== "clash" ? textIn(input, record) : input.dataset.saved;
      const beingTyped = input === document.activeElement && input.dataset.field === "set" && record?.held !== "clash";
      if (input.type === "checkbox") input.checked = text === "yes";
      else if (input.value !== text && !beingTyped) {
        input.value = text;
        if (input === document.activeElement) input.select();
      }
      input.parentNode.classList.toggle("unsaved", Boolean(record));
    }
    const absent = this.field(row, "absent").checked;
    row.toggleAttribute("data-absent", absent);
    const list = row.querySelector(".notes ul");
    const notes = this.hasSet(row) ? [] : [newElement("li", {}, "Type the set that this student had. Leave the row if they had no paper.")];
    for (const input of row.querySelectorAll("[data-field]")) {
      const note = this.noteOn(input, absent);
      if (input.dataset.asks) input.readOnly = !this.hasSet(row);
      input.setAttribute("aria-invalid", Boolean(note));
      if (note) input.setAttribute("aria-describedby", list.id);
      else input.removeAttribute("aria-describedby");
      if (note) notes.push(note);
    }
    // Left alone if it is the same, so that a button in it keeps the focus.
    if (notes.map((note) => note.textContent).join("") !== list.textContent) list.replaceChildren(...notes);
  }

  noteOn(input, absent) {
    const record = this.waiting(input);
    const label = input.closest("td").dataset.label;
    if (!record) return input.dataset.problem && !absent ? newElement("li", {}, `${label} is not counted. ${input.dataset.problem}`) : null;
    if (record.held !== "clash" && record.held !== "refused") return null;
    const [mine, theirs] = [textIn(input, record), input.dataset.saved].map((text) => (text ? `“${text}”` : "nothing"));
    const choose = (words, onclick) => newElement("button", { type: "button", className: "button small", onclick }, words);
    const again = () => this.put(input, textIn(input, this.waiting(input)));
    const giveUp = () => {
      this.queue.drop(this.waiting(input));
      this.show(input.closest("tbody"));
    };
    if (record.held === "refused") return newElement("li", {}, `${label} is not saved. ${record.reason} `, choose("Try again", again), " ", choose("Remove it", giveUp));
    if (input.dataset.field === "absent" && !record.text) return newElement("li", {}, "You entered marks, but this student was marked absent somewhere else. ", choose("Count the marks", again), " ", choose("Keep absent", giveUp));
    if (input.dataset.field === "absent") return newElement("li", {}, "You marked this student absent, but marks were entered somewhere else. ", choose("Mark absent", again), " ", choose("Keep the marks", giveUp));
    return newElement("li", {}, `${label}: you typed ${mine}, but it was changed to ${theirs} somewhere else. `, choose(`Use ${mine}`, again), " ", choose(`Keep ${theirs}`, giveUp));
  }

  // Shown until the next key or tap.
  warn(words) {
    this.warning = words;
    this.showStatus();
  }

  showStatus() {
    const [tone, ...words] = this.statusNow();
    this.status.className = `small ${tone}`;
    const said = newElement("span", {}, ...words);
    if (said.textContent !== this.status.textContent) this.status.replaceChildren(said);
  }

  statusNow() {
    const { all, trouble } = this.queue;
    const entries = (count) => (count === 1 ? "1 entry is" : `${count} entries are`);
    const kept = all.every((record) => record.kept !== false) ? "kept on this device" : "only on this page, so keep it open";
    if (this.warning) return ["warn", this.warning];
    if (trouble?.why === "signed-out") return ["bad", `Not saved: you are signed out. ${entries(all.length)} ${kept}. `, signInLink()];
    if (trouble) return ["warn", `Not saved yet: ${trouble.why === "busy" ? "the server is busy" : "no connection"}. ${entries(all.length)} ${kept}. We keep trying.`];
    const stuck = all.filter(({ held }) => held === "clash" || held === "refused");
    if (stuck.length) return ["bad", `${entries(stuck.length)} not saved. See the note for ${this.byPupil.get(stuck[0].pupil).dataset.name}.`];
    if (all.some((record) => !record.held)) return ["", "Saving…"];
    if (all.length) return ["", "Press Enter to save this cell."];
    const unclear = this.form.querySelectorAll("[aria-invalid=true]");
    if (unclear.length) return ["warn", `Saved, but ${entries(unclear.length)} not counted. See the note for ${unclear[0].closest("tbody").dataset.name}.`];
    return ["good", this.everSaved ? "Everything is saved." : "It saves as you type."];
  }
}

// An entry may have been typed while its column asked for something else. A number then needs its prefix.
function textIn(input, { text, asks }) {
  const prefix = asks !== input.dataset.asks && /^-?[^a-z?-]/i.test(text) && { marks: "m", answer: "ans ", option: "?" }[asks];
  return (prefix || "") + text;
}

const marksForm = document.querySelector("#marks[data-url]");
const marksGrid = marksForm && new MarksGrid(marksForm);
