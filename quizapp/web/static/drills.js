// A drill, one fact at a time. Nothing is sent until the last, and the server does all the marking.
"use strict";

const RETRY_MS = 4000;
const DOUBLE_TAP_MS = 300;
const byId = (id) => document.getElementById(id);
const form = byId("drill");
const inputs = [...form.querySelectorAll(".fact input")];
let place = 0;
let stopwatch = null;
let ticking = null;
let movedOnAt = -Infinity;

function show() {
  inputs.forEach((input, at) => (input.parentElement.hidden = at !== place));
  document.querySelector("#status progress").value = place;
  if (place === inputs.length) return finish();
  byId("place").textContent = place + 1;
  inputs[place].focus({ preventScroll: true });
  nameTheButton();
}

function nameTheButton() {
  byId("next").textContent = !inputs[place].value.trim() ? "Skip" : place + 1 < inputs.length ? "Next" : "Finish";
}

function startTheClock() {
  if (stopwatch) return;
  stopwatch = new Stopwatch();
  const tick = () => (byId("clock").textContent = `${Math.floor(stopwatch.read() / 1000)} s`);
  ticking = setInterval(tick, 250);
  tick();
}

function next() {
  if (place === inputs.length) return;
  // The second half of a double tap must not skip a fact unseen.
  if (!inputs[place].value && performance.now() - movedOnAt < DOUBLE_TAP_MS) return;
  movedOnAt = performance.now();
  startTheClock();
  place += 1;
  show();
}

function finish() {
  clearInterval(ticking);
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "spent_ms", value: stopwatch.read() }));
  byId("keypad").hidden = true;
  byId("sending").hidden = false;
  byId("sending").textContent = "Checking your answers…";
  send();
}

async function send() {
  try {
    const reply = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)), redirect: "manual" });
    // The server's own page explains a refusal, and keeps the answers.
    if (reply.type === "opaqueredirect") location.replace(form.action);
    else form.submit();
  } catch {
    byId("sending").textContent = "No network. Keep this page open. Your answers will be sent when it is back.";
    setTimeout(send, RETRY_MS);
  }
}

// Pressing a key must not take the focus from the box.
byId("keypad").addEventListener("mousedown", (event) => event.preventDefault());
byId("keypad").addEventListener("click", (event) => {
  const key = event.target.closest("button");
  if (!key) return;
  if (key.id === "next") return next();
  const input = inputs[place];
  input.value = key.id === "erase" ? input.value.slice(0, -1) : (input.value + key.dataset.type).slice(0, input.maxLength);
  input.dispatchEvent(new Event("input", { bubbles: true }));
});
form.addEventListener("input", () => {
  startTheClock();
  nameTheButton();
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !inputs.includes(event.target)) return;
  event.preventDefault();
  if (!event.repeat) next();
});

// The keypad is on the page, so the phone's own keyboard stays away.
for (const input of inputs) input.inputMode = "none";
form.classList.add("one-by-one");
byId("finish").hidden = true;
byId("status").hidden = byId("keypad").hidden = false;
show();
