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

  // Paper marks may clash with later ones, which only their grid can show.
  const marks = records.find((record) => record.grid);
  if (marks && !document.getElementById("marks")) {
    const link = newElement("a", { href: marks.grid }, "Open the grid to save them");
    document.querySelector("main").prepend(newElement("p", { className: "notice warn" }, "Some marks that you typed are only on this device. ", link));
  }
  records.filter((record) => !record.sitting && !record.grid).forEach(sendForm);
  new Map(records.filter((record) => record.sitting).map((record) => [record.sitting, record])).forEach(sendSheet);
})();
