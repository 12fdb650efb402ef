"""What a teacher can do after an outage, while results wait. Each takes the caller's open write."""

from datetime import datetime, timedelta

from sqlalchemy import Connection, update

from quizapp.errors import QuizError
from quizapp.exams.deadline import MILLISECOND
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.timed.outages import interrupted_in
from quizapp.services.timed.queries import find_sittings, load_test, lock_test, seats_of
from quizapp.services.timed.submit import settle
from quizapp.store.tables.sittings import sittings, timed_tests


def interrupted_papers(connection: Connection, test_id: int) -> list[Sitting]:
    return find_sittings(connection, seats_of(test_id), interrupted_in(test_id))


def add_time(connection: Connection, test_id: int, minutes: int, added_before: int, now: datetime) -> None:
    """To every interrupted paper; one whose time had run out opens again.

    `added_before` is the total that the teacher was shown, so that a double click adds the time once.
    """
    test = _unreleased(connection, test_id)
    if test.minutes_added != added_before:
        raise QuizError("Time has already been added since this page was opened. No more was added.")
    papers = interrupted_papers(connection, test_id)
    if not papers:
        raise QuizError("Everyone who was stopped has now submitted, so there is nobody to give time to.")
    for paper in papers:
        assert paper.deadline
        waited_ms = max(0, (now - paper.deadline) // MILLISECOND)
        connection.execute(
            update(sittings).where(sittings.c.id == paper.id),
            {
                "deadline": paper.deadline + waited_ms * MILLISECOND + timedelta(minutes=minutes),
                "shift_ms": paper.shift // MILLISECOND + waited_ms,
                "extra_minutes": paper.extra_minutes + minutes,
                "finished_at": None,
                "points": None,
            },
        )
    this_test = update(timed_tests).where(timed_tests.c.id == test_id)
    connection.execute(this_test.values(minutes_added=added_before + minutes, on_hold=True))


def end_hold(connection: Connection, test_id: int, now: datetime) -> TimedTest:
    """Results then come out as they would have with no outage: once it has closed and nobody is writing."""
    connection.execute(update(timed_tests).where(timed_tests.c.id == test_id).values(on_hold=False))
    settle(connection, test_id, now)
    return load_test(connection, test_id)


def _unreleased(connection: Connection, test_id: int) -> TimedTest:
    lock_test(connection, test_id)
    test = load_test(connection, test_id)
    if test.released:
        raise QuizError("The solutions are out, so no paper can change now.")
    return test
