"""Submitting papers, and releasing results that were held back.

Answers are marked as they are saved, so submitting is one UPDATE however many candidates share a deadline.
"""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, bindparam, exists, false, func, select, update

from quizapp.exams.deadline import GRACE
from quizapp.exams.sitting import TimedTest
from quizapp.services.timed.heartbeat import confirmed_time
from quizapp.services.timed.outages import held_until
from quizapp.services.timed.queries import load_test, lock_test
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sitting_answers, sittings, timed_tests

POINTS_OF_A_SITTING = select(func.coalesce(func.sum(sitting_answers.c.points), 0)).where(
    sitting_answers.c.sitting_id == sittings.c.id
)
_COUNTED = sitting_answers.c.position.not_in(bindparam("voided", expanding=True))
_SUBMIT = (
    update(sittings)
    .where(sittings.c.id.in_(bindparam("ids", expanding=True)), sittings.c.finished_at.is_(None))
    .values(
        finished_at=func.coalesce(bindparam("at", type_=sittings.c.deadline.type), sittings.c.deadline),
        points=POINTS_OF_A_SITTING.where(_COUNTED).scalar_subquery(),
    )
)
# An unfinished sitting is never recorded; saying so lets the query use the index.
_UNFINISHED = sittings.c.recorded_at.is_(None) & sittings.c.finished_at.is_(None)
_OVERDUE = _UNFINISHED & (sittings.c.deadline < bindparam("grace_ago"))
_SOMEONE_WRITING = exists().where(
    sittings.c.test_id == timed_tests.c.id, _UNFINISHED, sittings.c.deadline.is_not(None)
)
# Closed, and the last candidate (who may have extra time) has finished.
_RELEASABLE = (
    timed_tests.c.released_at.is_(None) & (timed_tests.c.closes_at <= bindparam("now")) & ~_SOMEONE_WRITING
)
_DUE = (
    select(sittings.c.test_id, false())
    .where(_OVERDUE)
    .union(select(timed_tests.c.id, timed_tests.c.on_hold).where(_RELEASABLE))
)
_IDS_IN_A_STATEMENT = 500


def submit(connection: Connection, test: TimedTest, sitting_ids: Sequence[int], at: datetime | None) -> None:
    """The caller holds the sittings' locks. With no time given, they end at their deadlines."""
    for start in range(0, len(sitting_ids), _IDS_IN_A_STATEMENT):
        ids = list(sitting_ids[start : start + _IDS_IN_A_STATEMENT])
        connection.execute(_SUBMIT, {"ids": ids, "voided": sorted(test.voided), "at": at})


def settle(connection: Connection, test_id: int, now: datetime) -> None:
    """Brings one test up to date with the clock, inside a write. Doing it twice is harmless."""
    test = load_test(connection, test_id, lock=True)
    now = confirmed_time(connection, now)
    overdue = select(sittings.c.id).where(sittings.c.test_id == test_id, _OVERDUE).order_by(sittings.c.id)
    submit(connection, test, connection.scalars(overdue.with_for_update(), _times(now)).all(), None)
    due = (timed_tests.c.id == test_id) & _RELEASABLE
    if test.released or held_until(connection, test, now):
        return
    if connection.scalar(select(timed_tests.c.id).where(due), {"now": now}):
        # Asked again under the lock: someone with extra time may be starting at this very moment.
        lock_test(connection, test_id)
        connection.execute(update(timed_tests).where(due).values(released_at=now), {"now": now})


def settle_due(database: Database, now: datetime, test_id: int | None = None) -> None:
    """For every test, or one. It only reads unless something is due, so pages may call it freely."""
    with database.read() as connection:
        due = [
            each
            for each, on_hold in connection.execute(_DUE, _times(now)).all()
            if test_id in (None, each)
            if not (on_hold and held_until(connection, load_test(connection, each), now))
        ]
    for each in due:
        with database.write() as connection:
            settle(connection, each, now)


def _times(now: datetime) -> dict[str, datetime]:
    return {"now": now, "grace_ago": now - GRACE}
