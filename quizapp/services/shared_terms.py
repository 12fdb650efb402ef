"""The terms of the model that every learner's answers move.

An answer only appends its update to a short queue, so answers never wait for one another. Readers fold the
queue into the stored terms in memory, so they are never behind. Whoever finds the queue long, and nobody else
already at it, stores the folded terms and takes those updates off the queue.
"""

import json
import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Connection, bindparam, delete, func, insert, literal_column, select, union_all

from quizapp.learning import SharedUpdate, fold
from quizapp.learning.model import Terms
from quizapp.store.prepared import Prepared
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import shared_model, shared_updates

LONGEST_QUEUE = 32
_STORING_LOCK = 0x7175697A_7465726D

# One statement, so that the version and the queue are of one moment on PostgreSQL too.
_VERSION_AND_QUEUE = Prepared(
    union_all(
        select(literal_column("0").label("id"), shared_model.c.version),
        select(shared_updates.c.id, shared_updates.c.change),
    ).order_by("id")
)
_TERMS = select(shared_model.c.terms).where(shared_model.c.version == bindparam("version"))
_ENQUEUE = Prepared(insert(shared_updates))
_DEQUEUE = delete(shared_updates).where(shared_updates.c.id == bindparam("folded"))


@dataclass(frozen=True, slots=True)
class Shared:
    version: str | None  # random, so it names the same stored terms in any database and after any rollback
    stored: Terms
    queue: list[tuple[int, str]]
    terms: Terms  # the stored ones with the queue folded in


_NOTHING = Shared(None, {}, [], {})
_last_seen = _NOTHING


def read_shared(connection: Connection) -> Shared:
    """One query, unless another process has stored the terms since this one last looked."""
    global _last_seen
    seen = _last_seen
    while True:
        queue: list[tuple[int, str]] = [(row[0], row[1]) for row in _VERSION_AND_QUEUE.rows(connection, {})]
        version = queue.pop(0)[1] if queue and queue[0][0] == 0 else None
        if version == seen.version:
            break
        stored = connection.scalar(_TERMS, {"version": version}) if version else {}
        # None means that they were stored again between our two queries.
        if stored is not None:
            stored = {key: (mean, variance) for key, (mean, variance) in stored.items()}
            seen = Shared(version, stored, [], stored)
            break

    if queue != seen.queue:
        follows_on = queue[: len(seen.queue)] == seen.queue
        terms = dict(seen.terms if follows_on else seen.stored)
        for _, change in queue[len(seen.queue) if follows_on else 0 :]:
            terms.update(fold(terms, SharedUpdate.from_stored(json.loads(change))))
        seen = Shared(version, seen.stored, queue, terms)
    _last_seen = seen
    return seen


def share(connection: Connection, before: Shared, updates: Sequence[SharedUpdate]) -> None:
    if not updates:
        return
    _ENQUEUE.run(connection, *({"change": json.dumps(update.to_stored())} for update in updates))
    if len(before.queue) + len(updates) >= LONGEST_QUEUE and _take_turn(connection):
        shared = read_shared(connection)
        if shared.queue:
            # By id and not by range: an update with a lower id may not have been committed yet.
            connection.execute(_DEQUEUE, [{"folded": folded} for folded, _ in shared.queue])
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
    global _last_seen
    version = secrets.token_hex(8)
    upsert(connection, shared_model, {"id": 1, "version": version, "terms": terms})
    _last_seen = Shared(version, terms, [], terms)
