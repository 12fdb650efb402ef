// The answer sheet as this device knows it: what the server has, and what is waiting to be sent.
"use strict";

const BLANK_RESPONSE = { option: null, typed: "", marked: false, problem: "", revision: 0, spent_ms: 0 };
const REPLY_WAIT_MS = 8000;

function listMessages(box, messages) {
  const items = messages.map((text) => Object.assign(document.createElement("li"), { textContent: text }));
  box.querySelector("ul").replaceChildren(...items);
  box.hidden = !items.length;
}

class AnswerQueue {
  constructor({ key, url, token, writer, sheet = {} }) {
    Object.assign(this, { key, url, token, writer, sheet });
    this.waiting = new Map();
    this.onDevice = true;
    this.restore();
  }

  // Takes over what an earlier page, or another tab, has left unsent.
  restore() {
    for (const name of this.withStorage((storage) => Object.keys(storage)) || []) {
      const change = name.startsWith(this.key) && this.stored(name.slice(this.key.length));
      if (change && !this.waiting.get(change.position)?.edit) this.waiting.set(change.position, change);
    }
  }

  // What the candidate sees for a question, or undefined if they have not visited it.
  response(position) {
    const [saved, change] = [this.sheet[position], this.waiting.get(position)];
    if (!saved && !change) return undefined;
    const shown = { ...BLANK_RESPONSE, ...saved, ...change?.edit };
    if (shown.typed !== saved?.typed) shown.problem = "";
    shown.spent_ms = Math.max(shown.spent_ms, change?.spent_ms || 0);
    return shown;
  }

  get unsent() {
    return [...this.waiting.values()].filter((change) => change.edit).map((change) => change.position).sort((a, b) => a - b);
  }

  spend(position, milliseconds) {
    const spent_ms = (this.response(position)?.spent_ms || 0) + Math.round(milliseconds);
    this.keep({ ...this.waiting.get(position), position, spent_ms });
  }

  edit(position, fields) {
    const before = this.response(position) || BLANK_RESPONSE;
    const { option, typed, marked } = { ...before, ...fields };
    // Passing through a question writes nothing, so an old tab cannot put back what it happens to show.
    if (option === before.option && typed === before.typed && marked === before.marked) return;
    // An edit to an unsent edit continues it: the first may have arrived although its reply did not.
    const { base = before.revision, writer = this.writer } = this.waiting.get(position)?.edit || {};
    const edit = { base, revision: before.revision + 1, writer, option, typed, marked };
    this.keep({ position, spent_ms: before.spent_ms, edit });
  }

  // Everything waiting goes in one request, so the server never sees later work without the earlier.
  async send(extra = {}) {
    const changes = [...this.waiting.values()];
    const giveUp = new AbortController();
    const timer = setTimeout(() => giveUp.abort(), REPLY_WAIT_MS);
    try {
      const reply = await this.post(extra, { signal: giveUp.signal });
      const receipt = await reply.json();
      if (!reply.ok || !receipt.sheet) throw Object.assign(new Error(receipt.error), { fromServer: true });
      this.sheet = receipt.sheet;
      for (const change of changes) this.settle(change);
      return receipt;
    } finally {
      clearTimeout(timer);
    }
  }

  post(extra, options) {
    const headers = { "Content-Type": "application/json", "X-CSRFToken": this.token };
    const body = JSON.stringify({ ...extra, changes: [...this.waiting.values()] });
    return fetch(this.url, { method: "POST", headers, body, ...options });
  }

  settle(sent) {
    const { position } = sent;
    const latest = this.waiting.get(position);
    if (latest.edit !== sent.edit) return;
    const kept = this.stored(position);
    if (kept && JSON.stringify(kept.edit) === JSON.stringify(sent.edit)) {
      this.withStorage((storage) => storage.removeItem(this.key + position));
    }
    if (latest === sent) this.waiting.delete(position);
    else this.keep({ position, spent_ms: latest.spent_ms });
  }

  keep(change) {
    this.waiting.set(change.position, change);
    // A mere visit must not displace an answer that another tab has yet to send.
    if (!change.edit && this.stored(change.position)?.edit) return;
    this.withStorage((storage) => storage.setItem(this.key + change.position, JSON.stringify(change)));
  }

  stored(position) {
    try {
      const change = JSON.parse(localStorage.getItem(this.key + position));
      return change?.position === Number(position) ? change : null;
    } catch {
      return null;
    }
  }

  // Storage may be switched off or full. The queue then lasts as long as the page does.
  withStorage(use) {
    try {
      return use(localStorage);
    } catch {
      this.onDevice = false;
      return null;
    }
  }
}
