"""Putting finished papers into the attempt log, a few at a time, just after they are submitted or released.

Each sitting is recorded and marked as recorded in one transaction, so a killed process or a second one can
neither lose an answer nor teach it to the model twice.
"""

from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, bindparam, delete, exists, select, update

from quizapp.questions.question import Question
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.write import GradedAnswer, amend, record_answers, withdraw
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.queries import load_sitting
from quizapp.store.database import Database
from quizapp.store.tables.attempts import attempts
from quizapp.store.tables.bookmarks import bookmarks
from quizapp.store.tables.sittings import paper_questions, sitting_answers, sittings, timed_tests

PERSONAL_SOURCE, CLASS_SOURCE = "mock", "test"
BATCH = 10
_DELETED_AT_ONCE = 200

_WAITING = (
    select(sittings.c.id, sittings.c.learner_id)
    .join(timed_tests)
    .where(sittings.c.recorded_at.is_(None), sittings.c.finished_at.is_not(None))
    .where(timed_tests.c.released_at.is_not(None))
    .order_by(sittings.c.finished_at)
)
# A question that was skipped, unseen or unreadable is not a failure, so it has no attempt.
_ANSWERED = (
    select(sitting_answers, *paper_questions.c["id", "question", "difficulty", "exam_seconds"])
    .join(paper_questions, paper_questions.c.position == sitting_answers.c.position)
    .where(paper_questions.c.test_id == bindparam("test"), paper_questions.c.paper == bindparam("paper"))
    .where(sitting_answers.c.sitting_id == bindparam("sitting"), sitting_answers.c.correct.is_not(None))
    .order_by(sitting_answers.c.answered_at, sitting_answers.c.position)
)


def record_waiting(database: Database, now: datetime, batch: int = BATCH) -> int:
    """Returns how many it recorded. Other writers get their turn between one sitting and the next."""
    with database.read() as connection:
        waiting = connection.execute(_WAITING.limit(batch)).all()
    return sum(record_sitting(database, sitting_id, learner_id, now) for sitting_id, learner_id in waiting)


def record_sitting(database: Database, sitting_id: int, learner_id: int, now: datetime) -> bool:
    with database.write() as connection:
        lock_learner(connection, learner_id)
        try:
            sitting = load_sitting(connection, sitting_id, learner_id, lock=True)
        except NotFound:
            # Deleted, or moved to an account, under whose name it will come round again.
            return False
        test = sitting.test
        if sitting.recorded or sitting.finished_at is None or not test.released:
            return False
        source = PERSONAL_SOURCE if test.is_mock else CLASS_SOURCE
        rows = connection.execute(_ANSWERED, {"test": test.id, "paper": sitting.paper, "sitting": sitting_id})
        answers = [
            GradedAnswer(
                learner_id=learner_id,
                source=source,
                occasion=sitting_id,
                position=row.position,
                question=Question.from_stored(row.question),
                paper_question_id=row.id,
                correct=row.correct,
                seconds=None if sitting.on_paper else row.spent_ms / 1000,
                answered_at=row.answered_at,
                difficulty=row.difficulty,
                exam_seconds=row.exam_seconds,
                option=row.option,
                typed=row.typed or None,
                mistake=row.mistake,
            )
            for row in rows
            if row.position not in test.voided and not sitting.replaced
        ]
        if test.voided or not test.is_mock:
            _withdraw_others(connection, source, sitting_id, answers)
        amend(connection, source, sitting_id, answers)
        record_answers(connection, answers)
        connection.execute(update(sittings).where(sittings.c.id == sitting_id).values(recorded_at=now))
        return True


def _withdraw_others(
    connection: Connection, source: str, sitting_id: int, answers: Sequence[GradedAnswer]
) -> None:
    """Those of a question that has been dropped, a cell that has been cleared, or another set."""
    logged = select(attempts.c.position, attempts.c.paper_question_id)
    rows = connection.execute(logged.filter_by(source=source, occasion=sitting_id)).all()
    asked = {answer.position: answer.paper_question_id for answer in answers}
    # An answer that was logged with a copy of its question names none.
    gone = [at for at, question in rows if at not in asked or question not in (None, asked[at])]
    if gone:
        withdraw(connection, source, [(sitting_id, at) for at in gone])


def forget_unused_questions(database: Database, now: datetime) -> None:
    """Those of deleted tests that no attempt or bookmark refers to. Nothing can come to refer to them."""
    answered = exists().where(attempts.c.paper_question_id == paper_questions.c.id)
    used = answered | exists().where(bookmarks.c.paper_question_id == paper_questions.c.id)
    with database.read() as connection:
        unused = connection.scalars(select(paper_questions.c.id).filter_by(test_id=None).where(~used)).all()
    for start in range(0, len(unused), _DELETED_AT_ONCE):
        batch = paper_questions.c.id.in_(unused[start : start + _DELETED_AT_ONCE])
        with database.write() as connection:
            # Asked again, as SQLite may give a deleted row's id to a new one.
            connection.execute(delete(paper_questions).filter_by(test_id=None).where(batch, ~used))
