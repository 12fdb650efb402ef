// Keeps the preview in step with what is typed, and hides boxes that do not apply. The form works without this.
(() => {
  const skill = document.getElementById("skill");
  const form = document.getElementById("editor");
  const preview = document.getElementById("preview");
  const update = document.getElementById("update");
  const verdict = document.getElementById("verdict");
  let timer = null;
  let latest = 0;

  function hideWhatDoesNotApply() {
    if (skill) form.querySelector("[data-new-skill]").hidden = skill.selectedIndex !== 0;
    for (const range of form.querySelectorAll("[data-range-of]")) range.hidden = form.elements[range.dataset.rangeOf].selectedIndex !== 0;
    for (const note of form.querySelectorAll("[data-note-for]")) {
      const option = form.elements[note.dataset.noteFor];
      const isWrong = option.value && !option.parentElement.querySelector(":checked");
      note.hidden = !isWrong && !note.querySelector("input").value;
    }
  }

  async function refresh() {
    const mine = ++latest;
    preview.setAttribute("aria-busy", "true");
    const response = await fetch(form.dataset.preview, { method: "POST", body: new FormData(form) }).catch(() => null);
    const html = response?.ok && !response.redirected ? await response.text().catch(() => null) : null;
    if (mine !== latest) return;
    update.hidden = html !== null;
    if (html === null) preview.textContent = "The preview could not be updated. What you typed is still here.";
    else preview.innerHTML = html;
    preview.removeAttribute("aria-busy");
    if (verdict) showVerdict();
  }

  // On a phone the preview is screens away from the formula.
  function showVerdict() {
    const fault = preview.querySelector(".notice.bad");
    verdict.textContent = fault ? fault.textContent : preview.querySelector(".samples") ? verdict.dataset.sound : "";
    verdict.classList.toggle("field-error", Boolean(fault));
    document.getElementById("formula-error")?.remove();
    form.elements.formula.removeAttribute("aria-invalid");
  }

  // A photo is sent once, and the page comes back holding a small copy. One that is too large is never sent,
  // because the server would refuse the whole form with it.
  function send(box) {
    document.getElementById("picture-error")?.remove();
    if (!box.files.length) return;
    if (box.files[0].size <= box.dataset.mostBytes) return update.click();
    box.value = "";
    const error = Object.assign(document.createElement("p"), { id: "picture-error", className: "field-error", textContent: box.dataset.tooLarge });
    error.setAttribute("role", "alert");
    box.after(error);
  }

  form.addEventListener("input", hideWhatDoesNotApply);
  hideWhatDoesNotApply();
  if (!form.dataset.preview) return;
  update.hidden = true;
  form.addEventListener("input", (event) => {
    if (event.target.type === "file") return send(event.target);
    clearTimeout(timer);
    timer = setTimeout(refresh, form.dataset.patience || 350);
  });
})();
