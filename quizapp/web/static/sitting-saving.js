// Tells the candidate where their answers are. Each line is said only once it is true.
"use strict";

// Writing the same words again would have a screen reader repeat them.
function writeNews(element, words, withSignIn = false) {
  if (element.dataset.words === words) return;
  element.dataset.words = words;
  element.replaceChildren(words, ...(withSignIn ? [" ", signInLink()] : []));
  element.hidden = !words;
}

// `unsent` is a count, `storage` is AnswerQueue's, and `trouble` is why the last request failed, if it did.
function drawSaving({ unsent, storage, trouble, refused }) {
  const [state, offline, danger] = ["save-state", "offline", "danger"].map((id) => document.getElementById(id));
  const signedOut = trouble?.why === "signed-out";
  const kept = unsent && storage === "kept" ? " Your answers are kept on this device." : "";
  // Storage that failed once is not trusted while the next answer is being written, or this would flicker.
  const unkept = trouble && unsent && (storage === "refused" || (storage === "writing" && "unkept" in danger.dataset));
  danger.toggleAttribute("data-unkept", Boolean(unkept));

  if (unsent) writeNews(state, trouble ? `Not saved: ${unsent} waiting` : "Saving…");
  else if (signedOut) writeNews(state, "Signed out");
  else if (refused) writeNews(state, "Not all saved");
  else writeNews(state, trouble ? "✓ Saved, but offline" : "✓ Saved");
  state.classList.toggle("unsaved", Boolean(signedOut || refused || (trouble && unsent)));

  const warnings = [
    signedOut && "You are signed out here, so new answers are not being saved.",
    unkept && "This browser cannot keep your answers. Do not close or reload this page until it says Saved.",
  ];
  writeNews(danger, warnings.filter(Boolean).join(" "), signedOut);
  const goOn = window.keptPaper?.canBeReloaded ? "Keep answering." : "Keep answering and do not reload.";
  const advice = signedOut ? kept.trim() : `The server cannot be reached. ${goOn}${kept} We will keep trying.`;
  writeNews(offline, trouble && trouble.why !== "refused" ? advice : "");
}
