// Two things that a thumb does by accident: tapping twice, and pressing Back to close something.
"use strict";

// When a tap changes the screen, a second one in the same place was not meant for what is there now.
// The browser's own count of taps will not do: it misses slow ones, and those on another element.
class DoubleTapGuard {
  static NEAR_PX = 30;

  constructor(waitMs) {
    this.last = null;
    this.until = 0;
    this.waitMs = waitMs;
    // "mousedown" too, or a box beneath would take the focus and bring up the phone's keyboard.
    for (const name of ["mousedown", "click"]) addEventListener(name, (event) => this.check(event), true);
    for (const name of ["keydown", "input", "popstate"]) addEventListener(name, () => (this.last = null), true);
  }

  screenChanged() {
    this.until = performance.now() + this.waitMs;
  }

  check(event) {
    if (!event.detail) return; // It came from the keyboard.
    const tap = { x: event.clientX, y: event.clientY, button: event.target.closest?.("button") };
    const { last } = this;
    const samePlace = last && ((tap.button && tap.button === last.button) || Math.hypot(tap.x - last.x, tap.y - last.y) < DoubleTapGuard.NEAR_PX);
    if (samePlace && performance.now() < this.until) {
      event.preventDefault();
      event.stopPropagation();
    } else if (event.type === "click") {
      [this.last, this.until] = [tap, 0];
    }
  }
}

// Gives Back a spare entry of the history to use up while the palette or the dialog covers the question.
class BackGuard {
  // `uncover` closes whatever is open, and returns whether anything was.
  constructor(uncover) {
    addEventListener("popstate", () => {
      const leftSpare = this.onSpare && !history.state?.spare;
      this.onSpare = Boolean(history.state?.spare);
      if (!leftSpare) return;
      this.uncovering = true;
      if (uncover()) this.setAddress(this.address);
      else history.back();
      this.uncovering = false;
    });
    this.onSpare = Boolean(history.state?.spare);
  }

  covered() {
    if (this.uncovering) return;
    if (!history.state?.spare) history.pushState({ spare: true }, "");
    this.onSpare = true;
  }

  setAddress(address) {
    this.address = address;
    history.replaceState(history.state, "", address);
  }
}
