// Keeps the tree of topics, skills and kinds in step with itself and the level. Without this, every tick still counts.
onEveryPage(() => document.querySelectorAll(".picker").forEach((picker) => {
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
    for (const name of new Set([...picker.querySelectorAll("[name]")].map((box) => box.name))) formData.delete(name);
    for (const box of topics.flatMap(widest)) if (!box.disabled) formData.append(box.name, box.value);
  });

  function settle() {
    for (const box of topics.flatMap(widest)) spread(box.closest("li"));
    topics.forEach(redraw);
  }

  // A search only hides rows. What is ticked stays ticked.
  const search = picker.querySelector(".picker-search");
  const wordsIn = (text) => text.toLowerCase().split(/[\s,.:;?!()/&-]+/).filter(Boolean);
  function narrow(row, wanted, above) {
    const words = [...above, ...wordsIn(row.querySelector("label").textContent)];
    const matches = wanted.every((start) => words.some((word) => word.startsWith(start)));
    const within = partsOf(row).filter((part) => narrow(part, wanted, words)).length > 0;
    const fold = row.querySelector("details");
    if (fold) fold.open = within && !matches;
    row.classList.toggle("unmatched", !matches && !within);
    return (matches || within) && !row.hidden;
  }
  function searchAgain() {
    const wanted = wordsIn(search.value).map((word) => (word.length > 3 ? word.replace(/s$/, "") : word));
    picker.querySelector("[data-nothing]").hidden = topics.filter((row) => narrow(row, wanted, [])).length > 0;
  }
  search.hidden = false;
  search.addEventListener("input", searchAgain);
  // Enter would send the form.
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  level.addEventListener("change", () => search.value && setTimeout(searchAgain));

  picker.addEventListener("change", (event) => {
    if (event.target === search) return;
    spread(event.target.closest("li"));
    topics.forEach(redraw);
  });
  level.addEventListener("change", settle);
  addEventListener("pageshow", settle);
  settle();
}));
