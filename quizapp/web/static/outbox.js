// The one queue of answers that the server does not have yet, for practice and for tests.
"use strict";

const REPLY_WAIT_MS = 8000;
const OPEN_WAIT_MS = 5000;

// Records in IndexedDB, each with a `key` and an `owner`. localStorage would not do: it reaches the disk
// lazily, and a phone kills a browser without warning.
const outbox = {
  // Who this page was made for, and its CSRF token. Both are missing on a stranger's page.
  owner: document.body.dataset.owner,
  token: document.body.dataset.token,
  opening: null,

  // Resolves to true once the record is on the disk, and to false if the browser will not store it.
  keep(record, mayReplace = () => true) {
    return this.change(record.key, (store, old) => (!old || mayReplace(old)) && store.put({ ...record, owner: this.owner }));
  },

  // `isSame` spares a record that another tab has written since.
  forget(key, isSame) {
    return this.change(key, (store, old) => old && isSame(old) && store.delete(key));
  },

  // Resolves to null if the records cannot be read.
  read(prefix = "") {
    const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
    return this.transact("readonly", (store) => store.getAll(range)).catch(() => null);
  },

  change(key, decide) {
    const work = (store) => Object.assign(store.get(key), { onsuccess: (event) => decide(store, event.target.result) });
    return this.transact("readwrite", work).then(() => true, () => false);
  },

  async transact(mode, work) {
    try {
      const database = await (this.opening ??= this.open());
      const transaction = database.transaction("unsent", mode, { durability: "strict" });
      const request = work(transaction.objectStore("unsent"));
      await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
      return request.result;
    } catch (error) {
      this.opening = null;
      throw error;
    }
  },

  open() {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open("quizapp", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("unsent", { keyPath: "key" });
      request.onsuccess = () => resolve(request.result);
      request.onerror = reject;
      setTimeout(reject, OPEN_WAIT_MS);
    });
  },
};

// `why` is "network", "busy" or "signed-out", which may pass, or "refused", which sending again will not mend.
class NotSent extends Error {
  constructor(why, message = "") {
    super(message);
    this.why = why;
  }
}

// One try at a request. `body` is a form's fields or an object for JSON; without one, it fetches a page.
// Resolves to the reply's `text`, and to `next` where the server redirects. Rejects with NotSent.
async function reachServer(url, body, { failures = 0, giveUp = new AbortController(), keepalive = false } = {}) {
  const headers = { "X-Outbox": "1", "X-CSRFToken": outbox.token };
  if (body && !(body instanceof URLSearchParams)) [headers["Content-Type"], body] = ["application/json", JSON.stringify(body)];
  // Later tries wait longer, or a very slow network would never get one through.
  const timer = setTimeout(() => giveUp.abort(), REPLY_WAIT_MS * Math.min(1 + failures / 2, 3));
  let reply, text;
  try {
    reply = await fetch(url, { method: body ? "POST" : "GET", headers, body, keepalive, signal: giveUp.signal });
    text = await reply.text();
  } catch {
    throw new NotSent("network");
  } finally {
    clearTimeout(timer);
  }
  const signedIn = reply.headers.get("X-Outbox-Owner");
  // Without that header the reply is not ours: it is a proxy's error, or the page that a Wi-Fi network signs in on.
  if (signedIn === null) throw new NotSent(reply.status >= 500 ? "busy" : "network");
  if (reply.ok) return { text, next: reply.headers.get("X-Outbox-Next") };
  const message = reply.headers.get("Content-Type") === "application/json" ? JSON.parse(text).error : "";
  if (reply.status >= 500 || reply.status === 429) throw new NotSent("busy", message);
  throw signedIn === outbox.owner ? new NotSent("refused", message) : new NotSent("signed-out");
}

// Spread out, so that a hall whose network returns does not ask all at once.
function retryDelay(failures) {
  return Math.min(failures, 3) * 1000 + Math.random() * 1000;
}

// Tries until the server takes the request or refuses it. Aborting `stop` ends the tries.
async function keepTrying(attempt, onFailure, stop = new AbortController().signal) {
  for (let failures = 0; !stop.aborted; failures += 1) {
    const giveUp = new AbortController();
    const woken = new Promise((resolve) => giveUp.signal.addEventListener("abort", resolve));
    const wake = () => giveUp.abort();
    const wakers = [[window, "online"], [stop, "abort"]];
    for (const [target, name] of wakers) target.addEventListener(name, wake);
    try {
      return await attempt({ failures, giveUp });
    } catch (error) {
      if (!(error instanceof NotSent) || error.why === "refused") throw error;
      if (!stop.aborted) onFailure(error);
      // Whoever is signed in now must not go on sending it. Its owner will come back to this tab.
      if (error.why === "signed-out") await new Promise((resolve) => addEventListener("focus", resolve, { once: true }));
      else await Promise.race([woken, new Promise((resolve) => setTimeout(resolve, retryDelay(failures + 1)))]);
    } finally {
      for (const [target, name] of wakers) target.removeEventListener(name, wake);
    }
  }
  throw stop.reason;
}

// One student's records of paper marks, as the server takes them.
function rowOfMarks(pupil, records) {
  const row = { pupil, cells: {} };
  for (const { field, text, asks, was, filled } of records) {
    if (field === "absent") Object.assign(row, { absent: text === "yes", filled_seen: filled });
    else if (field === "set") Object.assign(row, { set: text, sets_seen: was.map(([, set]) => set) });
    else row.cells[field] = { text, asks, was };
  }
  return row;
}

function newElement(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function signInLink() {
  const href = `${document.body.dataset.signIn}?next=${encodeURIComponent(location.pathname)}`;
  return newElement("a", { href }, "Sign in again");
}
