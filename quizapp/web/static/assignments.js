// Keeps the live view of a test up to date. Without this, Refresh still works.
(() => {
  const follow = document.getElementById("follow");
  follow.parentElement.hidden = false;
  const stale = document.getElementById("stale");

  async function refresh() {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(15000) });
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
