// Finds the largest type, and the arrangement, at which the projector's stage holds what is on it.
"use strict";

// Returns a function that shows the question with that many of its reveals.
function fitStage(stage) {
  const reveals = [...stage.querySelectorAll(".reveal")];
  const FIGURE_REMS = 17; // as in projector.css
  const root = document.documentElement.style;
  const wide = matchMedia("screen and (min-width: 768px) and (min-height: 480px)").matches;
  const unit = Math.min(innerHeight, innerWidth * 0.75) / 100;
  const [least, comfortable, most] = [2.2 * unit, 4 * unit, 6 * unit];
  const sideways = [stage, ...stage.querySelectorAll(".scroll, .working, .option")];
  const [forAsking, forWorking] = stage.querySelector(".given")
    ? [["beside", "stacked", "flowing"], ["beside", "stacked", "split-off", "under"]]
    : [["stacked"], ["stacked", "split-off"]];

  const fits = () => stage.scrollHeight <= stage.clientHeight && sideways.every((box) => box.scrollWidth <= box.clientWidth + 1);
  const setSize = (size) => (root.fontSize = `${size}px`);

  function arrange(layout, first, shown) {
    for (const each of [...forAsking, ...forWorking]) stage.classList.toggle(each, each === layout);
    stage.classList.toggle("working-shown", shown > 0);
    reveals.forEach((reveal, place) => {
      reveal.hidden = place >= shown;
      reveal.classList.toggle("earlier", place < shown - 1);
      reveal.classList.toggle("pushed-out", place < first);
      reveal.classList.remove("figure-only");
    });
  }

  function largest(top) {
    setSize(top);
    if (fits()) return top;
    let [low, high] = [least, top];
    while (high - low > unit / 10) {
      const middle = (low + high) / 2;
      setSize(middle);
      if (fits()) low = middle;
      else high = middle;
    }
    return low;
  }

  // A column can squeeze a figure. This is the size of type that its labels would then go with.
  const figureSize = () => Math.min(...[...stage.querySelectorAll(":is(.given, .reveal:not([hidden])) .figure")].map((figure) => figure.getBoundingClientRect().width / FIGURE_REMS));

  // The earliest steps make room for the latest. The newest figure stays if it can, since later steps speak of it.
  function makeRoom(shown) {
    const earlier = reveals.slice(0, Math.max(shown - 1, 0));
    const drawn = reveals.slice(0, shown).filter((reveal) => reveal.querySelector(".figure")).pop();
    for (const kept of [drawn, null]) {
      for (const reveal of earlier) reveal.classList.remove("figure-only", "pushed-out");
      for (const reveal of earlier) {
        if (!fits()) reveal.classList.add(reveal === kept ? "figure-only" : "pushed-out");
      }
      if (fits()) return;
    }
  }

  const best = (plans) => plans.reduce((one, other) => (other.score > one.score * 1.03 ? other : one));

  function planAsking(layout) {
    arrange(layout, 0, 0);
    const size = largest(most);
    return { layout, size, score: Math.min(size, figureSize()) + size / 4 };
  }

  // One size and layout for the whole solution, so that the question does not move from step to step.
  function planWorking(layout) {
    arrange(layout, 0, reveals.length);
    const whole = largest(most);
    let size = Math.max(whole, comfortable);
    for (let place = 0; place < reveals.length && size > whole; place++) {
      arrange(layout, place, place + 1);
      size = largest(size);
    }
    setSize(size);
    arrange(layout, 0, reveals.length);
    return { layout, size, score: Math.min(size, figureSize()) + whole / 4 };
  }

  let asking, working;
  stage.classList.toggle("fitted", wide);
  root.fontSize = "";
  return (shown) => {
    if (!wide) return arrange(forAsking[0], 0, shown);
    const plan = shown
      ? (working ??= best(forWorking.map(planWorking)))
      : (asking ??= best(forAsking.map(planAsking)));
    setSize(plan.size);
    arrange(plan.layout, 0, shown);
    makeRoom(shown);
  };
}
