"""What a teacher is shown of a class test that the server or the network interrupted."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection

from quizapp.services.assignments.marks import MarkList, MarkRow
from quizapp.services.classes.records import Pupil
from quizapp.services.timed.amends import LateWork, interrupted_papers, late_work
from quizapp.services.timed.outages import Outage, held_until, outages_of


@dataclass(frozen=True, slots=True)
class Interruptions:
    outages: list[Outage]
    held_until: datetime | None
    writing: list[Pupil]  # of those who were interrupted
    ran_out: list[Pupil]
    not_started: list[Pupil]
    anyone_writing: bool
    late: list[tuple[MarkRow, LateWork]]


def interruptions(connection: Connection, marks: MarkList, now: datetime) -> Interruptions:
    stopped = {each.learner_id for each in interrupted_papers(connection, marks.test.id)}
    theirs = [entry for entry in marks.entries if entry.pupil.id in stopped]
    late = late_work(connection, marks.test.id)
    return Interruptions(
        outages_of(connection, marks.test.id),
        held_until(connection, marks.test, now),
        [entry.pupil for entry in theirs if entry.status == "Writing"],
        [entry.pupil for entry in theirs if entry.status != "Writing"],
        [
            entry.pupil
            for entry in marks.entries
            if entry.candidate and not entry.candidate.sitting.started_at
        ],
        any(entry.status == "Writing" for entry in marks.entries),
        [(entry, late[entry.pupil.id]) for entry in marks.entries if entry.pupil.id in late],
    )
