"""What a learner can do with an open practice question: answer it, take a hint, or give up."""

from datetime import datetime

from sqlalchemy import Connection, bindparam, select, update

from quizapp.questions.grading import Grade, grade_option, grade_typed
from quizapp.questions.hints import hint_count
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import Learner, lock_learner
from quizapp.services.attempt_log.learner_model import PRACTICE, load_models
from quizapp.services.attempt_log.write import GradedAnswer, append
from quizapp.services.practice.rounds import round_row
from quizapp.store.database import Database
from quizapp.store.tables.assignments import homework
from quizapp.store.tables.practice import rounds

_CHANGE = update(rounds).where(rounds.c.id == bindparam("round"))
_GAVE_UP = Grade("wrong", "")


def answer(
    database: Database,
    learner: Learner,
    round_id: int,
    position: int,
    now: datetime,
    *,
    option: int | None = None,
    typed: str = "",
    give_up: bool = False,
) -> Grade | None:
    """Logs the answer, unless it is `almost` or `unreadable`. None means that the question was not open."""
    with database.write() as connection:
        lock_learner(connection, learner.id)
        row = round_row(connection, learner.id, round_id)
        if row.position != position or row.question is None:
            return None
        question = Question.from_stored(row.question)
        if give_up:
            grade = _GAVE_UP
        elif question.options:
            grade = grade_option(question, -1 if option is None else option)
        else:
            grade = grade_typed(question, typed)
        if grade.verdict in ("almost", "unreadable"):
            return grade

        graded = GradedAnswer(
            learner_id=learner.id,
            source=PRACTICE,
            occasion=round_id,
            position=position,
            homework_id=_still_set(connection, row.homework_id),
            question=question,
            option=option if question.options and not give_up else None,
            typed=None if question.options or give_up else typed,
            correct=grade.verdict == "correct",
            mistake=grade.mistake,
            hints=row.hints,
            shown=give_up,
            seconds=(now - row.served_at).total_seconds(),
            answered_at=now,
            difficulty=row.difficulty,
            exam_seconds=row.exam_seconds,
        )
        append(connection, [graded], load_models(connection, [learner.id]), {learner.id: learner.zone})
        connection.execute(_CHANGE, {"round": round_id, "answered": position, "question": None})
    return grade


def take_hint(database: Database, learner_id: int, round_id: int, position: int, number: int) -> None:
    """The page asks for a hint by its number, so that a double tap takes only one."""
    with database.write() as connection:
        lock_learner(connection, learner_id)
        row = round_row(connection, learner_id, round_id)
        is_open = row.position == position and row.question is not None
        if is_open and row.hints + 1 == number <= hint_count(Question.from_stored(row.question)):
            connection.execute(_CHANGE, {"round": round_id, "hints": number})


def _still_set(connection: Connection, homework_id: int | None) -> int | None:
    """The teacher may be deleting the homework at this moment, and that must not cost the answer."""
    held = select(homework.c.id).filter_by(id=homework_id).with_for_update(read=True, key_share=True)
    return connection.scalar(held) if homework_id else None
