// On a short screen the buttons can hide the last options whole. This points to them.
"use strict";

class MoreBelow {
  constructor(onScroll) {
    this.cue = document.getElementById("more-below");
    this.cue.addEventListener("click", () => {
      onScroll();
      scrollBy(0, this.answers().slice(-1)[0].getBoundingClientRect().bottom - this.floor() + 8);
    });
    for (const name of ["scroll", "resize"]) addEventListener(name, () => this.draw(), { passive: true });
    // A notice, the calculator or a late font can push the options down.
    const observer = new ResizeObserver(() => this.draw());
    for (const part of document.querySelectorAll(".exam-sheet > *")) observer.observe(part);
  }

  answers() {
    return [...document.querySelectorAll(".exam-question:not([hidden]) :is(.option, input[type=text])")];
  }

  floor() {
    return Math.min(innerHeight, this.cue.parentElement.getBoundingClientRect().top);
  }

  draw() {
    const floor = this.floor();
    // An option whose words can be read is in sight, although its lower edge is not.
    const covered = this.answers().filter((answer) => {
      const { top, height } = answer.getBoundingClientRect();
      return top + height - 12 > floor;
    });
    const words = covered[0]?.matches("input") ? "Answer below" : "More options below";
    this.cue.hidden = !covered.length;
    this.cue.firstElementChild.textContent = words;
  }
}
