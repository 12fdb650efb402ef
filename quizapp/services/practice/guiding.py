"""A practice question done a step at a time. Each change is saved before the page that shows it is sent."""

from dataclasses import replace
from datetime import datetime

from sqlalchemy import Connection

from quizapp.questions.grading import Grade
from quizapp.questions.guidance import Guidance, StepWork
from quizapp.questions.guided_steps import grade_try, guided_steps, picks
from quizapp.questions.hints import hint_count
from quizapp.services.accounts.identity import Learner
from quizapp.services.practice.answering import GivenAnswer, HeldQuestion, change_round, hold, log_answer
from quizapp.services.practice.breaks import NO_BREAK
from quizapp.store.database import Database


def begin(database: Database, learner_id: int, round_id: int, position: int, now: datetime) -> None:
    with database.write() as connection:
        held = hold(connection, learner_id, round_id, position)
        if held and not held.guidance.stepping and not held.question.fixed:
            _leave_example(connection, held, now)
            _save(connection, held, held.guidance.begun(held.question, held.row.hints))


def stop(database: Database, learner_id: int, round_id: int, position: int, now: datetime) -> None:
    """Goes back to the whole question. It still counts as helped if any step of it has been seen."""
    with database.write() as connection:
        held = hold(connection, learner_id, round_id, position)
        if held and not held.answer_missed:
            _leave_example(connection, held, now)
            change_round(connection, round_id, guidance=held.guidance.stopped().to_stored())


def answer_step(
    database: Database,
    learner: Learner,
    round_id: int,
    position: int,
    now: datetime,
    *,
    number: int,
    tries: int,
    option: int | None = None,
    typed: str = "",
    show: bool = False,
) -> Grade | None:
    """The page names its step, from 1, and the tries it knew of, so a double tap or an old tab does nothing.

    An answer that is `almost` or `unreadable` is not a try. The last step's first try is the logged answer.
    """
    with database.write() as connection:
        held = hold(connection, learner.id, round_id, position)
        if held is None or not held.guidance.stepping:
            return None
        question, guidance, work = held.question, held.guidance, held.guidance.in_hand
        if (number, tries) != (guidance.done + 1, len(work.tries)):
            return None
        step, grade = guided_steps(question)[guidance.done], None
        if show:
            work = replace(work, shown=True)
        else:
            grade = grade_try(question, step, bool(tries), option, typed)
            if grade.verdict in ("almost", "unreadable"):
                return grade
            if (offered := picks(question, step, bool(tries))) and option is not None:
                work = work.after(grade, offered[option].text, option)
            else:
                work = work.after(grade, typed, None)
        guidance = guidance.with_work(work)
        if step.final and work.over:
            log_answer(connection, learner, replace(held, guidance=guidance), _first_answer(work), now)
        else:
            _save(connection, held, guidance)
    return grade


def _first_answer(work: StepWork) -> GivenAnswer:
    if not work.tries:
        return GivenAnswer(False, shown=True)
    first = work.tries[0]
    return GivenAnswer(
        first.correct, first.option, first.text if first.option is None else None, first.mistake
    )


def _leave_example(connection: Connection, held: HeldQuestion, now: datetime) -> None:
    """Reading the example is not time spent on the question that follows it."""
    if held.guidance.stage == "example":
        change_round(connection, held.row.id, served_at=now, **NO_BREAK)


def _save(connection: Connection, held: HeldQuestion, guidance: Guidance) -> None:
    """Each step seen counts as a hint, which keeps guided work out of mastery and the shared model."""
    seen = sum(len(step.lead) + 1 for step in guided_steps(held.question)[: guidance.done + 1])
    hints = max(held.row.hints, min(seen, hint_count(held.question)), 1)
    change_round(connection, held.row.id, guidance=guidance.to_stored(), hints=hints)
