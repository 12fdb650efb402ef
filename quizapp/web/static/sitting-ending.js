// The dialog that ends a sitting or a locked section, by the candidate's choice or the clock's.
"use strict";

class Ending {
  // `stage` is "writing", "asking", "submitting", "time-up", "section-ended" or "ended".
  // `section` and `nextSection` are titles, given only in a locked section that is not the last.
  constructor({ grace, section, nextSection }, onSubmit, onChange) {
    Object.assign(this, { grace, section, nextSection, onChange });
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
    return this.stage === "time-up" || this.over;
  }

  // The server has said so, and this page has nothing more to do.
  get over() {
    return this.stage === "ended" || this.stage === "section-ended";
  }

  get title() {
    if (this.stage === "ended") return "The paper has ended";
    if (!this.nextSection) return this.stage === "time-up" ? "Time is up" : "Submit the paper?";
    return { "time-up": `Time is up for ${this.section}`, "section-ended": `${this.section} has ended` }[this.stage] || "End this section?";
  }

  get finish() {
    return { submitting: this.nextSection ? "section" : "yes", "time-up": "if-time-is-up" }[this.stage] || "no";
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
    this.part("title").textContent = this.title;
    this.part("yes").hidden = this.part("no").hidden = this.locked;
    this.part("yes").disabled = stage === "submitting";
    this.part("result").hidden = !this.over;
    writeNews(this.part("words"), this.words(unsent, trouble), trouble?.why === "signed-out");
    const faults = [...refusals, ...unreadable.map((at) => `Question ${at}: the typed answer cannot be read, so it counts as not answered.`)];
    if (faults.join() !== this.faults) listMessages(this.part("faults"), faults);
    this.faults = faults.join();
  }

  words(unsent, trouble) {
    if (this.stage === "ended") return "Your saved answers have been submitted.";
    const waiting = trouble && unsent.length ? ` Not sent yet: question ${unsent.join(", ")}.` : "";
    if (this.nextSection) return this.sectionWords(waiting, trouble);
    if (trouble?.why === "signed-out") return `Not submitted: you are signed out here.${waiting}`;
    if (this.stage === "asking") return `Nothing can be changed after you submit.${waiting}`;
    if (!trouble) return "Submitting your answers…";
    if (this.stage === "submitting") {
      return `Not submitted: the server cannot be reached.${waiting} Keep this page open, and it will be submitted as soon as the network returns.`;
    }
    const warning = waiting && `${waiting} If your network is at fault, these must arrive within ${this.grace} seconds of the end.`;
    return `The server cannot be reached. Your saved answers are safe.${warning} If the server has stopped, you will get the lost time back. Keep this page open.`;
  }

  sectionWords(waiting, trouble) {
    const { stage, section, nextSection, grace } = this;
    if (stage === "section-ended") return "Your saved answers are safe. The clock is still running, so continue now.";
    if (trouble?.why === "signed-out") return `You are signed out here, so the next section cannot open.${waiting}`;
    if (stage === "asking") return `You cannot come back to ${section}, and its time is not added to ${nextSection}.${waiting}`;
    if (!trouble) return `Opening ${nextSection}…`;
    if (stage === "submitting") return `Not ended: the server cannot be reached.${waiting} Keep this page open, and ${nextSection} will open as soon as the network returns.`;
    const paragraphs = [
      `Keep this page open. The server cannot be reached. ${nextSection} opens as soon as it can, but its time has started.`,
      `Your saved answers are safe.${waiting && `${waiting} An answer that arrives more than ${grace} seconds after the end is kept, but does not count.`}`,
      "If the server has stopped, you will get the lost time back.",
    ];
    return paragraphs.join("\n\n");
  }
}
