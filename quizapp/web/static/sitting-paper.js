// The questions and the palette on the page, drawn from an AnswerQueue.
"use strict";

class PaperView {
  // `onChange` is called when the palette opens or closes, and when another question is shown.
  constructor(form, queue, onChange) {
    Object.assign(this, { form, queue, onChange });
    this.names = JSON.parse(form.dataset.states);
    this.tiles = new Map([...form.querySelectorAll(".tiles button")].map((tile) => [Number(tile.value), tile]));
    [this.first, this.last] = [Math.min(...this.tiles.keys()), Math.max(...this.tiles.keys())];
    this.tabs = [...form.querySelectorAll(".section-tabs button")];
    this.questions = new Map([...form.querySelectorAll(".exam-question")].map((each) => [Number(each.dataset.position), each]));
    this.toggle = document.getElementById("palette-toggle");
    const close = document.getElementById("palette-close");
    this.toggle.hidden = close.hidden = false;
    form.classList.add("live");
    this.toggle.addEventListener("click", () => {
      this.openPalette(true);
      close.focus();
    });
    close.addEventListener("click", () => this.shutPalette());
    document.getElementById("palette").addEventListener("keydown", (event) => event.key === "Escape" && this.shutPalette());
  }

  tabOf(position) {
    return this.tabs.find(({ dataset }) => position >= Number(dataset.first) && position <= Number(dataset.last));
  }

  get unreadable() {
    return [...this.questions.keys()].filter((position) => this.queue.response(position)?.problem);
  }

  get paletteOpen() {
    return this.form.classList.contains("palette-open");
  }

  shutPalette() {
    this.openPalette(false);
    this.toggle.focus();
  }

  openPalette(open) {
    this.form.classList.toggle("palette-open", open);
    this.toggle.setAttribute("aria-expanded", open);
    this.onChange();
  }

  show(position, focus) {
    for (const [at, question] of this.questions) question.hidden = at !== position;
    const tab = this.tabOf(position);
    for (const button of [...this.tiles.values(), ...this.tabs]) button.removeAttribute("aria-current");
    for (const button of [this.tiles.get(position), tab]) button?.setAttribute("aria-current", true);
    if (tab) {
      for (const part of this.form.querySelectorAll(".tiles > *")) part.toggleAttribute("data-elsewhere", this.tabOf(Number(part.value || part.dataset.first)) !== tab);
      tab.value = position; // A tab leads back to where the candidate left its section.
      tab.parentElement.scrollLeft = tab.offsetLeft - 48;
    }
    const previous = document.getElementById("previous");
    if (previous) Object.assign(previous, { value: position - 1, disabled: position === this.first });
    this.openPalette(false);
    if (!focus) return;
    this.questions.get(position).querySelector("h2").focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  box(position) {
    return this.questions.get(position).querySelector("input[type=text]");
  }

  // What is entered for a question. A direction picked beside a typed number follows it: "4% loss".
  read(position) {
    const [box, picked] = [this.box(position), this.questions.get(position).querySelector("input:checked")];
    if (!box) return { option: picked ? Number(picked.value) : null, typed: "" };
    const text = box.value.trim().slice(0, box.maxLength);
    const direction = picked && text && !text.toLowerCase().includes(picked.value) ? ` ${picked.value}` : "";
    return { option: null, typed: text + direction };
  }

  // `failing` flags the answers that are waiting; while saving goes well they are gone too soon to matter.
  draw(failing) {
    const [counts, answered] = [{}, []];
    this.tiles.forEach((tile, position) => {
      const response = this.queue.response(position);
      const state = PaperView.stateOf(response);
      const unsent = failing && Boolean(this.queue.waiting.get(position)?.edit);
      counts[state] = (counts[state] || 0) + 1;
      if (state.startsWith("answered")) answered.push(this.tabOf(position)?.dataset.first);
      tile.firstElementChild.className = `tile ${state}`;
      tile.className = response?.problem ? "unreadable" : unsent ? "unsent" : "";
      tile.setAttribute("aria-label", `${position}: ${this.names[state]}${response?.problem ? ", cannot be read" : unsent ? ", not sent" : ""}`);
      if (this.questions.has(position)) this.fill(position, response || BLANK_RESPONSE);
    });
    for (const count of document.querySelectorAll("[data-count]")) count.textContent = counts[count.dataset.count] || 0;
    for (const count of document.querySelectorAll("[data-answered-in]")) count.textContent = answered.filter((first) => first === count.dataset.answeredIn).length;
  }

  fill(position, response) {
    const [question, box, entered] = [this.questions.get(position), this.box(position), this.read(position)];
    question.querySelector("[data-marked]").hidden = !response.marked;
    if (entered.option !== response.option || entered.typed !== response.typed) {
      const radios = [...question.querySelectorAll("[type=radio]")];
      const picked = radios.find(({ value }) => (box ? response.typed.endsWith(` ${value}`) : value === String(response.option)));
      for (const radio of radios) radio.checked = radio === picked;
      if (box) box.value = picked ? response.typed.slice(0, -picked.value.length - 1) : response.typed;
    }
    if (box) this.flag(box, response.problem);
  }

  flag(box, problem) {
    const id = `${box.id}-error`;
    const shown = document.getElementById(id);
    if ((shown?.textContent || "") === problem) return;
    shown?.remove();
    box.setAttribute("aria-invalid", Boolean(problem));
    if (!problem) return box.removeAttribute("aria-describedby");
    const message = Object.assign(document.createElement("p"), { id, className: "field-error", textContent: problem });
    message.setAttribute("role", "alert");
    box.setAttribute("aria-describedby", id);
    box.after(message);
  }

  static stateOf(response) {
    if (!response) return "not-visited";
    const answered = response.option !== null || (response.typed && !response.problem);
    if (response.marked) return answered ? "answered-marked" : "marked";
    return answered ? "answered" : "not-answered";
  }
}
