// After a sitting: if this device was closed with answers unsent, send them and say which did not count.
"use strict";

(async () => {
  const box = document.getElementById("leftovers");
  const { key, url, token, result } = box.dataset;
  const queue = new AnswerQueue({ key, url, token });
  // `result` is set in the grace period, when the answers may still count.
  if (!queue.waiting.size && !result) return;
  try {
    const receipt = await queue.send({ finish: "if-time-is-up" });
    listMessages(box, receipt.refused.map((refusal) => refusal.message));
    if (result && !receipt.refused.length) location.replace(result);
  } catch {
    listMessages(box, queue.unsent.map((position) => `Question ${position}: not sent. Check the network and reload this page.`));
  }
})();
