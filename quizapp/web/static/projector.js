// The projector's keys, clicker and touch. The next question is put in place, since loading a page would end full screen.
"use strict";

(() => {
  const byId = (id) => document.getElementById(id);
  const blank = byId("blank");
  const SWIPE = 60;
  const TAP = 12;
  let slide, stage, reveals, answerAt, shown, draw, loading, touched;

  function setUp() {
    [slide, stage] = [byId("slide"), byId("stage")];
    reveals = [...stage.querySelectorAll(".reveal")];
    answerAt = reveals.indexOf(stage.querySelector(".is-answer")) + 1;
    slide.querySelector("[data-scripted]").hidden = false;
    byId("full").hidden = !document.fullscreenEnabled;
    shown = Number(slide.dataset.shown);
    refit();
  }

  function refit() {
    draw = fitStage(stage);
    show(shown);
  }

  function show(count) {
    shown = count;
    draw(shown);
    stage.classList.toggle("answered", shown >= answerAt);
    const { here, before, after, end } = slide.dataset;
    byId("forward").textContent = reveals[shown]?.dataset.invitation ?? end;
    byId("forward").setAttribute("aria-disabled", shown === reveals.length && !after);
    byId("back").setAttribute("aria-disabled", !shown && !before);
    history.replaceState(null, "", shown ? `${here}&shown=${shown}` : here);
    if (shown) reveals[shown - 1].scrollIntoView({ block: "nearest" });
    else stage.scrollTop = 0;
  }

  async function load(address) {
    if (!address || loading) return;
    loading = true;
    try {
      const reply = await fetch(address, { signal: AbortSignal.timeout(15000) });
      if (reply.status >= 500) throw new Error(reply.statusText);
      const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("slide");
      if (!fresh) return location.assign(address); // The server has something else to say.
      slide.replaceWith(fresh);
      setUp();
      byId("forward").focus({ preventScroll: true });
      scrollTo(0, 0);
    } catch {
      byId("slide-news").textContent = "That did not load. Check the connection and try again.";
    } finally {
      loading = false;
    }
  }

  const send = (form) => load(`${form.action}?${new URLSearchParams(new FormData(form))}`);
  const actions = {
    forward: () => (shown < reveals.length ? show(shown + 1) : load(slide.dataset.after)),
    back: () => (shown ? show(shown - 1) : load(slide.dataset.before)),
    answer: () => show(answerAt),
    skip: () => load(slide.dataset.after),
    another: () => byId("another") && send(byId("another").form),
    full: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen?.())?.catch(() => {}),
    blank: () => (blank.hidden = false),
  };
  const KEYS = {
    " ": "forward", arrowright: "forward", arrowdown: "forward", pagedown: "forward",
    arrowleft: "back", arrowup: "back", pageup: "back",
    a: "answer", n: "another", f: "full", b: "blank", ".": "blank",
  };

  document.addEventListener("keydown", (event) => {
    const action = KEYS[event.key.toLowerCase()];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!blank.hidden) {
      // The key that brings the picture back must not also give a step away.
      event.preventDefault();
      if (!event.repeat) blank.hidden = true;
      return;
    }
    if (event.key === "Escape") slide.querySelector(".slide-menu").open = false;
    const pressesAnother = event.key === " " && event.target.closest("button:not(#forward), summary");
    if (!action || pressesAnother || event.target.closest("select")) return;
    event.preventDefault();
    if (!event.repeat && !loading) actions[action]();
  });

  // Firefox presses the focused button when Space comes up, whatever was done when it went down.
  document.addEventListener("keyup", (event) => {
    if (event.key === " " && event.target.id === "forward") event.preventDefault();
  });

  document.addEventListener("click", (event) => {
    if (event.target === blank) blank.hidden = true;
    const menu = slide.querySelector(".slide-menu");
    if (!menu.contains(event.target)) menu.open = false;
    const button = event.target.closest(".controls button");
    if (button) {
      event.preventDefault();
      if (button.id) actions[button.id]();
      else send(button.form);
    }
    // After a click, Space goes forward again. Whoever came by Tab keeps their place.
    if (event.detail && !menu.open) byId("forward").focus({ preventScroll: true });
  });

  document.addEventListener("pointerdown", (event) => {
    const menuIsOpen = slide.querySelector(".slide-menu").open;
    touched = event.pointerType === "touch" && event.isPrimary && stage.contains(event.target) && !menuIsOpen ? event : null;
  });
  document.addEventListener("pointerup", (event) => {
    if (!touched || loading) return;
    const [across, down] = [event.clientX - touched.clientX, event.clientY - touched.clientY];
    touched = null;
    if (across > SWIPE) actions.back();
    else if (across < -SWIPE || Math.hypot(across, down) < TAP) actions.forward();
  });

  addEventListener("resize", refit);
  document.fonts.addEventListener("loadingdone", refit);
  setUp();
})();
