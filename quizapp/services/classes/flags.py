"""Questions that learners doubt. A flag keeps its own copy of the question as it was served."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, func, select, update

from quizapp.questions.question import Question
from quizapp.services.classes.records import load_class, pupil_ids
from quizapp.services.common import allowances, throttle
from quizapp.services.common.errors import FieldError, NotFound
from quizapp.services.timed.log_answers import CLASS_SOURCE, PERSONAL_SOURCE
from quizapp.services.timed.queries import load_sitting
from quizapp.services.timed.results import marked_paper
from quizapp.store.database import Database
from quizapp.store.statements import dialect_insert
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.attempts import QUESTION_ASKED, attempts
from quizapp.store.tables.classes import flags, memberships
from quizapp.store.tables.learners import learners
from quizapp.store.tables.sittings import sittings

LONGEST_NOTE = 500
PAGE_LENGTH = 20
_FLAGS = throttle.Limit("flags", 60, timedelta(hours=1), "You have flagged many questions.")
_PLACE = ("source", "occasion", "position")
_SERVED = (*_PLACE, "option", "typed", "correct")
_IS_OPEN = flags.c.settled_at.is_(None)


@dataclass(frozen=True, slots=True)
class Served:
    """A question whose key its learner has been shown, and what they answered."""

    learner_id: int
    source: str
    occasion: int
    position: int
    option: int | None
    typed: str | None
    correct: bool
    question: Question

    @property
    def given(self) -> str | None:
        return self.typed if self.option is None else self.question.options[self.option].text


@dataclass(frozen=True, slots=True)
class Flag:
    id: int
    name: str
    note: str
    flagged_at: datetime
    settled_at: datetime | None
    served: Served
    roll: str = ""  # only where a class is looking


def served_in_history(database: Database, learner_id: int, attempt_id: int) -> Served:
    theirs = (attempts.c.id == attempt_id) & (attempts.c.learner_id == learner_id)
    row = database.first(select(attempts.c.learner_id, *attempts.c[_SERVED], QUESTION_ASKED).where(theirs))
    if row is None:
        raise NotFound("That question is not in your history.")
    return _served(row)


def served_in_sitting(database: Database, learner_id: int, sitting_id: int, position: int) -> Served:
    """Skipped questions too, which have no attempt. None before the result is out: a flag holds the key."""
    with database.read() as connection:
        sitting = load_sitting(connection, sitting_id, learner_id)
        paper = marked_paper(connection, sitting) if sitting.finished_at and sitting.test.released else []
    marked = next((each for each in paper if each.position == position), None)
    if marked is None:
        raise NotFound("That question is not in a result of yours.")
    source, given = PERSONAL_SOURCE if sitting.test.is_mock else CLASS_SOURCE, marked.response
    option, typed = (given.option, given.typed or None) if given else (None, None)
    correct = bool(marked.marking.correct)
    return Served(learner_id, source, sitting_id, position, option, typed, correct, marked.question)


def flag_question(
    database: Database, served: Served, note: str, now: datetime, network: str | None = None
) -> None:
    """Flagging it again replaces the note, and asks for another look."""
    note = "\n".join(note.strip().splitlines())
    if len(note) > LONGEST_NOTE:
        raise FieldError("note", f"A note can have at most {LONGEST_NOTE} characters. This has {len(note)}.")
    fresh = {"note": note, "flagged_at": now, "settled_at": None}
    values = {name: getattr(served, name) for name in ("learner_id", *_SERVED)}
    values["question"] = served.question.to_stored()
    with database.write() as connection:
        throttle.spend(connection, _FLAGS, served.learner_id, now)
        allowances.spend_allowance(connection, allowances.FLAGS, served.learner_id, network, now)
        insert = dialect_insert(connection.dialect.name, flags).values(**values, **fresh)
        connection.execute(insert.on_conflict_do_update(index_elements=_PLACE, set_=fresh))


def flag_on(database: Database, served: Served) -> Flag | None:
    here = (flags.c[name] == getattr(served, name) for name in _PLACE)
    row = database.first(select(flags, learners.c.display_name.label("name")).join(learners).where(*here))
    return _flag(row) if row else None


def every_flag(database: Database, open_only: bool = False) -> Iterator[Flag]:
    """Oldest first, each named by its learner's username."""
    name = func.coalesce(learners.c.username, "guest").label("name")
    query = select(flags, name).join(learners).order_by(flags.c.id).execution_options(yield_per=200)
    with database.read() as connection:
        yield from map(_flag, connection.execute(query.where(_IS_OPEN) if open_only else query))


def class_flags(database: Database, class_id: int, teacher_id: int, settled: bool, page: int) -> list[Flag]:
    """Newest first. There is one more than a page's worth if another page follows."""
    query = (
        select(flags, memberships.c.name, memberships.c.roll)
        .join(memberships, memberships.c.learner_id == flags.c.learner_id)
        .where(memberships.c.class_id == class_id, _of_class(class_id), ~_IS_OPEN if settled else _IS_OPEN)
        .order_by(flags.c.flagged_at.desc(), flags.c.id.desc())
    )
    with database.read() as connection:
        load_class(connection, class_id, teacher_id)
        rows = connection.execute(query.limit(PAGE_LENGTH + 1).offset((page - 1) * PAGE_LENGTH))
        return [replace(_flag(row), roll=row.roll) for row in rows]


def tests_flagged(database: Database, class_id: int, found: Sequence[Flag]) -> dict[int, int]:
    """By flag, the test of this class in which its question was set."""
    sat = {flag.id: flag.served.occasion for flag in found if flag.served.source == CLASS_SOURCE}
    own_tests = select(class_tests.c.test_id).where(class_tests.c.class_id == class_id)
    query = select(sittings.c.id, sittings.c.test_id).where(sittings.c.test_id.in_(own_tests))
    with database.read() as connection:
        tests = {
            row.id: row.test_id for row in connection.execute(query.where(sittings.c.id.in_(sat.values())))
        }
    return {flag_id: tests[sitting_id] for flag_id, sitting_id in sat.items() if sitting_id in tests}


def count_open(connection: Connection, class_id: int) -> int:
    return connection.execute(select(func.count()).where(_of_class(class_id), _IS_OPEN)).scalar_one()


def settle(database: Database, class_id: int, teacher_id: int, flag_id: int, when: datetime | None) -> None:
    """None opens it again."""
    theirs = update(flags).where(flags.c.id == flag_id, _of_class(class_id))
    with database.write() as connection:
        load_class(connection, class_id, teacher_id, lock=True)
        if not connection.execute(theirs.values(settled_at=when)).rowcount:
            raise NotFound("There is no such flag in this class.")


def _of_class(class_id: int) -> ColumnElement[bool]:
    """Only the class that set a test can void its question, so no other may mark that flag as dealt with."""
    set_elsewhere = (
        select(sittings.c.id)
        .join(class_tests, class_tests.c.test_id == sittings.c.test_id)
        .where(sittings.c.id == flags.c.occasion, class_tests.c.class_id != class_id)
        .correlate(flags)
    )
    theirs = flags.c.learner_id.in_(pupil_ids(class_id).correlate(None))
    return theirs & ~((flags.c.source == CLASS_SOURCE) & set_elsewhere.exists())


def _served(row: Row[Any]) -> Served:
    answer = (row.option, row.typed, row.correct, Question.from_stored(row.question))
    return Served(row.learner_id, row.source, row.occasion, row.position, *answer)


def _flag(row: Row[Any]) -> Flag:
    return Flag(row.id, row.name, row.note, row.flagged_at, row.settled_at, _served(row))
