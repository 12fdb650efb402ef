"""Keeping a sitting in step with the row that a teacher entered for it from a written paper.

The row is the truth, and the sitting's answers are written afresh from it, so nothing can count twice. Each
function takes the caller's open write, in which the test is locked and then the learner.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, delete, exists, insert, select, update

from quizapp.errors import QuizError
from quizapp.exams.paper_cells import MARK_PARTS, MarkedRow, PaperCell, mark_row
from quizapp.exams.scoring import Marking
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.write import withdraw
from quizapp.services.timed.linked_tests import family_of
from quizapp.services.timed.log_answers import CLASS_SOURCE
from quizapp.services.timed.queries import find_sittings, load_paper, load_sitting, load_test, lock_test
from quizapp.store.statements import upsert
from quizapp.store.tables.paper_marks import paper_rows, printed_copies
from quizapp.store.tables.sittings import sitting_answers, sittings, timed_tests

_NOT_BEGUN = dict.fromkeys(("started_at", "finished_at", "points", "recorded_at"))
_UNTIMED = {"marked": False, "problem": "", "revision": 0, "writer": "teacher", "spent_ms": 0}


@dataclass(frozen=True, slots=True)
class PaperRow:
    """An absent pupil's cells are kept, so that a slip of the finger can be undone."""

    paper: int
    absent: bool = False
    cells: Mapping[int, PaperCell] = field(default_factory=dict)

    @property
    def was_sat(self) -> bool:
        return bool(self.cells) and not self.absent


def load_rows(connection: Connection, which: ColumnElement[bool]) -> dict[int, PaperRow]:
    """By sitting, for those sittings that have one."""
    return {
        row.sitting_id: PaperRow(
            row.paper, row.absent, {int(at): PaperCell.from_stored(cell) for at, cell in row.cells.items()}
        )
        for row in connection.execute(select(paper_rows).join(sittings).where(which))
    }


def awaiting_marks(connection: Connection, which: ColumnElement[bool]) -> set[int]:
    """Those of these seats with a worksheet or a printed copy, no marks, and no sign of an absence."""
    return set(connection.scalars(_seats_awaiting_marks().where(which)))


@cache  # Building it costs more than running it, and every candidate's first pages need it.
def _seats_awaiting_marks() -> Select[int]:
    later, make_up = sittings.alias(), timed_tests.alias()
    printed = exists().where(
        printed_copies.c.test_id == sittings.c.test_id, printed_copies.c.learner_id == sittings.c.learner_id
    )
    made_up = exists().where(
        make_up.c.original_id == sittings.c.test_id,
        later.c.test_id == make_up.c.id,
        later.c.learner_id == sittings.c.learner_id,
        later.c.started_at.is_not(None),
    )
    on_paper = timed_tests.c.paper_only | (printed & ~made_up)
    empty = on_paper & sittings.c.started_at.is_(None) & paper_rows.c.absent.is_not(True)
    seats = select(sittings.c.id).select_from(sittings.join(timed_tests).outerjoin(paper_rows))
    return seats.where(empty)


def keep_row(connection: Connection, seat: Sitting, row: PaperRow, now: datetime) -> None:
    """A seat that was begun online stays as it is, and the row is only kept beside it."""
    cells = {str(at): cell.to_stored() for at, cell in sorted(row.cells.items())}
    stored = {"paper": row.paper, "absent": row.absent, "cells": cells}
    upsert(connection, paper_rows, {"sitting_id": seat.id, **stored})
    if seat.began_online:
        return
    if row.was_sat:
        _write_answers(connection, seat, row, seat.finished_at or now)
    else:
        _empty(connection, seat, row.paper)
        count_the_online_sitting(connection, seat)


def mark_rows_again(connection: Connection, test_id: int, paper: int) -> None:
    """After a key of that set has changed."""
    written = (sittings.c.test_id == test_id) & (sittings.c.paper == paper) & sittings.c.on_paper
    for sitting_id, row in load_rows(connection, written).items():
        [seat] = find_sittings(connection, sittings.c.id == sitting_id)
        assert seat.finished_at
        _write_answers(connection, seat, row, seat.finished_at)


def withdraw_papers(connection: Connection, test: TimedTest) -> None:
    """Takes all its written papers out of the log. It locks their learners itself."""
    seats = find_sittings(connection, sittings.c.test_id == test.id, sittings.c.on_paper.is_(True))
    for learner_id in sorted({seat.learner_id for seat in seats}):
        lock_learner(connection, learner_id)
    withdraw(
        connection, CLASS_SOURCE, [(seat.id, at + 1) for seat in seats for at in range(test.rules.questions)]
    )


def count_the_paper(connection: Connection, seat: Sitting, now: datetime) -> None:
    """In place of the sitting that was taken online, which is kept outside the marks and the log."""
    if not seat.began_online:
        return
    if seat.finished_at is None:
        raise QuizError("This student is still writing online. Choose once their time is over.")
    row = load_rows(connection, sittings.c.id == seat.id).get(seat.id)
    if row is None or not row.was_sat:
        raise QuizError("Enter this student’s paper first.")
    _withdraw_all(connection, seat)
    aside = {"set_aside": True, "replaced": True, "recorded_at": None}
    connection.execute(update(sittings).filter_by(id=seat.id).values(aside))
    new = insert(sittings).values(
        test_id=seat.test.id, learner_id=seat.learner_id, paper=row.paper, position=1, extra_minutes=0
    )
    made = connection.execute(new.returning(sittings.c.id)).scalar_one()
    connection.execute(update(paper_rows).filter_by(sitting_id=seat.id).values(sitting_id=made))
    _write_answers(connection, load_sitting(connection, made, seat.learner_id), row, now)


def count_the_online_sitting(connection: Connection, seat: Sitting) -> None:
    """Undoes `count_the_paper`. The row stays."""
    theirs = (sittings.c.test_id == seat.test.id) & (sittings.c.learner_id == seat.learner_id)
    online = connection.scalar(select(sittings.c.id).where(theirs, sittings.c.replaced).limit(1))
    if online is None or seat.began_online:
        return
    _withdraw_all(connection, seat)
    connection.execute(update(paper_rows).filter_by(sitting_id=seat.id).values(sitting_id=online))
    connection.execute(delete(sittings).filter_by(id=seat.id))
    back = {"set_aside": False, "replaced": False, "recorded_at": None}
    connection.execute(update(sittings).filter_by(id=online).values(back))


def _write_answers(connection: Connection, seat: Sitting, row: PaperRow, entered_at: datetime) -> None:
    """The background job then brings the attempt log into line."""
    test = seat.test
    marked = mark_row(load_paper(connection, test.id, row.paper), test.rules, row.cells)
    if any(test.rules.points_per_mark % each.marks.denominator for each in marked.markings.values()):
        test = _with_finer_points(connection, test)
    answers = [
        {"sitting_id": seat.id, "answered_at": entered_at, **_answer(test, row, marked, at)}
        for at in sorted((marked.markings.keys() - marked.problems.keys()) | marked.left_out)
    ]
    connection.execute(delete(sitting_answers).filter_by(sitting_id=seat.id))
    if answers:
        connection.execute(insert(sitting_answers), answers)
    points = sum(each["points"] for each in answers if each["position"] not in test.voided)
    sat = {"on_paper": True, "started_at": entered_at, "finished_at": entered_at, "recorded_at": None}
    connection.execute(update(sittings).filter_by(id=seat.id).values(paper=row.paper, points=points, **sat))


def _answer(test: TimedTest, row: PaperRow, marked: MarkedRow, position: int) -> dict[str, Any]:
    marking = marked.markings.get(position, Marking())
    cell = None if marking.correct is None else row.cells[position]
    return _UNTIMED | {
        "position": position,
        "option": cell.option if cell else None,
        "typed": cell.text if cell else "",
        "correct": marking.correct,
        "mistake": marking.mistake,
        "points": int(marked.marks_at(position) * test.rules.points_per_mark),
        "left_out": position in marked.left_out,
    }


def _empty(connection: Connection, seat: Sitting, paper: int) -> None:
    _withdraw_all(connection, seat)
    connection.execute(delete(sitting_answers).filter_by(sitting_id=seat.id))
    connection.execute(
        update(sittings).filter_by(id=seat.id).values(paper=paper, on_paper=False, **_NOT_BEGUN)
    )


def _withdraw_all(connection: Connection, seat: Sitting) -> None:
    withdraw(connection, CLASS_SOURCE, [(seat.id, at + 1) for at in range(seat.test.rules.questions)])


def _with_finer_points(connection: Connection, test: TimedTest) -> TimedTest:
    """Scores are whole points, so a first half mark makes them smaller in all tests that share a list."""
    for member in family_of(connection, test):
        _divide_points(connection, member)
    return load_test(connection, test.id)


def _divide_points(connection: Connection, test_id: int) -> None:
    lock_test(connection, test_id)
    test = load_test(connection, test_id)
    rules = replace(test.rules, mark_parts=MARK_PARTS)
    times = rules.points_per_mark // test.rules.points_per_mark
    connection.execute(update(timed_tests).filter_by(id=test_id).values(rules=rules.to_stored()))
    connection.execute(update(sittings).filter_by(test_id=test_id).values(points=sittings.c.points * times))
    theirs = sitting_answers.c.sitting_id.in_(select(sittings.c.id).filter_by(test_id=test_id))
    connection.execute(update(sitting_answers).where(theirs).values(points=sitting_answers.c.points * times))
