"""What a teacher can do after an outage, until the results are out. Each takes the caller's open write."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, func, select, update

from quizapp.errors import QuizError
from quizapp.exams.deadline import MILLISECOND
from quizapp.exams.responses import Edit, Response
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.timed.late_answers import load_late_answers
from quizapp.services.timed.outages import interrupted_in
from quizapp.services.timed.queries import find_sittings, load_sheet, load_test, lock_test, seats_of
from quizapp.services.timed.save_answers import marked_rows
from quizapp.services.timed.setup import add_up_again
from quizapp.services.timed.submit import settle
from quizapp.store.statements import upsert
from quizapp.store.tables.sittings import late_answers, sitting_answers, sittings, timed_tests

_TEACHER = "teacher"  # as the writer of an answer


@dataclass(frozen=True, slots=True)
class LateWork:
    """The answers of one paper that came too late. It says nothing of right or wrong."""

    answers: int
    last_received_at: datetime


def interrupted_papers(connection: Connection, test_id: int) -> list[Sitting]:
    return find_sittings(connection, seats_of(test_id), interrupted_in(test_id))


def late_work(connection: Connection, test_id: int) -> dict[int, LateWork]:
    """By learner. A question that was only seen is left out, but not one whose answer was cleared."""
    late, saved = late_answers.c, sitting_answers.c
    same_question = (saved.sitting_id == late.sitting_id) & (saved.position == late.position)
    rows = connection.execute(
        select(sittings.c.learner_id, func.count(), func.max(late.received_at))
        .select_from(sittings.join(late_answers).outerjoin(sitting_answers, same_question))
        .where(seats_of(test_id), late.option.is_not(None) | (late.typed != "") | saved.correct.is_not(None))
        .where(saved.answered_at.is_(None) | (saved.answered_at <= late.received_at))
        .group_by(sittings.c.learner_id)
    )
    return {learner_id: LateWork(answers, last) for learner_id, answers, last in rows}


def accept_late_answers(
    connection: Connection, test_id: int, learner_ids: Collection[int], received_by: datetime
) -> int:
    """Counts them as if they had come in time, and returns for how many papers.

    Those that came after `received_by` are left, since the teacher has not been shown them.
    """
    test = _unreleased(connection, test_id)
    chosen = sittings.c.learner_id.in_(late_work(connection, test_id).keys() & set(learner_ids))
    papers = find_sittings(connection, seats_of(test_id), chosen)
    return sum(_accept(connection, test, paper, received_by) for paper in papers)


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
                "timetable": paper.timetable_stretched(timedelta(minutes=minutes), now).to_stored(),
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


def _accept(connection: Connection, test: TimedTest, paper: Sitting, received_by: datetime) -> bool:
    sheet, rows = load_sheet(connection, paper.id), []
    for at, late in load_late_answers(connection, paper.id).items():
        if late.received_at <= received_by:
            saved = sheet.get(at, Response())
            sheet[at] = replace(saved, spent_ms=max(saved.spent_ms, late.spent_ms))
            edit = Edit(saved.revision, saved.revision + 1, _TEACHER, late.option, late.typed, saved.marked)
            rows += marked_rows(connection, paper, sheet, {at: edit}, late.received_at)
    upsert(connection, sitting_answers, rows)
    taken = late_answers.c.position.in_([row["position"] for row in rows])
    connection.execute(delete(late_answers).where(late_answers.c.sitting_id == paper.id, taken))
    add_up_again(connection, sittings.c.id == paper.id, test.voided)
    return bool(rows)


def _unreleased(connection: Connection, test_id: int) -> TimedTest:
    lock_test(connection, test_id)
    test = load_test(connection, test_id)
    if test.released:
        raise QuizError("The solutions are out, so you cannot add time or count late answers now.")
    return test
