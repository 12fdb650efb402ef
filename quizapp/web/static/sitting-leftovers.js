// After a sitting: if this device was closed with answers unsent, send them and say which did not count.
"use strict";

async function redraw(box) {
  const reply = await reachServer(location.pathname).catch(() => null);
  const main = reply && new DOMParser().parseFromString(reply.text, "text/html").querySelector("main");
  if (!main?.querySelector("#leftovers")) return;
  main.querySelector("#leftovers").replaceWith(box);
  document.querySelector("main").replaceWith(main);
}

(async () => {
  const box = document.getElementById("leftovers");
  const { key, url, page, result } = box.dataset;
  const queue = new AnswerQueue({ key, url, page });
  const say = (heading, messages) => {
    box.querySelector("strong").textContent = heading;
    listMessages(box, messages);
  };
  const notSent = (error) => say("Some answers on this device are not sent yet.", queue.unsent.map((at) => `Question ${at}: ${error.message || "we will keep trying."}`));
  await queue.restore();
  // `result` is set in the grace period, when the answers may still count.
  if (!queue.waiting.size && !result) return;
  try {
    const receipt = await keepTrying((how) => queue.send({ finish: "if-time-is-up" }, how), notSent);
    // The analysis on this page was made before they arrived, and would call those questions not seen.
    if (document.getElementById("solutions")) await redraw(box);
    say("Some answers on this device did not count.", receipt.refused.map((refusal) => refusal.message));
    if (result && !receipt.refused.length) location.replace(result);
  } catch (error) {
    notSent(error);
  }
})();
