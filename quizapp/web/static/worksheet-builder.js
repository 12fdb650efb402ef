// Keeps the preview in step with the settings. The form does all the same things without this.
(() => {
  const byId = (id) => document.getElementById(id);
  // These change the settings too, so the whole form is replaced.
  const WHOLE = /^(undo|upload|preset-|add-section|drop-|own-skills-)/;
  const OFFLINE = "The preview could not be updated. Check your connection and try again.";
  // Each request carries the preview that the last one returned, so they go one at a time.
  let queue = Promise.resolve();
  let pending = 0;
  let timer = null;
  let making = false;
  let mayMake = true; // False if the last reply had something that she must see first.

  function announce() {
    byId("announcer").textContent = byId("preview").querySelector(".problem, [data-said]")?.textContent || "";
  }

  function fail(message) {
    byId("update").hidden = mayMake = false;
    const notice = byId("preview").querySelector(".problem") || document.createElement("p");
    notice.className = "notice bad problem";
    notice.textContent = message;
    byId("preview").prepend(notice);
    announce();
  }

  function refocus(within, value) {
    const same = [...within.querySelectorAll("button:not([hidden])")].find((button) => button.value === value);
    const asked = within.querySelector("[autofocus]");
    const target = asked || same || (value?.startsWith("or-") && byId(`run-${value.slice(3)}`)?.querySelector("button"));
    if (target) (target.disabled ? target.parentElement.querySelector("button") : target).focus({ preventScroll: !asked });
  }

  function showPreview(html, typedWhenSent) {
    const preview = byId("preview");
    const active = preview.contains(document.activeElement) ? document.activeElement : null;
    const typedSince = (box) => box.value !== typedWhenSent.get(box.id);
    const boxes = [...preview.querySelectorAll(".sheet-marks")].filter((box) => box === active || typedSince(box));
    const caret = [active?.selectionStart, active?.selectionEnd];
    preview.innerHTML = html;
    for (const box of boxes) if (byId(box.id)) byId(box.id).value = box.value;
    for (const source of preview.querySelectorAll("[data-copy-to]")) {
      const target = byId(source.dataset.copyTo);
      if (!target.matches("input")) target.textContent = source.textContent;
      else if (!typedSince(target) && target.value !== source.textContent) target.value = source.textContent;
    }
    showFaults(preview);
    if (boxes.includes(active)) {
      byId(active.id)?.focus({ preventScroll: true });
      byId(active.id)?.setSelectionRange(...caret);
    } else if (active) refocus(preview, active.value);
  }

  // On a phone the preview is far below the box that is at fault.
  function showFaults(preview) {
    const settings = document.querySelector(".settings");
    for (const stale of settings.querySelectorAll("[data-stale], .field-error")) stale.remove();
    for (const box of settings.querySelectorAll("[aria-invalid]")) box.removeAttribute("aria-invalid");
    for (const { dataset } of preview.querySelectorAll("[data-fault]")) {
      const box = byId(dataset.fault);
      box?.setAttribute("aria-invalid", "true");
      box?.after(Object.assign(document.createElement("p"), { className: "field-error", id: `${box.id}-error`, textContent: dataset.message }));
      if (box === document.activeElement) box.nextElementSibling.scrollIntoView({ block: "nearest" });
    }
  }

  function showForm(html, action, undone) {
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("builder");
    const folds = [...byId("builder").querySelectorAll("details[id]")];
    const staysOpen = action.startsWith("drop-section") || action.startsWith("preset-") ? (fold) => fold.id === "heading-fold" : () => true;
    byId("builder").replaceWith(fresh);
    for (const fold of folds.filter(staysOpen)) if (fold.open && byId(fold.id)) byId(fold.id).open = true;
    document.dispatchEvent(new Event("pageshown"));
    if (action === "undo") byId(undone)?.scrollIntoView({ block: "nearest" });
    refocus(fresh, action.startsWith("drop-section") ? "add-section" : action);
    if (action === "upload" || action === "drop-logo") byId("logo_file").focus();
    fresh.querySelector("[data-stale]")?.scrollIntoView({ block: "nearest" });
  }

  // An edit is of the question that was pressed, wherever it is by now. If it has gone, there is nothing to do.
  function current(action, pick) {
    if (!pick) return action;
    const name = action.split("-")[0];
    return [...byId("preview").querySelectorAll("[data-pick]")].find((each) => each.dataset.pick === pick && each.value.startsWith(`${name}-`))?.value;
  }

  async function send(action) {
    if (!action) return;
    const form = byId("builder");
    const whole = WHOLE.test(action);
    const body = new FormData(form);
    body.set("do", action === "upload" ? "preview" : action);
    if (action !== "upload") body.delete("logo_file");
    const typed = new Map([...form.querySelectorAll("input[id]")].map((box) => [box.id, box.value]));
    form.toggleAttribute("inert", whole);
    try {
      const sent = action === "upload" ? body : new URLSearchParams(body);
      const response = await fetch(form.action, { method: "POST", body: sent, headers: whole ? {} : { "X-Preview": "1" } });
      const html = await response.text();
      if (!html.includes('name="drawn_for"')) return fail(OFFLINE);
      const lostBefore = form.querySelector("[data-lost]")?.textContent;
      if (whole) showForm(html, action, form.querySelector("[data-about]")?.dataset.about);
      else showPreview(html, typed);
      mayMake = [undefined, lostBefore].includes(document.querySelector("[data-lost]")?.textContent);
      announce();
    } finally {
      form.removeAttribute("inert");
    }
  }

  function refresh(action, pick) {
    clearTimeout(timer);
    timer = null;
    pending += 1;
    byId("preview").setAttribute("aria-busy", "true");
    queue = queue.then(() => send(current(action, pick))).catch(() => fail(OFFLINE)).then(() => {
      pending -= 1;
      if (!pending && !timer) byId("preview").removeAttribute("aria-busy");
    });
  }

  function upload(box) {
    if (box.files[0]?.size > Number(box.dataset.most)) {
      box.value = "";
      box.setCustomValidity(`A logo can be at most ${box.dataset.most / 2 ** 20} MB. Save it smaller.`);
      box.reportValidity();
      setTimeout(() => box.setCustomValidity(""), 4000);
    } else if (box.files[0]) refresh("upload");
  }

  onEveryPage(() => {
    byId("update").hidden = true;
    for (const list of document.querySelectorAll(".picker > ul")) {
      list.scrollTop = [...list.children].find((row) => row.querySelector(":checked"))?.offsetTop || 0;
    }
  });
  document.addEventListener("input", ({ target }) => {
    if (target.form?.id !== "builder" || !target.name) return;
    if (target.type === "file") return upload(target);
    clearTimeout(timer);
    byId("preview").setAttribute("aria-busy", "true");
    timer = setTimeout(refresh, target.matches("select, [type=checkbox]") ? 50 : 450, "preview");
  });
  document.addEventListener("submit", (event) => {
    if (event.target.id !== "builder") return;
    const action = event.submitter?.value || "preview";
    if (action === "make" && !pending && !timer && !making) {
      making = true; // A double click must not save two worksheets.
      setTimeout(() => { making = false; }, 4000);
      return;
    }
    event.preventDefault();
    // What she has just typed is a step of its own, which Undo or an edit comes after.
    if (timer && action !== "preview") refresh("preview");
    if (action !== "make") refresh(action, event.submitter?.dataset.pick);
    else if (!making) queue.then(() => mayMake && document.querySelector(".make .primary").click());
  });
  addEventListener("pageshow", () => { making = false; });
})();
