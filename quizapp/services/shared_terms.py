"""The terms of the model that every learner's answers move.

An answer only appends its update to a short queue, so answers never wait for one another. Readers fold the
queue into the stored terms in memory, so they are never behind. Whoever finds the queue long, and nobody else
already at it, stores the folded terms and takes those updates off the queue.
"""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pydantic_core import from_json
from sqlalchemy import Connection, Text, bindparam, cast, delete, func, insert, select

from quizapp.learning import SharedUpdate, fold
from quizapp.learning.model import Terms
from quizapp.store.json_text import write_json
from quizapp.store.prepared import Prepared
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import shared_model, shared_updates

LONGEST_QUEUE = 32
_STORING_LOCK = 0x7175697A_7465726D

# One statement, so that the version and the queue are of one moment on PostgreSQL too. One row, because
# SQLite's driver gives up the interpreter for each.
_LISTING = func.aggregate_strings(cast(shared_updates.c.id, Text) + " " + shared_updates.c.change, "\n")
SHARED_COLUMNS = (
    select(shared_model.c.version).scalar_subquery().label("shared_version"),
    select(_LISTING).scalar_subquery().label("shared_listing"),
)
_VERSION_AND_QUEUE = Prepared(select(*SHARED_COLUMNS))
_TERMS = select(shared_model.c.terms).where(shared_model.c.version == bindparam("version"))
_ENQUEUE = Prepared(insert(shared_updates))
_DEQUEUE = Prepared(delete(shared_updates).where(shared_updates.c.id == bindparam("folded")))


@dataclass(frozen=True, slots=True)
class Shared:
    version: str | None  # random, so it names the same stored terms in any database and after any rollback
    stored: Terms
    queue: list[tuple[int, str]]
    terms: Terms  # the stored ones with the queue folded in
    listing: str | None = None  # the queue as the database gave it


_NOTHING = Shared(None, {}, [], {})
_last_seen = _NOTHING
# What this process's last write should have left. It is believed only once the database says the same.
_expected = _NOTHING


def read_shared(connection: Connection, row: Any = None) -> Shared:
    """One query, or none given a row with SHARED_COLUMNS, unless another process has stored the terms."""
    global _last_seen
    seen, expected = _last_seen, _expected
    while True:
        row = row or _VERSION_AND_QUEUE.first(connection, {})
        version, listing, row = row.shared_version, row.shared_listing, None
        if version == expected.version and (version != seen.version or listing == expected.listing):
            seen = expected
        if version == seen.version:
            break
        stored = connection.scalar(_TERMS, {"version": version}) if version else {}
        # None means that they were stored again between our two queries.
        if stored is not None:
            stored = {key: (mean, variance) for key, (mean, variance) in stored.items()}
            seen = Shared(version, stored, [], stored)
            break

    if listing != seen.listing:
        lines = (line.partition(" ") for line in listing.split("\n")) if listing else ()
        queue = sorted((int(number), change) for number, _, change in lines)
        follows_on = queue[: len(seen.queue)] == seen.queue
        terms = dict(seen.terms if follows_on else seen.stored)
        for _, change in queue[len(seen.queue) if follows_on else 0 :]:
            terms.update(fold(terms, SharedUpdate.from_stored(from_json(change))))
        seen = Shared(version, seen.stored, queue, terms, listing)
    _last_seen = seen
    return seen


def share(connection: Connection, before: Shared, updates: Sequence[SharedUpdate], after: Terms) -> None:
    """`after` is `before` with the updates folded in."""
    global _expected
    if not updates:
        return
    changes = [write_json(update.to_stored()) for update in updates]
    _ENQUEUE.run(connection, *({"change": change} for change in changes))
    added = list(enumerate(changes, start=before.queue[-1][0] + 1 if before.queue else 1))
    listing = "\n".join([before.listing or "", *(f"{number} {change}" for number, change in added)]).lstrip()
    _expected = Shared(before.version, before.stored, before.queue + added, after, listing)
    if len(before.queue) + len(updates) >= LONGEST_QUEUE and _take_turn(connection):
        shared = read_shared(connection)
        if shared.queue:
            # By id and not by range: an update with a lower id may not have been committed yet.
            _DEQUEUE.run(connection, *({"folded": folded} for folded, _ in shared.queue))
            _store(connection, shared.terms)


def replace_shared(connection: Connection, terms: Terms) -> None:
    """The caller must have stopped new answers."""
    connection.execute(delete(shared_updates))
    _store(connection, terms)


def _take_turn(connection: Connection) -> bool:
    if connection.dialect.name == "sqlite":
        return True
    return bool(connection.scalar(select(func.pg_try_advisory_xact_lock(_STORING_LOCK))))


def _store(connection: Connection, terms: Terms) -> None:
    global _expected
    version = secrets.token_hex(8)
    upsert(connection, shared_model, {"id": 1, "version": version, "terms": terms})
    _expected = Shared(version, terms, [], terms)
