"""What else must happen when a class changes. Each runs inside the write that makes the change."""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, select, update

from quizapp.services.classes.seating import pass_on_seats, seat
from quizapp.services.timed.queries import lock_test
from quizapp.services.timed.setup import delete_test, withdraw
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sittings, timed_tests


def after_joining(connection: Connection, class_id: int, learner_ids: Sequence[int], now: datetime) -> None:
    """By the code, from a class list, or put back by the teacher."""
    for test_id in _tests_to_come(connection, class_id, now):
        seat(connection, test_id, learner_ids, now)


def after_leaving(connection: Connection, class_id: int, learner_id: int, now: datetime) -> None:
    """Removed by the teacher, or gone by their own choice. A paper that they have begun stays theirs."""
    for test_id in _tests_to_come(connection, class_id, now):
        pass_on_seats(connection, test_id, [learner_id])
        withdraw(connection, test_id, [learner_id])


def after_archiving(connection: Connection, class_id: int, now: datetime) -> None:
    for test_id in _tests_to_come(connection, class_id, now):
        pass_on_seats(connection, test_id)


def before_deleting(connection: Connection, class_id: int) -> None:
    """The class's rows are about to go. What its pupils answered stays theirs.

    The papers of those who were moved out stay on their pages in the class that they have come to.
    """
    tests = select(class_tests.c.test_id).where(class_tests.c.class_id == class_id)
    for test_id in connection.scalars(tests.order_by(class_tests.c.test_id)).all():
        lock_test(connection, test_id)
        pass_on_seats(connection, test_id)
        withdraw(connection, test_id)
        if connection.scalar(select(sittings.c.id).where(sittings.c.test_id == test_id).limit(1)) is None:
            delete_test(connection, test_id)
    moved_to = select(memberships.c.moved_to).filter_by(class_id=class_id, learner_id=sittings.c.learner_id)
    its_papers = update(sittings).where(sittings.c.test_id.in_(tests))
    connection.execute(its_papers.values(carried_to=moved_to.scalar_subquery()))


def _tests_to_come(connection: Connection, class_id: int, now: datetime) -> Sequence[int]:
    tests = select(timed_tests.c.id).join(class_tests).where(class_tests.c.class_id == class_id)
    return connection.scalars(tests.where(timed_tests.c.closes_at > now).order_by(timed_tests.c.id)).all()
