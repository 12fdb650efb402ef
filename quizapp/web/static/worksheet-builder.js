// Keeps the preview in step with the settings. The form does all the same things without this.
(() => {
  const form = document.getElementById("builder");
  const preview = document.getElementById("preview");
  const announcer = document.getElementById("announcer");
  const update = document.getElementById("update");
  const DONE = { redraw: "Redrawn.", swap: "Swapped.", up: "Moved up.", down: "Moved down.", remove: "Removed.", shuffle: "All the numbers are changed." };
  // Each request carries the preview that the last one returned, so they go one at a time.
  let queue = Promise.resolve();
  let pending = 0;
  let timer = null;
  let making = false;

  function show(html, action, countSent) {
    const focused = preview.contains(document.activeElement) && document.activeElement.value;
    preview.innerHTML = html;
    const count = form.elements.count;
    if (count.value === countSent) count.value = form.elements.drawn_for.dataset.count;
    for (const stale of form.querySelectorAll("[data-stale]")) stale.remove();
    if (focused) {
      const target = preview.querySelector("[autofocus]") || preview.querySelector(`button[value="${focused}"]`);
      (target?.disabled ? target.parentElement.querySelector("button") : target)?.focus();
    }
    announcer.textContent = preview.querySelector(".notice")?.textContent || DONE[action.split("-")[0]] || "";
  }

  function fail() {
    update.hidden = false;
    const notice = preview.querySelector(".problem") || document.createElement("p");
    notice.className = "notice bad problem";
    notice.textContent = announcer.textContent = "The preview could not be updated. Check your connection and try again.";
    preview.prepend(notice);
  }

  async function send(action) {
    const body = new URLSearchParams(new FormData(form));
    body.set("do", action);
    const response = await fetch(form.action, { method: "POST", body, headers: { "X-Preview": "1" } });
    const html = await response.text();
    if (html.includes('name="drawn_for"')) show(html, action, body.get("count"));
    else fail();
  }

  function refresh(action) {
    clearTimeout(timer);
    timer = null;
    pending += 1;
    preview.setAttribute("aria-busy", "true");
    queue = queue.then(() => send(action)).catch(fail).then(() => {
      pending -= 1;
      if (!pending && !timer) preview.removeAttribute("aria-busy");
    });
  }

  update.hidden = true;
  form.addEventListener("input", (event) => {
    if (["key", "format", "two_sided"].includes(event.target.name)) return;
    clearTimeout(timer);
    preview.setAttribute("aria-busy", "true");
    timer = setTimeout(refresh, event.target.matches("select, [type=checkbox]") ? 50 : 450, "preview");
  });
  form.addEventListener("submit", (event) => {
    const action = event.submitter?.value || "preview";
    if (action === "make" && !pending && !making) {
      clearTimeout(timer);
      making = true; // A double click must not save two worksheets.
      setTimeout(() => { making = false; }, 4000);
      return;
    }
    event.preventDefault();
    if (action !== "make") refresh(action);
    else if (!making) queue.then(() => form.querySelector(".make .primary").click());
  });
  addEventListener("pageshow", () => { making = false; });
})();
