// Follows a file that is being made. Without this, the page reloads itself.
(() => {
  async function look() {
    const files = document.getElementById("files");
    if (!files.hasAttribute("data-busy")) return;
    try {
      const page = new DOMParser().parseFromString(await (await fetch(location.href)).text(), "text/html");
      const fresh = page.getElementById("files");
      if (!fresh) return location.reload(); // It was deleted, or the server has something to say.
      const focused = files.contains(document.activeElement) && document.activeElement;
      // A button that is replaced while it is held down loses the click.
      if (!files.querySelector(":active")) {
        files.replaceWith(fresh);
        const same = (other) => (other.href || other.value) === (focused.href || focused.value);
        if (focused) [...fresh.querySelectorAll("a, button")].find(same)?.focus();
        const news = [...fresh.querySelectorAll("[data-news]")].map((line) => line.textContent).join(" ");
        const announcer = document.getElementById("announcer");
        if (announcer.textContent !== news) announcer.textContent = news;
      }
    } catch {
      // The network has dropped. The job carries on, so look again.
    }
    setTimeout(look, 800);
  }
  setTimeout(look, 600);
})();
