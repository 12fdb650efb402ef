// Sends forms marked `data-queued` without leaving the page, and goes on trying while the network is away.
//
// data-queued="answer"   is kept in the outbox until the server has it, and cannot be changed meanwhile.
// data-queued="request"  (a hint, Next) lasts as long as the page, and gives way to whatever is pressed next.
//
// A button's own mark comes before its form's. A link can be a "request". The server may get a form twice.
"use strict";

const formKey = (url) => `form.${outbox.owner}.${url}`;
const forgetForm = (record) => outbox.forget(record.key, (old) => old.fields === record.fields);

(() => {
  const QUIET_MS = 1000;
  const TROUBLE = { slow: "The network is slow.", network: "No network.", busy: "The site is busy." };
  let waiting = null;

  function say(...parts) {
    const bar = document.getElementById("outbox-state");
    if (bar.textContent !== parts.map((part) => part.textContent ?? part).join("")) {
      bar.replaceChildren(...(parts.length ? [newElement("p", { className: "notice warn" }, ...parts)] : []));
    }
    document.body.style.paddingBottom = `${bar.offsetHeight}px`;
  }

  function draw(job) {
    if (job !== waiting || !job.trouble) return;
    const { trouble, record, sent, kept } = job;
    const where = kept ? "Your answer is kept on this device." : kept === false ? "This browser cannot keep your answer, so do not close this page." : "Keep this page open.";
    job.control?.classList.toggle("pressed", trouble !== "signed-out");
    if (trouble === "signed-out") return say(`You are signed out here. ${record && !sent ? `Your answer is not sent. ${where} ` : ""}`, signInLink());
    const cause = newElement("strong", {}, TROUBLE[trouble]);
    if (!record) say(cause, " We will keep trying. You do not need to tap again.");
    else if (sent) say(cause, " Your answer is saved. We will show the result as soon as we can.");
    else say(cause, ` ${where} We will send it as soon as we can.`);
  }

  function mark(job, on) {
    job.control?.classList.toggle("pressed", on);
    if (!job.record) return;
    document.querySelector("main").classList.toggle("answer-waiting", on);
    for (const box of job.form.querySelectorAll("input[type=text]")) box.readOnly = on;
    for (const radio of job.form.querySelectorAll("[type=radio]:not(:checked)")) radio.disabled = on;
  }

  function end(job) {
    job.stop.abort();
    mark(job, false);
    waiting = null;
    say();
  }

  async function run(job) {
    if (waiting) end(waiting);
    waiting = Object.assign(job, { stop: new AbortController() });
    const note = (news) => draw(Object.assign(job, news));
    const persist = (url, body) => keepTrying((how) => reachServer(url, body, how), (error) => note({ trouble: error.why }), job.stop.signal);
    mark(job, true);
    setTimeout(() => note({ trouble: job.trouble || "slow" }), QUIET_MS);
    if (job.record) outbox.keep(job.record).then((kept) => note({ kept }));
    try {
      let [address, reply] = [job.url, await persist(job.url, job.fields)];
      if (job.record) await forgetForm(job.record);
      // A form that comes back with no redirect was not accepted: the answer could not be read, say.
      if (reply.next) note({ sent: true });
      while (reply.next) [address, reply] = [reply.next, await persist(reply.next)];
      if (job !== waiting) return;
      // What was typed while a hint was on its way is newer than what the page comes back with.
      const drafts = job.control?.name === "hint" ? [...job.form.querySelectorAll("input[type=text]")] : [];
      waiting = null;
      showPage(reply.text, address);
      for (const { id, value } of drafts) Object.assign(document.getElementById(id) || {}, { value });
    } catch (error) {
      if (job !== waiting) return;
      end(job);
      say(`${job.sent ? "" : "Not sent. "}${error.message} `, newElement("a", { href: location.pathname }, "Reload the page"));
    }
  }

  // The second half of a double tap would land on whatever the next page has in that place.
  document.addEventListener("click", (event) => {
    const control = event.target.closest("button, a");
    if (!(control?.form || control)?.matches("[data-queued]") || control.type === "button") return;
    if (event.detail > 1) return event.preventDefault();
    if (!control.href || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    run({ url: control.href, control });
  });

  document.addEventListener("submit", (event) => {
    const { target: form, submitter: control } = event;
    if (!form.dataset.queued || !outbox.owner || event.defaultPrevented) return;
    event.preventDefault();
    // The answer in the air may have arrived, so another would only seem to count.
    if (waiting?.record) return;
    const [url, fields] = [form.getAttribute("action"), new URLSearchParams(new FormData(form))];
    fields.delete("csrf_token");
    if (control?.name) fields.set(control.name, control.value);
    const isAnswer = (control?.dataset.queued || form.dataset.queued) === "answer";
    run({ url, fields, form, control, record: isAnswer && { key: formKey(url), url, fields: String(fields) } });
  });

  addEventListener("beforeunload", (event) => {
    if (waiting?.record && waiting.trouble && !waiting.kept && !waiting.sent) event.preventDefault();
  });
  addEventListener("pageshow", (event) => event.persisted && document.querySelector(".pressed") && location.reload());

  // The question was opened again with its answer unsent.
  onEveryPage(async () => {
    const form = document.querySelector("form[data-queued=answer]");
    const key = form && formKey(form.getAttribute("action"));
    const record = key && (await outbox.read(key))?.find((each) => each.key === key);
    if (!record || waiting?.record || !form.isConnected) return;
    const fields = new URLSearchParams(record.fields);
    const wasSent = (element) => fields.get(element.name) === element.value;
    // One form can follow another at an address, as guided steps do. Its hidden fields tell them apart.
    if (![...form.querySelectorAll("[type=hidden]:not([name=csrf_token])")].every(wasSent)) return forgetForm(record);
    for (const input of form.querySelectorAll("input")) {
      if (input.type === "text") input.value = fields.get(input.name) || "";
      if (input.type === "radio") input.checked = wasSent(input);
    }
    run({ url: record.url, fields, form, control: [...form.querySelectorAll("button")].find(wasSent), record });
  });
})();
