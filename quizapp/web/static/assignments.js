// The skill picker's counts and the live view of a test. Without this, topics still count and Refresh still works.
(() => {
  const picker = document.querySelector(".picker");
  if (picker) {
    const level = document.getElementById("audience");
    const skillsOf = (topic) => [...topic.querySelectorAll("[name=skill]")];

    function redraw(changed) {
      for (const topic of picker.querySelectorAll("details")) {
        const whole = topic.querySelector("[name=topic]");
        if (whole && topic.contains(changed) && changed !== whole && !changed.checked) whole.checked = false;
        for (const skill of skillsOf(topic)) {
          if (whole && (whole.checked || changed === whole)) skill.checked = whole.checked;
          skill.disabled = Boolean(level.value) && !skill.dataset.levels.split(" ").includes(level.value);
          skill.parentElement.hidden = skill.disabled;
        }
        const offered = skillsOf(topic).filter((skill) => !skill.disabled);
        const ticked = offered.filter((skill) => skill.checked).length;
        const badge = topic.querySelector(".badge");
        badge.textContent = `${ticked} ticked`;
        badge.hidden = !ticked;
        topic.hidden = !offered.length;
        if (whole) whole.disabled = topic.hidden;
      }
    }
    picker.addEventListener("change", (event) => redraw(event.target));
    level.addEventListener("change", () => redraw(null));
    addEventListener("pageshow", () => redraw(null));
  }

  const follow = document.getElementById("follow");
  if (!follow) return;
  follow.parentElement.hidden = false;
  const stale = document.getElementById("stale");

  async function refresh() {
    const response = await fetch(location.href, { signal: AbortSignal.timeout?.(15000) });
    if (response.status >= 500) throw new Error("The server is busy.");
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    // The results are out, or the test is gone, or the teacher is signed out: each is a different page.
    if (!page.querySelector("[data-live]")) return location.reload();
    for (const old of document.querySelectorAll("[data-fresh]")) {
      const fresh = page.getElementById(old.id);
      // A link that is replaced while it is held down loses the click.
      if (old.isEqualNode(fresh) || old.querySelector("a:active")) continue;
      const focused = old.contains(document.activeElement) && document.activeElement.href;
      old.replaceWith(fresh);
      [...fresh.querySelectorAll("a")].find((link) => link.href === focused)?.focus({ preventScroll: true });
    }
  }

  async function look() {
    if (follow.checked && !document.hidden) {
      try {
        await refresh();
        stale.textContent = "";
      } catch {
        stale.textContent ||= "Cannot reach the server. Trying again.";
      }
    }
    setTimeout(look, 5000);
  }
  setTimeout(look, 5000);
})();
