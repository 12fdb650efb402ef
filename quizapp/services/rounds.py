"""Rounds of ten questions: starting one, looking at a question, and moving to the next."""

import os
from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime, timedelta
from random import Random
from typing import Any, NamedTuple

from sqlalchemy import Connection, Text, bindparam, cast, insert, select, update

from quizapp.learning import Terms
from quizapp.questions.catalogue import load_catalogue
from quizapp.questions.question import Question
from quizapp.services.drawing import draw
from quizapp.services.errors import NotFound
from quizapp.services.focus import Focus, stored_focus
from quizapp.services.history import (
    ATTEMPT_COLUMNS,
    Attempt,
    attempt_from,
    keep_question,
    question_as_text,
    question_from,
)
from quizapp.services.learners import NAMED_LEARNER, Claim, lock_learner, naming
from quizapp.services.models import MODEL_COLUMNS, PRACTICE, LearnerModel, load_model, model_from
from quizapp.services.practice_settings import SETTINGS_COLUMNS, PracticeSettings, load_settings
from quizapp.services.second_process import SecondProcess
from quizapp.services.shared_terms import SHARED_COLUMNS, read_shared
from quizapp.store.database import Database
from quizapp.store.prepared import Prepared
from quizapp.store.tables.attempts import attempts, learner_models
from quizapp.store.tables.practice import practice_settings, rounds

ROUND_LENGTH = 10
# A question drawn ahead is not served after this long, since a review or a trap may have fallen due.
KEEPS_FOR = timedelta(hours=1)

_THE_ROUND = rounds.c.id == bindparam("round")
_MINE = _THE_ROUND & (rounds.c.learner_id == NAMED_LEARNER)
_ROUND_COLUMNS = (rounds.c.id, rounds.c.focus, rounds.c.tag, rounds.c.position, rounds.c.answered)
_ROUND = Prepared(select(*_ROUND_COLUMNS).where(_MINE))
_UNFINISHED = (
    select(*_ROUND_COLUMNS)
    .where(rounds.c.learner_id == bindparam("learner"), rounds.c.answered < ROUND_LENGTH)
    .order_by(rounds.c.served_at.desc(), rounds.c.id.desc())
    .limit(1)
)
_UNFINISHED_LIKE = Prepared(
    _UNFINISHED.where(
        rounds.c.focus == bindparam("focus"), rounds.c.tag.is_not_distinct_from(bindparam("tag"))
    )
)
_BEGUN = _UNFINISHED.where(rounds.c.answered > 0, rounds.c.tag.is_(None))
_AT_POSITION = (
    (attempts.c.source == PRACTICE)
    & (attempts.c.occasion == rounds.c.id)
    & (attempts.c.position == bindparam("position"))
)
_QUESTION = cast(rounds.c.question, Text).label("question")
_SCREEN = Prepared(
    select(*_ROUND_COLUMNS, _QUESTION, rounds.c.hints, rounds.c.reason, *ATTEMPT_COLUMNS)
    .select_from(rounds.outerjoin(attempts, _AT_POSITION))
    .where(_MINE)
)
_WITH_LEARNER = Prepared(
    select(*(column for column in rounds.c if column.name != "question"), _QUESTION, *SETTINGS_COLUMNS)
    .add_columns(*MODEL_COLUMNS, *SHARED_COLUMNS)
    .select_from(rounds)
    .outerjoin(learner_models, learner_models.c.learner_id == rounds.c.learner_id)
    .outerjoin(practice_settings, practice_settings.c.learner_id == rounds.c.learner_id)
    .where(_MINE)
)
_INSERT = Prepared(insert(rounds).returning(*_ROUND_COLUMNS))
# Of two tabs that press Next together, only the first finds the round still where it was.
_SERVE = Prepared(update(rounds).where(_THE_ROUND, rounds.c.position == bindparam("after")))
_rng = Random()
if hasattr(os, "register_at_fork"):  # Or a second process would draw the same questions as the first.
    os.register_at_fork(after_in_child=lambda: _rng.seed())


@dataclass(frozen=True, slots=True)
class Round:
    id: int
    focus: Focus
    tag: str | None
    position: int  # of the question last served, from 1
    answered: int

    @property
    def finished(self) -> bool:
        return self.answered >= ROUND_LENGTH


@dataclass(frozen=True, slots=True)
class OpenQuestion:
    question: Question
    hints: int
    reason: str


class _Wanted(NamedTuple):
    """All of a learner's own that their next question depends on. One drawn ahead is kept under this."""

    learner_id: int
    answers: int  # from anywhere, so it stands for their model
    focus: Focus
    settings: PracticeSettings


def start_round(
    database: Database,
    learner_id: int,
    focus: Focus,
    now: datetime,
    tag: str | None = None,
    ahead: SecondProcess | None = None,
) -> Round:
    """The learner's unfinished round on this focus, or a new one. The tag is logged with each answer."""
    like = {"learner": learner_id, "focus": focus.to_stored(), "tag": tag}
    with database.read() as connection:
        if row := _UNFINISHED_LIKE.first(connection, like):
            return _round_from(row)
        model, settings = load_model(connection, learner_id), load_settings(connection, learner_id)
        shared = read_shared(connection).terms
    wanted = _Wanted(learner_id, model.tally.answered, focus, settings)
    served = _collected(ahead, wanted, now) or _served(wanted, model, shared, now)
    values = {"learner_id": learner_id, "focus": like["focus"], "tag": tag, "answered": 0, "position": 1}
    with database.write() as connection:
        lock_learner(connection, learner_id)
        row = _UNFINISHED_LIKE.first(connection, like)
        return _round_from(row or _INSERT.first(connection, values | served))


def serve_next(
    database: Database,
    learner_id: int | Claim,
    round_id: int,
    after: int,
    now: datetime,
    ahead: SecondProcess | None = None,
) -> None:
    """Draws a question, but only if the one at `after` is the latest and is answered."""
    with database.borrow() as connection:
        row = round_with_learner(connection, learner_id, round_id)
        if not after == row.position == row.answered < ROUND_LENGTH:
            return
        wanted, model, shared = _basis(connection, row)
    served = _collected(ahead, wanted, now) or _served(wanted, model, shared, now)
    with database.write() as connection:
        _SERVE.run(connection, {"round": round_id, "after": after, **served, "position": after + 1})


def draw_ahead(
    database: Database, learner_id: int, round_id: int, now: datetime
) -> tuple[Hashable, Any] | None:
    """The work of `ahead`, done while the learner reads their feedback. It writes nothing."""
    with database.borrow() as connection:
        row = round_with_learner(connection, learner_id, round_id)
        if row.position != row.answered:
            return None
        wanted, model, shared = _basis(connection, row)
    served = _served(wanted, model, shared, now)
    return wanted, (question_from(served["question"]), served)


def question_at(
    database: Database, learner_id: int | Claim, round_id: int, position: int
) -> tuple[Round, OpenQuestion | Attempt | None]:
    """None if the round has not reached that position."""
    wanted = {"round": round_id, "position": position, **naming(learner_id)}
    with database.borrow() as connection:
        row = _owned(_SCREEN.first(connection, wanted))
    round_ = _round_from(row)
    question, hints, reason, *attempt = row[len(_ROUND_COLUMNS) :]
    if attempt[0] is not None:
        return round_, attempt_from(attempt)
    if position == round_.position and question:
        return round_, OpenQuestion(question_from(question), hints, reason)
    return round_, None


def load_round(connection: Connection, learner_id: int, round_id: int) -> Round:
    return _round_from(_owned(_ROUND.first(connection, {"round": round_id, **naming(learner_id)})))


def unfinished_round(connection: Connection, learner_id: int) -> Round | None:
    """The latest that has an answer in it. Homework is left out: it has its own place on the home page."""
    row = connection.execute(_BEGUN, {"learner": learner_id}).first()
    return _round_from(row) if row else None


def round_with_learner(connection: Connection, learner_id: int | Claim, round_id: int) -> Any:
    """The round, the learner's model and settings, and the shared terms, in one query."""
    return _owned(_WITH_LEARNER.first(connection, {"round": round_id, **naming(learner_id)}))


def model_in(connection: Connection, row: Any) -> LearnerModel:
    if row.state is None:
        return load_model(connection, row.learner_id)
    return model_from(row.state, row.tally)


def _owned(row: Any) -> Any:
    if row is None:
        raise NotFound("That round of practice is not one of yours. Start one from the home page.")
    return row


def _round_from(row: Any) -> Round:
    return Round(row[0], stored_focus(row[1]), row[2], row[3], row[4])


def _basis(connection: Connection, row: Any) -> tuple[_Wanted, LearnerModel, Terms]:
    model = model_in(connection, row)
    settings = PracticeSettings(row.audience, row.challenge or 0, bool(row.typed))
    wanted = _Wanted(row.learner_id, model.tally.answered, stored_focus(row.focus), settings)
    return wanted, model, read_shared(connection, row).terms


def _collected(ahead: SecondProcess | None, wanted: _Wanted, now: datetime) -> dict[str, Any] | None:
    question, served = (ahead and ahead.collect(wanted)) or (None, None)
    if not (question and served) or now - served["served_at"] > KEEPS_FOR:
        return None
    keep_question(served["question"], question)
    return {**served, "served_at": now}


def _served(wanted: _Wanted, model: LearnerModel, shared: Terms, now: datetime) -> dict[str, Any]:
    drawn = draw(load_catalogue(), wanted.focus, wanted.settings, model.state, shared, now, _rng)
    return {
        "question": question_as_text(drawn.question),
        "reason": drawn.reason,
        "difficulty": drawn.template.difficulty,
        "exam_seconds": drawn.template.seconds,
        "served_at": now,
        "hints": 0,
    }
