// Adds or removes a bookmark without leaving the page, so open solutions stay open.
"use strict";

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches(".bookmark")) return;
  event.preventDefault();
  if (form.dataset.sending) return;
  const [keep, problem] = [form.elements.keep, form.querySelector("[role=alert]")];
  form.dataset.sending = "yes";
  problem.textContent = "";
  try {
    await reachServer(form.getAttribute("action"), new URLSearchParams({ keep: keep.value }));
    keep.value = form.classList.toggle("kept", keep.value === "yes") ? "no" : "yes";
  } catch (error) {
    problem.replaceChildren(error.why === "signed-out" ? signInLink() : error.message || problem.dataset.notSent);
  }
  delete form.dataset.sending;
});

// Or the second half of a double tap would take the bookmark away again.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest(".bookmark button")) event.preventDefault();
});
