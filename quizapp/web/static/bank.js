// Keeps the preview in step with what is typed, and hides boxes that do not apply. The form works without this.
(() => {
  const skill = document.getElementById("skill");
  const form = document.getElementById("editor");
  const preview = document.getElementById("preview");
  const update = document.getElementById("update");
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
  }

  form.addEventListener("input", hideWhatDoesNotApply);
  hideWhatDoesNotApply();
  if (!form.dataset.preview) return;
  update.hidden = true;
  form.addEventListener("input", (event) => {
    // A photo is sent once. The page then comes back holding a small copy of it.
    if (event.target.type === "file") return update.click();
    clearTimeout(timer);
    timer = setTimeout(refresh, form.dataset.patience || 350);
  });
})();
