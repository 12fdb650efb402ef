"""A candidate finds, starts and resumes a sitting."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, bindparam, update

from quizapp.errors import QuizError
from quizapp.exams.responses import Face, Response, faces_of
from quizapp.exams.sitting import Sitting
from quizapp.services.timed.heartbeat import confirmed_time
from quizapp.services.timed.paper_sittings import awaiting_marks
from quizapp.services.timed.queries import load_paper, load_sheet, load_sitting
from quizapp.services.timed.submit import settle_due
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sittings

_START = (
    update(sittings)
    .where(sittings.c.id == bindparam("sitting"))
    .values(started_at=bindparam("now"), deadline=bindparam("ends"), timetable=bindparam("sections"))
)


@dataclass(frozen=True, slots=True)
class Desk:
    """What lies in front of a candidate. There is no key in it."""

    faces: dict[int, Face]
    sheet: dict[int, Response]


def current_sitting(database: Database, sitting_id: int, learner_id: int, now: datetime) -> Sitting:
    """As the clock has it, whether or not the background job has got to it yet."""
    with database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id)
    test = sitting.test
    if sitting.is_overdue(now) or (sitting.finished_at and not test.released and test.has_closed(now)):
        settle_due(database, now, test.id)
        with database.read() as connection:
            sitting = load_sitting(connection, sitting_id, learner_id)
    return sitting


def has_unmarked_copy(database: Database, sitting: Sitting) -> bool:
    """Whether their teacher printed the test for them, and has still to enter it."""
    if sitting.test.is_mock:
        return False
    with database.read() as connection:
        return bool(awaiting_marks(connection, sittings.c.id == sitting.id))


def start_sitting(database: Database, sitting_id: int, learner_id: int, now: datetime) -> None:
    with database.write() as connection:
        begin(connection, sitting_id, learner_id, now)


def begin(connection: Connection, sitting_id: int, learner_id: int, now: datetime) -> None:
    """Starting again changes nothing: the first start fixed the deadline."""
    now = confirmed_time(connection, now, hold=True)
    sitting = load_sitting(connection, sitting_id, learner_id, lock=True)
    stage = sitting.stage(now)
    if stage == "early":
        raise QuizError("This test has not opened yet.")
    if stage == "missed" and sitting.test.archived:
        raise QuizError("Your teacher has archived this class, so its tests cannot be started.")
    if stage == "missed":
        raise QuizError(
            "You are no longer in this test's class." if sitting.set_aside else "This test has closed."
        )
    if stage == "ready":
        times = {"ends": sitting.deadline_from(now), "sections": sitting.timetable_from(now).to_stored()}
        connection.execute(_START, {"sitting": sitting_id, "now": now, **times})


def open_desk(database: Database, sitting: Sitting, now: datetime) -> Desk:
    """Questions are left out before the start, once time is up, and where the candidate may not go back.

    Of locked sections, only the open one is there.
    """
    with database.read() as connection:
        sheet = load_sheet(connection, sitting.id)
        if sitting.stage(now) != "writing" or not sitting.time_left(now):
            return Desk({}, sheet)
        paper = load_paper(connection, sitting.test.id, sitting.paper)
    shown = sitting.open_positions(now)
    if sitting.test.rules.no_going_back and sitting.position in shown:
        shown = range(sitting.position, shown.stop)
    faces = faces_of([paper[position] for position in sorted(paper)])
    return Desk({position: face for position, face in faces.items() if position in shown}, sheet)
