// Shows a fetched page in place of this one, so that a network that drops never leaves the browser's error page.
// Scripts that set a page up do so through onEveryPage, in site.js.
"use strict";

let shownPath = location.pathname;

function showPage(html, address) {
  const fetched = new DOMParser().parseFromString(html, "text/html");
  const files = (page) => [...page.querySelectorAll("script[src], link[rel=stylesheet]")].map((file) => file.getAttribute("src") || file.getAttribute("href"));
  const loaded = files(document);
  const fits = fetched.body.dataset.owner === outbox.owner && files(fetched).every((file) => loaded.includes(file));
  if (!fits) return location.assign(address);

  const { href, pathname, hash } = new URL(address, location.href);
  history[href === location.href ? "replaceState" : "pushState"](null, "", address);
  shownPath = pathname;
  document.title = fetched.title;
  document.body.replaceWith(fetched.body);
  scrollTo(0, 0);
  const anchor = document.getElementById(hash.slice(1));
  anchor?.scrollIntoView();
  // A screen reader reads out what takes the focus, as it would the title of a new page.
  const start = document.querySelector("[autofocus]") || anchor || document.querySelector("main h2") || document.querySelector("main");
  if (start.tabIndex < 0) start.tabIndex = -1;
  start.focus({ preventScroll: !start.autofocus });
  document.dispatchEvent(new Event("pageshown"));
}

addEventListener("popstate", () => location.pathname !== shownPath && location.reload());
