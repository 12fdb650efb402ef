"""Tests, papers, sittings and answer sheets, read from the store inside the caller's transaction."""

import json
from collections.abc import Sequence
from dataclasses import fields
from functools import lru_cache
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Text, bindparam, cast, select

from quizapp.exams.deadline import MILLISECOND
from quizapp.exams.responses import Response
from quizapp.exams.rules import Rules
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.exams.timetable import Timetable
from quizapp.questions.question import Question
from quizapp.services.common.errors import NotFound
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes
from quizapp.store.tables.paper_marks import printed_copies
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings, timed_tests
from quizapp.store.tables.weekly import weekly_papers

_TEST_COLUMNS: list[ColumnElement[Any]] = [
    column for column in timed_tests.c if column.name not in ("id", "rules")
]
_ARCHIVED_AT = (
    select(classes.c.archived_at)
    .join_from(class_tests, classes)
    .where(class_tests.c.test_id == timed_tests.c.id)
    .correlate(timed_tests)
)
_TEST_COLUMNS += [cast(timed_tests.c.rules, Text).label("rules"), _ARCHIVED_AT.label("archived_at")]
_WEEK = select(weekly_papers.c.week).where(weekly_papers.c.test_id == timed_tests.c.id).correlate(timed_tests)
_TEST_COLUMNS.append(_WEEK.label("week"))
_SITTINGS = select(sittings, *_TEST_COLUMNS).join_from(sittings, timed_tests)
_OWN = _SITTINGS.where(sittings.c.id == bindparam("id"), sittings.c.learner_id == bindparam("learner"))
_LOCK = select(sittings.c.id).where(sittings.c.id == bindparam("id")).with_for_update()
_JOINT = select(timed_tests.c.joint_id).where(timed_tests.c.id == bindparam("id")).correlate(None)
_LOCK_BATCHES = (
    select(timed_tests.c.id)
    .where(timed_tests.c.joint_id == _JOINT.scalar_subquery())
    .order_by(timed_tests.c.id)
    .with_for_update(key_share=True)
)
_QUESTIONS = (
    select(paper_questions.c.position, cast(paper_questions.c.question, Text).label("question"))
    .where(paper_questions.c.test_id == bindparam("test"), paper_questions.c.paper == bindparam("paper"))
    .order_by(paper_questions.c.position)
)
_PAPER = _QUESTIONS
_QUESTION = _QUESTIONS.where(paper_questions.c.position == bindparam("position"))
_SHEET = select(
    sitting_answers.c.position, *(sitting_answers.c[field.name] for field in fields(Response))
).where(sitting_answers.c.sitting_id == bindparam("id"))
_PART_OF_A_SHEET = _SHEET.where(sitting_answers.c.position.in_(bindparam("positions", expanding=True)))


def seats_of(test_id: int) -> ColumnElement[bool]:
    """A condition on `sittings`: those of this test that count, of which a learner has one at most."""
    return (sittings.c.test_id == test_id) & ~sittings.c.set_aside


def load_test(connection: Connection, test_id: int, lock: bool = False) -> TimedTest:
    if lock and connection.dialect.name != "sqlite":
        # Batches are released and seated together, so all are locked, and always in the same order.
        connection.execute(_LOCK_BATCHES, {"id": test_id})
    query = select(timed_tests.c.id.label("test_id"), *_TEST_COLUMNS).where(timed_tests.c.id == test_id)
    row = connection.execute(query.with_for_update(key_share=True) if lock else query).first()
    if row is None:
        raise NotFound("There is no such test.")
    return _test(row)


def lock_test(connection: Connection, test_id: int) -> None:
    """Its sittings too, so that nobody starts or finishes under the old terms meanwhile."""
    load_test(connection, test_id, lock=True)
    everyone = select(sittings.c.id).where(sittings.c.test_id == test_id).order_by(sittings.c.id)
    connection.execute(everyone.with_for_update()).all()


def load_sitting(connection: Connection, sitting_id: int, learner_id: int, lock: bool = False) -> Sitting:
    if lock and connection.dialect.name != "sqlite":  # There a write already has the whole database.
        # A statement of its own, so that the test too is read as it is once the lock is held.
        connection.execute(_LOCK, {"id": sitting_id})
    rows = connection.execute(_OWN, {"id": sitting_id, "learner": learner_id}).all()
    if not rows:
        raise NotFound("There is no such test on this account. If it is yours, sign in as you did for it.")
    return _sitting(rows[0], _test(rows[0]))


def find_sittings(
    connection: Connection, *where: ColumnElement[bool], limit: int | None = None, offset: int = 0
) -> list[Sitting]:
    """Newest first, in one query. The conditions may name columns of `sittings` and `timed_tests`."""
    query = _SITTINGS.where(*where).order_by(sittings.c.id.desc()).limit(limit).offset(offset or None)
    rows = connection.execute(query).all()
    tests = {test_id: _test(row) for test_id, row in {row.test_id: row for row in rows}.items()}
    return [_sitting(row, tests[row.test_id]) for row in rows]


def load_paper(connection: Connection, test_id: int, paper: int) -> dict[int, Question]:
    """The questions as they were set, keys and all, by position."""
    rows = connection.execute(_PAPER, {"test": test_id, "paper": paper}).all()
    return {position: _question_from(stored) for position, stored in rows}


def sets_printed(connection: Connection, test_id: int) -> dict[int, int]:
    """By learner, which paper of a class test they were handed a copy of."""
    printed = select(*printed_copies.c["learner_id", "paper"]).filter_by(test_id=test_id)
    return dict(connection.execute(printed).all())


def load_question(connection: Connection, test_id: int, paper: int, position: int) -> Question:
    [row] = connection.execute(_QUESTION, {"test": test_id, "paper": paper, "position": position}).all()
    return _question_from(row.question)


def load_responses(connection: Connection, sitting_id: int, positions: Sequence[int]) -> dict[int, Response]:
    """That part of the sheet."""
    rows = connection.execute(_PART_OF_A_SHEET, {"id": sitting_id, "positions": positions})
    return {position: Response(*rest) for position, *rest in rows}


def load_sheet(connection: Connection, sitting_id: int) -> dict[int, Response]:
    """The questions visited so far, by position."""
    return {
        position: Response(*rest) for position, *rest in connection.execute(_SHEET, {"id": sitting_id}).all()
    }


@lru_cache(maxsize=1024)
def _question_from(stored: str) -> Question:
    """A whole hall reads the same few. The stored text is the key, so none can be out of date."""
    return Question.from_stored(json.loads(stored))


@lru_cache(maxsize=64)
def _rules_from(stored: str) -> Rules:
    return Rules.from_stored(json.loads(stored))


def _test(row: Row[Any]) -> TimedTest:
    return TimedTest(
        id=row.test_id,
        title=row.title,
        pattern=row.pattern,
        topics=tuple(row.topics),
        rules=_rules_from(row.rules),
        papers=row.papers,
        personal=row.owner_id is not None,
        opens_at=row.opens_at,
        closes_at=row.closes_at,
        hold_solutions=row.hold_solutions,
        released=row.released_at is not None,
        voided=frozenset(row.voided),
        is_make_up=row.is_make_up,
        original_id=row.original_id,
        on_hold=row.on_hold,
        minutes_added=row.minutes_added,
        archived=row.archived_at is not None,
        week=row.week,
        paper_only=row.paper_only,
        own_questions=row.own_questions,
        joint_id=row.joint_id,
    )


def _sitting(row: Row[Any], test: TimedTest) -> Sitting:
    return Sitting(
        id=row.id,
        test=test,
        learner_id=row.learner_id,
        paper=row.paper,
        extra_minutes=row.extra_minutes,
        started_at=row.started_at,
        deadline=row.deadline,
        position=row.position,
        saved_at=row.saved_at,
        finished_at=row.finished_at,
        points=row.points,
        recorded=row.recorded_at is not None,
        set_aside=row.set_aside,
        shift=row.shift_ms * MILLISECOND,
        timetable=Timetable.from_stored(row.timetable),
        on_paper=row.on_paper,
        replaced=row.replaced,
    )
