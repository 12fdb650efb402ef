// Sends photos one to a request, and follows the reading of them. Without this, the form sends them together.
(() => {
  const form = document.getElementById("send");
  if (!form) return;
  const picker = form.elements.photos;
  const panel = document.getElementById("sending");
  const [meter, status, notes] = panel.children;
  const words = status.dataset;
  const SMALL_ENOUGH = 1024 * 1024;
  const queue = [];
  let picked = 0;
  let received = 0;
  let changes = 0; // files received since the page was opened
  let looking = false;

  const pause = (seconds) => new Promise((resume) => setTimeout(resume, seconds * 1000));
  const say = (text, done) => (status.textContent = text.replace("{done}", done).replace("{all}", picked));

  // A photo that the browser cannot open goes as it is, and the server says what is wrong with it.
  async function shrunk(file) {
    const suits = file.size <= SMALL_ENOUGH && !/hei[cf]/.test(file.type);
    if (suits || !file.type.startsWith("image/")) return file;
    try {
      const photo = await createImageBitmap(file);
      const share = Math.min(1, form.dataset.longSide / Math.max(photo.width, photo.height));
      const canvas = document.createElement("canvas");
      canvas.width = Math.round(photo.width * share);
      canvas.height = Math.round(photo.height * share);
      const pen = canvas.getContext("2d");
      pen.fillStyle = "#fff";
      pen.fillRect(0, 0, canvas.width, canvas.height);
      pen.imageSmoothingQuality = "high";
      pen.drawImage(photo, 0, 0, canvas.width, canvas.height);
      photo.close();
      return (await new Promise((made) => canvas.toBlob(made, "image/jpeg", 0.85))) || file;
    } catch {
      return file;
    }
  }

  // Gives up only when nothing has moved for a minute, however slow the network is.
  function post(body) {
    return new Promise((finish) => {
      const request = new XMLHttpRequest();
      let stalled;
      const wait = () => {
        clearTimeout(stalled);
        stalled = setTimeout(() => request.abort(), 60000);
      };
      request.upload.onprogress = (event) => {
        meter.value = picked - queue.length + event.loaded / (event.total || Infinity);
        wait();
      };
      request.onloadend = () => {
        clearTimeout(stalled);
        finish(request);
      };
      request.open("POST", form.action);
      request.responseType = "json";
      request.setRequestHeader("Accept", "application/json");
      request.send(body);
      wait();
    });
  }

  // Returns why the file was not taken, or nothing if it was.
  async function send(file) {
    const content = await shrunk(file);
    if (content.size > form.dataset.mostBytes) return words.tooLarge;
    const body = new FormData();
    body.set("csrf_token", form.elements.csrf_token.value);
    try {
      // A file that has gone from the device would look like a dropped connection, for ever.
      body.set("photos", new Blob([await content.arrayBuffer()]), file.name);
    } catch {
      return words.unopened;
    }
    for (let tries = 0; ; tries++) {
      say(words.sending, picked - queue.length + 1);
      const reply = await post(body);
      const result = reply.response?.files?.[0];
      // After a try that got no answer, "sent before" only means that that try arrived.
      if (result) return tries && result.arrival === "same-file" ? "" : result.message;
      const busy = reply.status === 429 && reply.getResponseHeader("Retry-After") <= 60;
      if (reply.status === 413) return words.tooLarge;
      if (reply.status && reply.status < 500 && !busy) return reply.response?.error || words.signedOut;
      say(words.waiting);
      await pause(Math.min(2 ** tries, 15));
    }
  }

  async function sendAll() {
    while (queue.length) {
      const refusal = await send(queue[0]);
      const { name } = queue.shift();
      if (refusal) {
        const note = notes.appendChild(document.createElement("li"));
        note.append(Object.assign(document.createElement("strong"), { textContent: name }), ": ", refusal);
      } else {
        received += 1;
        changes += 1;
        follow();
      }
    }
    meter.value = picked;
    say(words.sent, received);
  }

  function show(fresh) {
    const pile = document.getElementById("pile");
    if (pile.querySelector(":active")) return; // A link that is replaced while it is held down loses the click.
    const controls = (section) => [...section.querySelectorAll("a, button, summary")];
    const name = (control) => control.href || control.name || control.parentElement.id;
    const focused = controls(pile).find((control) => control === document.activeElement);
    for (const fold of pile.querySelectorAll("details[open]")) fresh.querySelector(`#${fold.id}`)?.toggleAttribute("open", true);
    pile.replaceWith(fresh);
    if (focused) controls(fresh).find((control) => name(control) === name(focused))?.focus();
    const news = fresh.querySelector("[data-news]")?.textContent || "";
    const announcer = document.getElementById("announcer");
    if (announcer.textContent !== news) announcer.textContent = news;
  }

  async function follow() {
    if (looking) return;
    looking = true;
    let known;
    do {
      await pause(1.5);
      try {
        const asked = changes;
        const reply = await fetch(location.href);
        const fresh = new DOMParser().parseFromString(await reply.text(), "text/html").getElementById("pile");
        if (fresh) show(fresh);
        else if (reply.status < 500 && !queue.length) return location.reload(); // The server has something to say.
        if (fresh?.isConnected) known = asked;
      } catch {
        // The network has dropped. The reading carries on, so look again.
      }
    } while (known !== changes || document.getElementById("pile").hasAttribute("data-busy"));
    looking = false;
  }

  document.getElementById("send-button").hidden = true;
  picker.addEventListener("change", () => {
    if (!picker.files.length) return;
    const idle = !queue.length;
    if (idle) {
      picked = received = 0;
      notes.replaceChildren();
    }
    queue.push(...picker.files);
    meter.max = picked += picker.files.length;
    picker.value = "";
    panel.hidden = false;
    if (idle) sendAll();
  });
  addEventListener("beforeunload", (event) => {
    if (!queue.length) return;
    event.preventDefault();
    event.returnValue = "";
  });
  if (document.getElementById("pile").hasAttribute("data-busy")) follow();
})();
