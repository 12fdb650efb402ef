"""A test and its make-ups, which are for the pupils who missed it."""

from collections.abc import Sequence

from sqlalchemy import Connection, select

from quizapp.exams.sitting import TimedTest
from quizapp.store.tables.sittings import sittings, timed_tests


def original_of(test: TimedTest) -> int | None:
    """The test that a make-up stands in for, unless it is deleted. Any other test is its own original."""
    return test.original_id if test.is_make_up else test.id


def family_of(connection: Connection, test: TimedTest) -> Sequence[int]:
    """The original and its make-ups. A make-up whose original is deleted stands alone."""
    first = original_of(test) or test.id
    family = (timed_tests.c.id == first) | (timed_tests.c.original_id == first)
    return connection.scalars(select(timed_tests.c.id).where(family).order_by(timed_tests.c.id)).all()


def yet_to_sit(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> list[int]:
    """Those who have begun no paper of the family. With the original deleted, nobody can be shown to be."""
    if original_of(test) is None:
        return []
    begun = sittings.c.test_id.in_(family_of(connection, test)) & sittings.c.started_at.is_not(None)
    sat = set(connection.scalars(select(sittings.c.learner_id).where(begun)))
    return [learner_id for learner_id in learner_ids if learner_id not in sat]


def entitled(connection: Connection, test: TimedTest, learner_ids: Sequence[int]) -> Sequence[int]:
    """Which of these pupils of its class the test is for."""
    return yet_to_sit(connection, test, learner_ids) if test.is_make_up else learner_ids
