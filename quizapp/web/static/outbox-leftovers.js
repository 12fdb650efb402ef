// On any page: sends the answers that this person left in the outbox when another page was closed.
"use strict";

(async () => {
  // A page that has its own answers to send must not be disturbed, nor raced.
  if (!outbox.owner || document.getElementById("paper")) return;
  const here = [document.querySelector("form[data-queued=answer]")?.getAttribute("action"), document.getElementById("leftovers")?.dataset.url];
  const records = ((await outbox.read()) || []).filter(({ owner, url }) => owner === outbox.owner && !here.includes(url));

  // Resolves to false if the server refuses it for good.
  async function send(attempt, report) {
    const notice = newElement("p", {});
    notice.setAttribute("role", "status");
    const say = (tone, text, href, label) => {
      notice.className = `notice ${tone}`;
      notice.replaceChildren(`${text} `, href ? newElement("a", { href }, label) : "");
      if (!notice.parentNode) document.querySelector("main").prepend(notice);
    };
    const onFailure = ({ why }) => (why === "signed-out" ? notice.remove() : say("warn", "An answer that you gave earlier is kept on this device. We will send it as soon as we can."));
    try {
      await report(await keepTrying(attempt, onFailure), say);
    } catch (error) {
      say("bad", `An answer that you gave earlier could not be saved. ${error.message}`);
      return false;
    }
    return true;
  }

  async function sendForm(record) {
    const fields = new URLSearchParams(record.fields);
    const taken = await send((how) => reachServer(record.url, fields, how), async ({ next }, say) => {
      await forgetForm(record);
      if (next) say("good", "The answer that was waiting on this device is now sent.", next, "See the result");
      else say("warn", "The answer that was waiting on this device needs another look. It did not count as a try.", `${record.url}?${fields}`, "Open the question");
    });
    if (!taken) forgetForm(record);
  }

  async function sendSheet({ sitting: key, url, page }) {
    const queue = new AnswerQueue({ key, url, page });
    await queue.restore();
    const hadAnswers = queue.unsent.length > 0;
    const attempt = (how) => queue.send({ position: queue.lastPosition }, how);
    if (!hadAnswers) return attempt().catch(() => {});
    const taken = await send(attempt, ({ refused }, say) => {
      if (refused.length) say("bad", refused.map((refusal) => refusal.message).join(" "), page, "Open the test");
      else say("good", "The test answers that were waiting on this device are now saved.", page, "Open the test");
    });
    if (!taken) queue.discard();
  }

  // One try. Whatever is refused, was half typed or clashes with a later entry is left for its grid to show.
  async function sendMarks(all) {
    const forget = ({ key, stamp }) => outbox.forget(key, (old) => old.stamp === stamp);
    const left = new Set(all);
    try {
      for (const pupil of new Set(all.map((record) => record.pupil))) {
        const row = all.filter((record) => record.pupil === pupil && record.held !== "draft");
        const { refused } = JSON.parse((await reachServer(all[0].url, rowOfMarks(pupil, row))).text);
        if (refused.includes("present")) continue; // The grid asks whether the student was absent.
        for (const record of row) if (!refused.map(String).includes(record.field) && left.delete(record)) await forget(record);
      }
    } catch (error) {
      if (!(error instanceof NotSent)) throw error;
    }
    const notice = newElement("p", { className: `notice ${left.size ? "warn" : "good"}` });
    // The test may have been deleted since, or the student may have left.
    const onclick = () => {
      if (!confirm("Throw away the marks that are not saved?")) return;
      left.forEach(forget);
      notice.remove();
    };
    const link = newElement("a", { href: all[0].grid }, "Open the grid");
    const discard = newElement("button", { type: "button", className: "button small quiet", onclick }, "Throw them away");
    if (left.size) notice.append("Some marks that you typed are not saved. They are kept on this device. ", link, " ", discard);
    else notice.append("The last marks that you typed are now saved. Reload this page to see them counted.");
    notice.setAttribute("role", "status");
    document.querySelector("main").prepend(notice);
  }

  const openGrid = document.querySelector("#marks[data-key]");
  const isShown = ({ key, pupil }) => openGrid && key.startsWith(openGrid.dataset.key) && openGrid.querySelector(`[data-pupil="${pupil}"]`);
  const marks = records.filter((record) => record.grid && !isShown(record));
  for (const grid of new Set(marks.map((record) => record.grid))) sendMarks(marks.filter((record) => record.grid === grid));
  records.filter((record) => !record.sitting && !record.grid).forEach(sendForm);
  new Map(records.filter((record) => record.sitting).map((record) => [record.sitting, record])).forEach(sendSheet);
})();
