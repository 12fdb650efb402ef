// The countdown. The server says how much time is left; the device only measures time passing since.
"use strict";

const WARNING_MINUTES = [1, 5, 10];

class Countdown {
  constructor(display, remaining, announce) {
    Object.assign(this, { display, announce });
    this.set(remaining, performance.getEntriesByType("navigation")[0]?.responseStart ?? performance.now());
    this.warned = WARNING_MINUTES.find((minutes) => remaining <= minutes * 60000);
  }

  set(remaining, heardAt = performance.now()) {
    this.endsAt = heardAt + remaining;
    this.skew = Date.now() - performance.now();
    this.maybeSlept = 0;
  }

  // The steady timer cannot be set wrong, so only it may lock the paper.
  get over() {
    return performance.now() >= this.endsAt;
  }

  get left() {
    return this.endsAt - performance.now() - this.maybeSlept;
  }

  // Returns true if the server should be asked. A phone's steady timer stops while it sleeps, and that
  // looks just like its clock being put forward. Until the server settles it, show the shorter time.
  tick() {
    const skew = Date.now() - performance.now();
    const jumped = Math.abs(skew - this.skew) > 2000;
    if (jumped) this.maybeSlept = Math.max(0, this.maybeSlept + skew - this.skew);
    this.skew = skew;
    const seconds = Math.max(0, Math.ceil(this.left / 1000));
    this.show(seconds);
    if (!this.maybeSlept) this.warn(seconds);
    return jumped;
  }

  show(seconds) {
    const two = (number) => String(number).padStart(2, "0");
    const minutes = Math.floor(seconds / 60);
    const figures = `${minutes >= 60 ? `${Math.floor(minutes / 60)}:${two(minutes % 60)}` : minutes}:${two(seconds % 60)}`;
    const text = this.maybeSlept ? `≈ ${figures}` : figures;
    if (this.display.textContent !== text) this.display.textContent = text;
    this.display.parentElement.classList.toggle("soon", seconds <= 300);
    this.display.parentElement.classList.toggle("last", seconds <= 60);
  }

  warn(seconds) {
    const due = WARNING_MINUTES.find((minutes) => seconds <= minutes * 60);
    const minutes = Math.ceil(seconds / 60);
    if (due && due !== this.warned && seconds) this.announce(`${minutes} minute${minutes > 1 ? "s" : ""} left.`);
    this.warned = due;
  }
}
