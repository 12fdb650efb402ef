"""Submitting papers, and releasing results that were held back.

Answers are marked as they are saved, so submitting is one UPDATE however many candidates share a deadline.
"""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, FromClause, bindparam, exists, false, func, select, update

from quizapp.exams.deadline import GRACE
from quizapp.exams.sitting import TimedTest
from quizapp.services.timed.heartbeat import confirmed_time
from quizapp.services.timed.last_batch import has_live_class, is_held
from quizapp.services.timed.linked_tests import batches_of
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


def _someone_writing(tests: FromClause) -> ColumnElement[bool]:
    begun = sittings.c.test_id == tests.c.id, _UNFINISHED, sittings.c.deadline.is_not(None)
    return exists().where(*begun).correlate_except(sittings)


_BATCH = timed_tests.alias("batch")
_A_BATCH_IS_TO_FINISH = exists().where(
    _BATCH.c.joint_id == timed_tests.c.joint_id,
    ((_BATCH.c.closes_at > bindparam("now")) & has_live_class(_BATCH)) | _someone_writing(_BATCH),
)
# Closed, and the last candidate (who may have extra time) has finished, in every batch.
_RELEASABLE = (
    timed_tests.c.released_at.is_(None)
    & (timed_tests.c.closes_at <= bindparam("now"))
    & ~_someone_writing(timed_tests)
    & ~_A_BATCH_IS_TO_FINISH
)
_MAY_BE_HELD = timed_tests.c.on_hold | timed_tests.c.joint_id.is_not(None)
_DUE = (
    select(sittings.c.test_id, false())
    .where(_OVERDUE)
    .union(select(timed_tests.c.id, _MAY_BE_HELD).where(_RELEASABLE))
)
_IDS_IN_A_STATEMENT = 500


def submit(connection: Connection, test: TimedTest, sitting_ids: Sequence[int], at: datetime | None) -> None:
    """The caller holds the sittings' locks. With no time given, they end at their deadlines."""
    for start in range(0, len(sitting_ids), _IDS_IN_A_STATEMENT):
        ids = list(sitting_ids[start : start + _IDS_IN_A_STATEMENT])
        connection.execute(_SUBMIT, {"ids": ids, "voided": sorted(test.voided), "at": at})


def settle(connection: Connection, test_id: int, now: datetime) -> None:
    """Brings a test and its other batches up to date with the clock, inside a write. Twice is harmless."""
    test = load_test(connection, test_id, lock=True)
    now = confirmed_time(connection, now)
    batches = batches_of(connection, test)
    overdue = select(sittings.c.id).where(sittings.c.test_id.in_(batches), _OVERDUE).order_by(sittings.c.id)
    submit(connection, test, connection.scalars(overdue.with_for_update(), _times(now)).all(), None)
    due = select(timed_tests.c.id).where(timed_tests.c.id.in_(batches), _RELEASABLE).limit(1)
    if test.released or is_held(connection, test, now) or not connection.scalar(due, {"now": now}):
        return
    for batch in batches:
        lock_test(connection, batch)
    # Asked again under the lock: someone with extra time may be starting at this very moment.
    if connection.scalar(due, {"now": now}):
        together = update(timed_tests).where(timed_tests.c.id.in_(batches))
        connection.execute(together.values(released_at=now))
        if test.joint_id:
            # An archived batch may be brought back, and must then find its test closed.
            connection.execute(together.where(timed_tests.c.opens_at >= now).values(opens_at=None))
            connection.execute(together.where(timed_tests.c.closes_at > now).values(closes_at=now))


def settle_due(database: Database, now: datetime, test_id: int | None = None) -> None:
    """For every test, or one. It only reads unless something is due, so pages may call it freely."""
    with database.read() as connection:
        found = connection.execute(_DUE, _times(now)).all()
        if found and test_id is not None:
            batches = batches_of(connection, load_test(connection, test_id))
            found = [row for row in found if row.test_id in batches]
        due = [
            each
            for each, may_be_held in found
            if not (may_be_held and is_held(connection, load_test(connection, each), now))
        ]
    for each in due:
        with database.write() as connection:
            settle(connection, each, now)


def _times(now: datetime) -> dict[str, datetime]:
    return {"now": now, "grace_ago": now - GRACE}
