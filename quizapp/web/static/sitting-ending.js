// The dialog that ends a sitting, by the candidate's choice or the clock's.
"use strict";

class Ending {
  // `stage` is "writing", "asking", "submitting", "time-up" or "ended".
  constructor(grace, onSubmit, onChange) {
    Object.assign(this, { grace, onChange });
    this.stage = "writing";
    this.dialog = document.getElementById("ending");
    this.part("yes").addEventListener("click", () => {
      this.stage = "submitting";
      onSubmit();
    });
    this.part("no").addEventListener("click", () => this.enter("writing"));
    this.dialog.addEventListener("close", () => {
      if (this.locked && !this.dialog.open) this.dialog.showModal();
      else if (!this.dialog.open) this.stage = "writing";
    });
  }

  get locked() {
    return this.stage === "time-up" || this.stage === "ended";
  }

  get finish() {
    return { submitting: "yes", "time-up": "if-time-is-up" }[this.stage] || "no";
  }

  part(name) {
    return document.getElementById(`ending-${name}`);
  }

  enter(stage) {
    this.stage = stage;
    if (stage === "writing") this.dialog.close();
    else if (!this.dialog.open) this.dialog.showModal();
    this.onChange();
  }

  draw({ unsent, unreadable, trouble, refusals }) {
    const { stage } = this;
    this.part("title").textContent = { "time-up": "Time is up", ended: "The paper has ended" }[stage] || "Submit the paper?";
    this.part("yes").hidden = this.part("no").hidden = this.locked;
    this.part("yes").disabled = stage === "submitting";
    this.part("result").hidden = stage !== "ended";
    writeNews(this.part("words"), this.words(unsent, trouble), trouble?.why === "signed-out");
    const faults = [...refusals, ...unreadable.map((at) => `Question ${at}: the typed answer cannot be read, so it counts as not answered.`)];
    if (faults.join() !== this.faults) listMessages(this.part("faults"), faults);
    this.faults = faults.join();
  }

  words(unsent, trouble) {
    if (this.stage === "ended") return "Your saved answers have been submitted.";
    const waiting = trouble && unsent.length ? ` Not sent yet: question ${unsent.join(", ")}.` : "";
    if (trouble?.why === "signed-out") return `Not submitted: you are signed out here.${waiting}`;
    if (this.stage === "asking") return `Nothing can be changed after you submit.${waiting}`;
    if (!trouble) return "Submitting your answers…";
    if (this.stage === "submitting") {
      return `Not submitted: the server cannot be reached.${waiting} Keep this page open, and it will be submitted as soon as the network returns.`;
    }
    const warning = waiting && `${waiting} If your network is at fault, these must arrive within ${this.grace} seconds of the end.`;
    return `The server cannot be reached. Your saved answers are safe.${warning} If the server has stopped, you will get the lost time back. Keep this page open.`;
  }
}
