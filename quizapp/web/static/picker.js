// Keeps the tree of topics, skills and kinds in step with itself and the level. Without this, every tick still counts.
(() => {
  const picker = document.querySelector(".picker");
  const level = document.getElementById("audience");
  const boxOf = (row) => row.querySelector("input");
  const partsOf = (row) => [...row.querySelectorAll(":scope > details > ul > li")];
  const topics = [...picker.querySelectorAll(":scope > ul > li")];

  function spread(row) {
    for (const box of row.querySelectorAll("input")) box.checked = boxOf(row).checked;
  }

  function redraw(row) {
    const box = boxOf(row);
    const parts = partsOf(row);
    parts.forEach(redraw);
    const offered = parts.map(boxOf).filter((part) => !part.disabled);
    const atLevel = !level.value || box.dataset.levels.split(" ").includes(level.value);
    // What the page came with stays in sight at any level: it may be what a refusal asks to untick.
    box.disabled = row.hidden = !(atLevel || offered.length || box.defaultChecked);
    if (!parts.length) return;
    const ticked = offered.filter((part) => part.checked || part.indeterminate).length;
    // A change of level can hide all that is unticked, and that must not widen the choice.
    box.checked = (box.checked ? offered : parts.map(boxOf)).every((part) => part.checked);
    box.indeterminate = ticked > 0 && !box.checked;
    const count = row.querySelector("[data-noun]");
    const all = `${offered.length} ${count.dataset.noun}${offered.length === 1 ? "" : "s"}`;
    count.textContent = box.indeterminate ? `${ticked} of ${offered.length}` : all;
  }

  // A ticked row stands for all that is in it, so only the widest ticks are sent.
  const widest = (row) => (boxOf(row).checked ? [boxOf(row)] : partsOf(row).flatMap(widest));
  picker.form.addEventListener("formdata", ({ formData }) => {
    for (const name of ["topic", "skill", "template"]) formData.delete(name);
    for (const box of topics.flatMap(widest)) if (!box.disabled) formData.append(box.name, box.value);
  });

  function settle() {
    for (const box of topics.flatMap(widest)) spread(box.closest("li"));
    topics.forEach(redraw);
  }
  picker.addEventListener("change", (event) => {
    spread(event.target.closest("li"));
    topics.forEach(redraw);
  });
  level.addEventListener("change", settle);
  addEventListener("pageshow", settle);
  settle();
})();
