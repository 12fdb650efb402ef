// Paper marks that the server does not have yet. Each field is a record in the outbox until it is saved.
"use strict";

const SEND_AFTER_MS = 700;

// A record is { key, stamp, url, grid, pupil, field, text, asks, was }. `was` lists what this page has known the
// cell to hold, with its own earlier entries: the server changes the cell only if it holds one of those.
// An absence has `filled`, the cells known to be entered, so that it cannot hide marks from another tab.
// A record that is `held` is not sent. It is "draft" while being typed, "clash" if another tab changed the
// cell first, and "refused" with a `reason`.
class MarksQueue {
  constructor({ url, key }, { onSaved, onChange }) {
    Object.assign(this, { url, prefix: `${key}${outbox.owner}.`, onSaved, onChange });
    this.records = new Map();
    this.trouble = null;
    this.sending = false;
  }

  get all() {
    return [...this.records.values()];
  }

  find(pupil, field) {
    return this.records.get(`${this.prefix}${pupil}.${field}`);
  }

  // What a closed page left, for whichever of its students this page shows.
  async restore(isShown) {
    for (const record of (await outbox.read(this.prefix)) || []) {
      if (isShown(record.pupil) && !this.records.has(record.key)) this.records.set(record.key, { ...record, held: null, kept: true });
    }
    this.sendSoon(0);
  }

  put(pupil, field, text, { asks, saved, filled, held = null } = {}) {
    const earlier = this.find(pupil, field);
    const mayBeThere = earlier && earlier.held !== "draft" ? [[earlier.asks, earlier.text]] : [];
    const was = [...(earlier?.was ?? []), ...mayBeThere, ...(earlier?.held === "draft" ? [] : [[asks, saved]])];
    const key = `${this.prefix}${pupil}.${field}`;
    const record = { key, stamp: Math.random(), url: this.url, grid: location.pathname + location.search, pupil, field, text, asks, was, filled, held };
    this.records.set(key, record);
    outbox.keep(record).then((kept) => {
      record.kept = kept;
      this.onChange();
    });
    this.onChange(pupil);
    this.sendSoon(SEND_AFTER_MS);
  }

  // The cells are saved, but another tab had marked the student absent. This is not put in the outbox,
  // from which it would be sent unasked.
  askIfPresent(pupil) {
    const key = `${this.prefix}${pupil}.absent`;
    if (!this.records.has(key)) this.records.set(key, { key, pupil, field: "absent", text: "", held: "clash", kept: true });
  }

  drop(record) {
    if (this.records.get(record.key) === record) this.records.delete(record.key);
    outbox.forget(record.key, (old) => old.stamp === record.stamp);
  }

  // The wait gathers the cells of a row into one request.
  sendSoon(wait) {
    this.timer ??= setTimeout(() => {
      this.timer = null;
      this.sendAll();
    }, wait);
  }

  async sendAll() {
    if (this.sending) return;
    this.sending = true;
    for (let next; (next = this.all.find((record) => !record.held)); ) await this.sendRow(next.pupil);
    this.sending = false;
    this.onChange();
  }

  async sendRow(pupil) {
    let sent;
    const attempt = (how) => {
      sent = this.all.filter((record) => record.pupil === pupil && !record.held);
      return reachServer(this.url, rowOfMarks(pupil, sent), how);
    };
    const onFailure = (error) => {
      this.trouble = error;
      this.onChange();
    };
    try {
      const row = JSON.parse((await keepTrying(attempt, onFailure)).text);
      for (const record of sent) {
        if (row.refused.map(String).includes(record.field)) record.held = "clash";
        else this.drop(record);
      }
      if (row.refused.includes("present")) this.askIfPresent(pupil);
      this.onSaved(pupil, row);
    } catch (error) {
      for (const record of sent) Object.assign(record, { held: "refused", reason: error.message });
    }
    this.trouble = null;
    this.onChange(pupil);
  }
}
