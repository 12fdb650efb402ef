// Confirming rows by their keys: each press answers one row, and moves on to the next.
(() => {
  const rows = [...document.querySelectorAll(".scan-row")];
  if (!rows.length) return;
  document.getElementById("keys")?.removeAttribute("hidden"); // A page that asks only for the set has none.
  rows[0].querySelector("input").focus({ preventScroll: true });

  document.getElementById("check").addEventListener("keydown", (event) => {
    const row = event.target.closest(".scan-row");
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const choice = [...row.querySelectorAll("input")].find((each) => each.dataset.key === event.key.toLowerCase());
    if (!choice) return;
    event.preventDefault();
    if (event.repeat) return; // A key that is held down must not answer rows that nobody has looked at.
    choice.checked = true;
    const next = rows[rows.indexOf(row) + 1];
    (next ? next.querySelector("input:checked") || next.querySelector("input") : document.getElementById("save")).focus();
    next?.scrollIntoView({ block: "nearest" });
  });
})();
