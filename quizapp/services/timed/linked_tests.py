"""Tests that belong together.

A joint test is one test for several classes. Each class has a batch of it: a test with its own window and
its own copy of the same papers. A make-up is for the pupils who missed one class's test.
"""

from collections.abc import Sequence

from sqlalchemy import ColumnElement, Connection, select

from quizapp.exams.sitting import TimedTest
from quizapp.services.timed.queries import load_test
from quizapp.store.tables.sittings import sittings, timed_tests


def original_of(test: TimedTest) -> int | None:
    """The test that a make-up stands in for, unless it is deleted. Any other test is its own original."""
    return test.original_id if test.is_make_up else test.id


def batches_of(connection: Connection, test: TimedTest) -> Sequence[int]:
    """The tests that have this one's very papers, itself among them."""
    if test.joint_id is None:
        return [test.id]
    return _ids(connection, timed_tests.c.joint_id == test.joint_id)


def family_of(connection: Connection, test: TimedTest) -> Sequence[int]:
    """Every batch of the original, and their make-ups. A make-up whose original is deleted stands alone."""
    first = load_test(connection, test.original_id) if test.original_id else test
    originals = batches_of(connection, first)
    return _ids(connection, timed_tests.c.id.in_(originals) | timed_tests.c.original_id.in_(originals))


def yet_to_sit(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> list[int]:
    """Those who have begun no paper of the family, and have none waiting in another class's make-up.

    With the original deleted, nobody can be shown to be.
    """
    if (original := original_of(test)) is None:
        return []
    waiting = (timed_tests.c.original_id != original) & timed_tests.c.released_at.is_(None)
    taken = sittings.c.started_at.is_not(None) | (waiting & ~sittings.c.set_aside)
    return _without(connection, learner_ids, sittings.c.test_id.in_(family_of(connection, test)) & taken)


def entitled(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> Sequence[int]:
    """Which of these pupils of its class the test is for. Nobody has a seat in two batches."""
    if test.is_make_up:
        return yet_to_sit(connection, test, learner_ids)
    if test.joint_id is None:
        return learner_ids
    elsewhere = (timed_tests.c.joint_id == test.joint_id) & (timed_tests.c.id != test.id)
    return _without(connection, learner_ids, elsewhere & ~sittings.c.set_aside)


def _ids(connection: Connection, which: ColumnElement[bool]) -> Sequence[int]:
    return connection.scalars(select(timed_tests.c.id).where(which).order_by(timed_tests.c.id)).all()


def _without(connection: Connection, learner_ids: Sequence[int], seats: ColumnElement[bool]) -> list[int]:
    seated = set(connection.scalars(select(sittings.c.learner_id).join(timed_tests).where(seats)))
    return [learner_id for learner_id in learner_ids if learner_id not in seated]
