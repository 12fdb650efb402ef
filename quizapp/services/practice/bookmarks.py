"""Bookmarking a question whose solution a learner has been shown, and their list of those."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, delete, func, insert, select

from quizapp.errors import QuizError
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.bookmarks import DIFFICULTY_KEPT, QUESTION_KEPT, bookmarks
from quizapp.store.tables.sittings import paper_questions, sittings, timed_tests

MOST_BOOKMARKS = 200
PAGE_LENGTH = 10

_PLACE = bookmarks.c["in_test", "occasion", "position"]
_BOOKMARKS = select(
    *_PLACE, *bookmarks.c["id", "created_at"], QUESTION_KEPT, DIFFICULTY_KEPT, timed_tests.c.voided
).select_from(bookmarks.outerjoin(paper_questions).outerjoin(timed_tests))


class WhereAsked(NamedTuple):
    in_test: bool
    occasion: int  # the sitting, or the round of practice
    position: int


@dataclass(frozen=True, slots=True)
class Bookmark:
    id: int
    where: WhereAsked
    created_at: datetime
    question: Question
    difficulty: float  # its template's, when it was asked
    dropped: bool  # from its test, by the teacher


def add_bookmark(database: Database, learner_id: int, where: WhereAsked, now: datetime) -> None:
    """Adding it twice is harmless."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        kept = _places(connection, learner_id)
        if where in kept:
            return
        shown = _in_the_log(connection, learner_id, where) or _in_a_result(connection, learner_id, where)
        if shown is None:
            raise NotFound("You can bookmark a question only after you have seen its solution.")
        if len(kept) >= MOST_BOOKMARKS:
            raise QuizError(f"You can keep {MOST_BOOKMARKS} bookmarks. Remove one before you add another.")
        row = {"learner_id": learner_id, "created_at": now, **where._asdict(), **shown}
        connection.execute(insert(bookmarks), row)


def remove_bookmark(database: Database, learner_id: int, where: WhereAsked) -> None:
    with database.write() as connection:
        connection.execute(delete(bookmarks).filter_by(learner_id=learner_id, **where._asdict()))


def bookmarked_places(database: Database, learner_id: int) -> set[WhereAsked]:
    with database.read() as connection:
        return _places(connection, learner_id)


def page_of_bookmarks(database: Database, learner_id: int, page: int) -> tuple[list[Bookmark], int]:
    """Newest first, with how many there are in all."""
    mine = bookmarks.c.learner_id == learner_id
    with database.read() as connection:
        found = find_bookmarks(connection, mine, PAGE_LENGTH, (page - 1) * PAGE_LENGTH)
        return found, connection.execute(select(func.count()).where(mine)).scalar_one()


def find_bookmarks(
    connection: Connection, which: ColumnElement[bool], limit: int = 1, offset: int = 0
) -> list[Bookmark]:
    query = _BOOKMARKS.where(which).order_by(bookmarks.c.id.desc()).limit(limit).offset(offset)
    return [
        Bookmark(
            row.id,
            WhereAsked(row.in_test, row.occasion, row.position),
            row.created_at,
            Question.from_stored(row.question),
            row.difficulty,
            dropped=row.position in (row.voided or ()),
        )
        for row in connection.execute(query)
    ]


def _places(connection: Connection, learner_id: int) -> set[WhereAsked]:
    rows = connection.execute(select(*_PLACE).where(bookmarks.c.learner_id == learner_id))
    return {WhereAsked(*row) for row in rows}


def _in_the_log(connection: Connection, learner_id: int, where: WhereAsked) -> dict[str, Any] | None:
    """An answer in a test is logged only once its result is out, and stays if the test is deleted."""
    source = (attempts.c.source != PRACTICE) if where.in_test else (attempts.c.source == PRACTICE)
    asked = select(*attempts.c["id", "skill", "paper_question_id"]).where(source)
    row = connection.execute(
        asked.filter_by(learner_id=learner_id, occasion=where.occasion, position=where.position)
    ).first()
    if row is None:
        return None
    if row.paper_question_id:
        return {"skill": row.skill, "paper_question_id": row.paper_question_id}
    return {"skill": row.skill, "attempt_id": row.id}


def _in_a_result(connection: Connection, learner_id: int, where: WhereAsked) -> dict[str, Any] | None:
    if not where.in_test:
        return None
    asked, sat = paper_questions.c, sittings.c
    row = connection.execute(
        select(asked.id, asked.question["skill"].as_string().label("skill"))
        .join_from(sittings, timed_tests)
        .join(paper_questions, (asked.test_id == sat.test_id) & (asked.paper == sat.paper))
        .where(sat.id == where.occasion, sat.learner_id == learner_id, asked.position == where.position)
        .where(sat.finished_at.is_not(None), timed_tests.c.released_at.is_not(None))
    ).first()
    return {"skill": row.skill, "paper_question_id": row.id} if row else None
