"""What a learner can do with an open practice question: answer it, take a hint, or give up."""

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select, update

from quizapp.questions.grading import Grade, grade_option, grade_typed
from quizapp.questions.guidance import Guidance
from quizapp.questions.guided_steps import guided_steps
from quizapp.questions.hints import hint_count
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import Learner, lock_learner
from quizapp.services.attempt_log.learner_model import PRACTICE, load_models
from quizapp.services.attempt_log.write import GradedAnswer, append
from quizapp.services.practice.bookmark_turns import SAME_QUESTION
from quizapp.services.practice.breaks import seconds_spent
from quizapp.services.practice.rounds import round_row
from quizapp.store.database import Database
from quizapp.store.tables.assignments import homework
from quizapp.store.tables.practice import rounds

_CHANGE = update(rounds).where(rounds.c.id == bindparam("round"))
_GAVE_UP = Grade("wrong", "")


@dataclass(frozen=True, slots=True)
class HeldQuestion:
    """An open question, while its learner is locked."""

    row: "Row[*tuple[Any, ...]]"
    question: Question
    guidance: Guidance

    @property
    def answer_missed(self) -> bool:
        """A guided question stays open for a second try at its answer, but only the first counts."""
        guidance = self.guidance
        return bool(guidance.in_hand.tries) and guided_steps(self.question)[guidance.done].final


@dataclass(frozen=True, slots=True)
class GivenAnswer:
    correct: bool
    option: int | None = None
    typed: str | None = None
    mistake: str | None = None
    shown: bool = False
    not_learnt: bool = False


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
    not_learnt: bool = False,
    seconds_on_screen: float | None = None,
) -> Grade | None:
    """Logs the answer, unless it is `almost` or `unreadable`. None means that the question was not open."""
    with database.write() as connection:
        held = hold(connection, learner.id, round_id, position)
        if held is None or held.answer_missed:
            return None
        if give_up or not_learnt:
            grade, given = _GAVE_UP, GivenAnswer(False, shown=True, not_learnt=not_learnt)
        elif held.question.options:
            grade = grade_option(held.question, -1 if option is None else option)
            given = GivenAnswer(grade.verdict == "correct", option, None, grade.mistake)
        else:
            grade = grade_typed(held.question, typed)
            given = GivenAnswer(grade.verdict == "correct", None, typed, grade.mistake)
        if grade.verdict not in ("almost", "unreadable"):
            log_answer(
                connection,
                learner,
                replace(held, guidance=held.guidance.stopped()),
                given,
                now,
                seconds_on_screen,
            )
    return grade


def take_hint(database: Database, learner_id: int, round_id: int, position: int, number: int) -> None:
    """The page asks for a hint by its number, so that a double tap takes only one."""
    with database.write() as connection:
        held = hold(connection, learner_id, round_id, position)
        if held and not held.guidance.stepping and held.row.hints + 1 == number <= hint_count(held.question):
            change_round(connection, round_id, hints=number, guidance=held.guidance.stopped().to_stored())


def hold(connection: Connection, learner_id: int, round_id: int, position: int) -> HeldQuestion | None:
    """None unless the question at that position is open."""
    lock_learner(connection, learner_id)
    row = round_row(connection, learner_id, round_id)
    if row.position != position or row.question is None:
        return None
    return HeldQuestion(row, Question.from_stored(row.question), Guidance.from_stored(row.guidance))


def log_answer(
    connection: Connection,
    learner: Learner,
    held: HeldQuestion,
    given: GivenAnswer,
    now: datetime,
    on_screen: float | None = None,
) -> None:
    """Moves the question from its round to the attempt log."""
    row = held.row
    graded = GradedAnswer(
        learner_id=learner.id,
        source=PRACTICE,
        occasion=row.id,
        position=row.position,
        homework_id=_still_set(connection, row.homework_id),
        question=held.question,
        option=given.option,
        typed=given.typed,
        correct=given.correct,
        mistake=given.mistake,
        hints=row.hints,
        shown=given.shown,
        not_learnt=given.not_learnt,
        guidance=held.guidance,
        seconds=seconds_spent(row, now, on_screen),
        seconds_open=(now - row.served_at).total_seconds(),
        answered_at=now,
        difficulty=row.difficulty,
        exam_seconds=row.exam_seconds,
        seen_before=row.reason == SAME_QUESTION.to_stored(),
    )
    append(connection, [graded], load_models(connection, [learner.id]), {learner.id: learner.zone})
    change_round(connection, row.id, answered=row.position, question=None, guidance=None)


def change_round(connection: Connection, round_id: int, **columns: Any) -> None:
    connection.execute(_CHANGE, {"round": round_id, **columns})


def _still_set(connection: Connection, homework_id: int | None) -> int | None:
    """The teacher may be deleting the homework at this moment, and that must not cost the answer."""
    held = select(homework.c.id).filter_by(id=homework_id).with_for_update(read=True, key_share=True)
    return connection.scalar(held) if homework_id else None
