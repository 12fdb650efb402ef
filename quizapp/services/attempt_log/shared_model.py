"""The terms of the model that every learner's answers move.

An answer only appends its update to a short queue, so answers never wait for one another. Readers fold the
queue into the stored terms in memory, so they are never behind. Whoever finds the queue long, and nobody else
already at it, stores the folded terms and takes those updates off the queue.
"""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass

from pydantic_core import from_json, to_json
from sqlalchemy import Connection, bindparam, delete, func, insert, select, true

from quizapp.learning import SharedUpdate, fold
from quizapp.learning.correction import SharedCorrection
from quizapp.learning.model import Term, Terms
from quizapp.store.statements import upsert
from quizapp.store.tables.attempts import shared_model, shared_updates

LONGEST_QUEUE = 32
_STORING_LOCK = 0x7175697A_7465726D

_VERSION = select(
    func.max(shared_model.c.version).label("version")
).subquery()  # One row, even with no terms.
# One statement, so that the version and the queue are of one moment on PostgreSQL too.
_VERSION_AND_QUEUE = (
    select(_VERSION.c.version, shared_updates.c.id, shared_updates.c.change)
    .select_from(_VERSION.outerjoin(shared_updates, true()))
    .order_by(shared_updates.c.id)
)
_TERMS = select(shared_model.c.terms).where(shared_model.c.version == bindparam("version"))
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
    """Starts from what this process last read, and folds in only what has been queued since."""
    global _last_seen
    seen: Shared | None = None
    while seen is None:
        rows = connection.execute(_VERSION_AND_QUEUE).all()
        seen = _at_version(connection, rows[0].version)
    queue = [(row.id, row.change) for row in rows if row.id is not None]
    follows_on = queue[: len(seen.queue)] == seen.queue
    terms = dict(seen.terms if follows_on else seen.stored)
    for _, change in queue[len(seen.queue) if follows_on else 0 :]:
        terms.update(_folded(terms, change))
    _last_seen = shared = Shared(seen.version, seen.stored, queue, terms)
    return shared


def share(connection: Connection, before: Shared, updates: Sequence[SharedUpdate]) -> None:
    """`before` is what the answers met."""
    if updates:
        _enqueue(connection, before, [update.to_stored() for update in updates])


def correct_shared(connection: Connection, correction: SharedCorrection) -> None:
    if correction.shifts:
        _enqueue(connection, read_shared(connection), [correction.shifts])


def _folded(terms: Terms, change: str) -> dict[str, Term]:
    """An answer's update is stored as a list, and a correction as an object."""
    stored = from_json(change)
    if isinstance(stored, dict):
        return SharedCorrection(stored).applied_to(terms)
    return fold(terms, SharedUpdate.from_stored(stored))


def _enqueue(connection: Connection, before: Shared, changes: Sequence[object]) -> None:
    connection.execute(insert(shared_updates), [{"change": to_json(each).decode()} for each in changes])
    if len(before.queue) + len(changes) >= LONGEST_QUEUE and _take_turn(connection):
        shared = read_shared(connection)
        if shared.queue:
            # By id and not by range: an update with a lower id may not have been committed yet.
            connection.execute(_DEQUEUE, [{"folded": number} for number, _ in shared.queue])
            _store(connection, shared.terms)


def replace_shared(connection: Connection, terms: Terms) -> None:
    """The caller must have stopped new answers."""
    connection.execute(delete(shared_updates))
    _store(connection, terms)


def _at_version(connection: Connection, version: str | None) -> Shared | None:
    """None if the terms have been stored again since that version was read."""
    if (seen := _last_seen).version == version:
        return seen
    stored = connection.scalar(_TERMS, {"version": version}) if version else {}
    if stored is None:
        return None
    terms = {key: (mean, variance) for key, (mean, variance) in stored.items()}
    return Shared(version, terms, [], terms)


def _take_turn(connection: Connection) -> bool:
    if connection.dialect.name == "sqlite":
        return True
    return bool(connection.scalar(select(func.pg_try_advisory_xact_lock(_STORING_LOCK))))


def _store(connection: Connection, terms: Terms) -> None:
    upsert(connection, shared_model, {"id": 1, "version": secrets.token_hex(8), "terms": terms})
