// The answer sheet as this device knows it: what the server has, and what is waiting in the outbox.
"use strict";

const BLANK_RESPONSE = { option: null, typed: "", marked: false, problem: "", revision: 0, spent_ms: 0 };

function listMessages(box, messages) {
  box.querySelector("ul").replaceChildren(...messages.map((text) => newElement("li", {}, text)));
  box.hidden = !messages.length;
}

class AnswerQueue {
  // `key` begins the keys of this sitting's records. `onStored` is called when `storage` may have changed.
  constructor({ key, url, page, writer, sheet = {}, onStored = () => {} }) {
    Object.assign(this, { key, url, page, writer, sheet, onStored });
    this.waiting = new Map();
    this.onDisk = new WeakMap(); // for each edit, whether the browser stored it
    this.restored = false;
    this.stamp = 0;
  }

  // Takes over what an earlier page, or another tab, has left unsent.
  async restore() {
    const records = await outbox.read(this.key);
    this.restored = Boolean(records);
    for (const { change } of records || []) {
      if (this.waiting.get(change.position)?.edit) continue;
      this.waiting.set(change.position, change);
      this.stamp = Math.max(this.stamp, change.stamp || 0);
      if (change.edit) this.onDisk.set(change.edit, true);
    }
    for (const change of this.inLocalStorage()) {
      if (this.waiting.get(change.position)?.edit) this.leaveLocalStorage(change.position);
      else this.keep(change).then((kept) => kept && this.leaveLocalStorage(change.position));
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

  // Of the unsent answers: "kept" if all are on the disk, "refused" if the browser would not store one, or "writing".
  get storage() {
    const results = this.unsent.map((position) => this.onDisk.get(this.waiting.get(position).edit));
    return results.includes(false) ? "refused" : results.every(Boolean) ? "kept" : "writing";
  }

  // The question last on the screen, if the server has not heard of that yet.
  get lastPosition() {
    return [...this.waiting.values()].filter((change) => change.stamp).sort((a, b) => b.stamp - a.stamp)[0]?.position;
  }

  spend(position, milliseconds) {
    const spent_ms = (this.response(position)?.spent_ms || 0) + Math.round(milliseconds);
    this.keep({ ...this.waiting.get(position), position, spent_ms, stamp: this.nextStamp() });
  }

  edit(position, fields) {
    const before = this.response(position) || BLANK_RESPONSE;
    const { option, typed, marked } = { ...before, ...fields };
    // Passing through a question writes nothing, so an old tab cannot put back what it happens to show.
    if (option === before.option && typed === before.typed && marked === before.marked) return;
    // An edit to an unsent edit continues it: the first may have arrived although its reply did not.
    const { base = before.revision, writer = this.writer } = this.waiting.get(position)?.edit || {};
    const edit = { base, revision: before.revision + 1, writer, option, typed, marked };
    this.keep({ position, spent_ms: before.spent_ms, edit, stamp: this.nextStamp() });
  }

  nextStamp() {
    return (this.stamp = Math.max(Date.now(), this.stamp + 1));
  }

  // Everything waiting goes in one request, so the server never sees later work without the earlier.
  async send(extra, how, changes = [...this.waiting.values()]) {
    const receipt = JSON.parse((await reachServer(this.url, { ...extra, changes }, how)).text);
    if (window.keptPaper) await keptPaper.heard(this.key, receipt);
    this.sheet = receipt.sheet;
    const forgetting = changes.map((change) => this.settle(change));
    // The page may be left at once, and a record that stayed would be sent and reported a second time.
    if (receipt.finished || receipt.refused.length) await Promise.all(forgetting);
    return receipt;
  }

  discard() {
    for (const change of [...this.waiting.values()]) this.settle(change);
  }

  settle(sent) {
    const { position } = sent;
    const latest = this.waiting.get(position);
    if (!latest || latest.edit !== sent.edit) return;
    const forgotten = outbox.forget(this.key + position, ({ change }) => JSON.stringify(change.edit) === JSON.stringify(sent.edit));
    this.leaveLocalStorage(position);
    if (latest === sent) this.waiting.delete(position);
    else this.keep({ position, spent_ms: latest.spent_ms, stamp: latest.stamp });
    return forgotten;
  }

  async keep(change) {
    const { key, url, page } = this;
    this.waiting.set(change.position, change);
    // A mere visit must not displace an answer that another tab has yet to send.
    const kept = await outbox.keep({ key: key + change.position, sitting: key, url, page, change }, (old) => change.edit || !old.change.edit);
    if (change.edit && !this.onDisk.get(change.edit)) {
      this.onDisk.set(change.edit, kept);
      this.onStored();
    }
    return kept;
  }

  // The first release kept its queue in localStorage, under the same keys.
  inLocalStorage() {
    const read = (name) => {
      const change = orNothing(() => JSON.parse(localStorage.getItem(name)));
      return name === this.key + change?.position ? [change] : [];
    };
    return (orNothing(() => Object.keys(localStorage)) || []).filter((name) => name.startsWith(this.key)).flatMap(read);
  }

  leaveLocalStorage(position) {
    orNothing(() => localStorage.removeItem(this.key + position));
  }
}
