// Marks a lesson's question without leaving the page. With scripts off, the form loads the page again.
"use strict";

const WAIT_MS = 15000;

for (const form of document.querySelectorAll(".lesson-question")) {
  const reply = form.querySelector(".lesson-reply");
  let asking = null;

  const say = (text, tone) => {
    const notice = document.createElement("p");
    notice.className = `notice ${tone}`;
    notice.textContent = text;
    reply.replaceChildren(notice);
  };

  // A verdict goes when the answer changes. Only advice on a typed answer stays, to help with the next try.
  form.addEventListener("input", (event) => {
    asking?.abort();
    asking = null;
    if (event.target.name === "option" || reply.querySelector(".good, .waiting")) reply.replaceChildren();
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const fields = new URLSearchParams(new FormData(form));
    if (event.submitter?.name) fields.set(event.submitter.name, event.submitter.value);
    asking?.abort();
    const mine = (asking = new AbortController());
    const timer = setTimeout(() => mine.abort(), WAIT_MS);
    say("Checking…", "waiting");
    try {
      const response = await fetch(`?alone=1&${fields}`, { signal: mine.signal });
      const html = await response.text();
      if (asking !== mine) return;
      if (response.ok) reply.innerHTML = html;
      else say("The site could not check this. Your answer is still here. Try again, or reload the page.", "warn");
    } catch {
      if (asking !== mine) return;
      say("We could not reach the site. Your answer is still here. Try again when you have a network.", "warn");
    } finally {
      clearTimeout(timer);
    }
    reply.scrollIntoView({ block: "nearest" });
  });
}
