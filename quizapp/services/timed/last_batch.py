"""The solutions of a joint test wait for its last batch. These say what they are waiting for."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, FromClause, exists, select

from quizapp.exams.sitting import TimedTest
from quizapp.services.timed.linked_tests import batches_of
from quizapp.services.timed.outages import held_until
from quizapp.services.timed.queries import load_test
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes
from quizapp.store.tables.sittings import timed_tests


@dataclass(frozen=True, slots=True)
class SolutionsWait:
    last_close: datetime | None  # None once no batch is still to close
    held: bool  # by an outage in some batch


def has_live_class(tests: FromClause) -> ColumnElement[bool]:
    """Nobody can start the test of an archived or a deleted class, so its window holds no other back."""
    its_class = (class_tests.c.test_id == tests.c.id) & (classes.c.id == class_tests.c.class_id)
    return exists().where(its_class, classes.c.archived_at.is_(None)).correlate_except(class_tests, classes)


def is_held(connection: Connection, test: TimedTest, now: datetime) -> bool:
    """Whether an outage keeps its results back: its own, or that of another batch."""
    batches = (
        test if each == test.id else load_test(connection, each) for each in batches_of(connection, test)
    )
    return any(held_until(connection, batch, now) for batch in batches)


def solutions_wait(connection: Connection, test: TimedTest, now: datetime) -> SolutionsWait | None:
    """None where no other batch has a say. It is read afresh, since any batch's window may be moved."""
    if test.joint_id is None or test.released:
        return None
    batches = connection.execute(
        select(
            timed_tests.c.closes_at, timed_tests.c.on_hold, has_live_class(timed_tests).label("live")
        ).where(timed_tests.c.joint_id == test.joint_id)
    ).all()
    if len(batches) < 2:
        return None
    last = max([min(each.closes_at for each in batches), *(each.closes_at for each in batches if each.live)])
    held = any(each.on_hold for each in batches) and is_held(connection, test, now)
    return SolutionsWait(last if last > now else None, held)
