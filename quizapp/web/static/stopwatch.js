// Counts the time for which a page is in view. A hidden tab or a locked phone adds nothing.
"use strict";

class Stopwatch {
  constructor(milliseconds = 0) {
    this.banked = milliseconds;
    this.since = document.hidden ? null : performance.now();
    document.addEventListener("visibilitychange", () => {
      this.banked = this.read();
      this.since = document.hidden ? null : performance.now();
    });
  }

  read() {
    return Math.round(this.banked + (this.since === null ? 0 : performance.now() - this.since));
  }
}
