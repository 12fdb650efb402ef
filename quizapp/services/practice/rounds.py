"""Rounds of questions, usually ten: starting one, looking at a question, and moving to the next."""

from dataclasses import dataclass, replace
from datetime import datetime
from random import Random
from typing import Any

from sqlalchemy import Connection, Row, bindparam, insert, select, update

from quizapp.questions.catalogue import Catalogue
from quizapp.questions.guidance import Guidance
from quizapp.questions.question import Question
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.attempt_log.history import Attempt, attempt_in_round
from quizapp.services.attempt_log.learner_model import load_model
from quizapp.services.attempt_log.shared_model import read_shared
from quizapp.services.common.allowances import ROUNDS, spend_allowance
from quizapp.services.common.errors import NotFound
from quizapp.services.practice import bookmark_turns
from quizapp.services.practice.breaks import NO_BREAK, end_break
from quizapp.services.practice.fading import Helping, help_due
from quizapp.services.practice.fixed_questions import next_fixed
from quizapp.services.practice.focus import Focus, stored_focus
from quizapp.services.practice.next_question import Drawn, Situation, draw
from quizapp.services.practice.retries import load_retries
from quizapp.services.practice.sets import next_in_set
from quizapp.services.practice.settings import load_settings
from quizapp.store.database import Database
from quizapp.store.tables.practice import rounds

ROUND_LENGTH = 10
# The purposes of rounds that a goal asks for. A diagnostic's questions are chosen in `services/goals`.
FOR_THE_PLAN, DIAGNOSTIC = "plan", "diagnostic"

_THE_ROUND = rounds.c.id == bindparam("round")
_MINE = rounds.c.learner_id == bindparam("learner")
_OWN_ROUND = select(rounds).where(_THE_ROUND, _MINE)
_UNFINISHED = (
    select(rounds)
    .where(_MINE, rounds.c.answered < rounds.c.length)
    .order_by(rounds.c.served_at.desc(), rounds.c.id.desc())
    .limit(1)
)
_UNFINISHED_LIKE = _UNFINISHED.where(
    rounds.c.focus == bindparam("focus"),
    rounds.c.homework_id.is_not_distinct_from(bindparam("homework")),
    rounds.c.purpose.is_not_distinct_from(bindparam("purpose")),
)
_BEGUN = _UNFINISHED.where(rounds.c.answered > 0, rounds.c.homework_id.is_(None), rounds.c.purpose.is_(None))
# Of two tabs that press Next together, only the first finds the round still where it was.
_SERVE = update(rounds).where(_THE_ROUND, rounds.c.position == bindparam("after"))


@dataclass(frozen=True, slots=True)
class Round:
    id: int
    focus: Focus
    homework_id: int | None
    position: int  # of the question last served, from 1
    answered: int
    on_a_break: bool = False
    length: int = ROUND_LENGTH
    purpose: str | None = None

    @property
    def finished(self) -> bool:
        return self.answered >= self.length


@dataclass(frozen=True, slots=True)
class OpenQuestion:
    question: Question
    hints: int
    reason: str  # as it is stored
    guidance: Guidance


def start_round(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    focus: Focus,
    now: datetime,
    rng: Random,
    homework_id: int | None = None,
    network: str | None = None,
    length: int = ROUND_LENGTH,
    purpose: str | None = None,
) -> Round:
    """The learner's unfinished round on this focus, or a new one. Its answers count for the homework."""
    like = {"learner": learner_id, "focus": focus.to_stored(), "homework": homework_id, "purpose": purpose}
    with database.read() as connection:
        row = connection.execute(_UNFINISHED_LIKE, like).first()
    if row:
        return return_to(database, catalogue, learner_id, _round_from(row), now, rng)
    with database.read() as connection:
        served, bookmark_id = _served(connection, catalogue, learner_id, focus, homework_id, None, now, rng)
    values = {
        "learner_id": learner_id,
        "focus": like["focus"],
        "homework_id": homework_id,
        "answered": 0,
        "position": 1,
        "length": length,
        "purpose": purpose,
    }
    with database.write() as connection:
        lock_learner(connection, learner_id)
        row = connection.execute(_UNFINISHED_LIKE, like).first()
        if row is None:
            spend_allowance(connection, ROUNDS, learner_id, network, now)
            row = connection.execute(insert(rounds).returning(rounds), values | served).one()
            if bookmark_id:
                bookmark_turns.note_turn(connection, bookmark_id, row.id, now)
        return _round_from(row)


def return_to(
    database: Database, catalogue: Catalogue, learner_id: int, round_: Round, now: datetime, rng: Random
) -> Round:
    """Someone who comes back to an unfinished round meets a question, and never their last feedback."""
    if round_.position > round_.answered:
        end_break(database, learner_id, round_.id, now, begun=False)
    else:
        serve_next(database, catalogue, learner_id, round_.id, round_.position, now, rng)
    with database.read() as connection:
        return load_round(connection, learner_id, round_.id)


def serve_next(
    database: Database,
    catalogue: Catalogue,
    learner_id: int,
    round_id: int,
    after: int,
    now: datetime,
    rng: Random,
) -> None:
    """Draws a question, but only if the one at `after` is the latest and is answered."""
    with database.read() as connection:
        round_ = load_round(connection, learner_id, round_id)
        if not after == round_.position == round_.answered < round_.length or round_.purpose == DIAGNOSTIC:
            return
        served, bookmark_id = _served(
            connection, catalogue, learner_id, round_.focus, round_.homework_id, round_id, now, rng
        )
    with database.write() as connection:
        values = {"round": round_id, "after": after, **served, "position": after + 1}
        if connection.execute(_SERVE, values).rowcount and bookmark_id:
            bookmark_turns.note_turn(connection, bookmark_id, round_id, now)


def question_at(
    database: Database, learner_id: int, round_id: int, position: int
) -> tuple[Round, OpenQuestion | Attempt | None]:
    """None if the round has not reached that position."""
    with database.read() as connection:
        row = round_row(connection, learner_id, round_id)
        if position == row.position and row.question:
            question, guidance = Question.from_stored(row.question), Guidance.from_stored(row.guidance)
            return _round_from(row), OpenQuestion(question, row.hints, row.reason, guidance)
        return _round_from(row), attempt_in_round(connection, round_id, position)


def load_round(connection: Connection, learner_id: int, round_id: int) -> Round:
    return _round_from(round_row(connection, learner_id, round_id))


def unfinished_round(connection: Connection, learner_id: int) -> Round | None:
    """The latest that has an answer in it. Homework and a goal's rounds are shown in their own places."""
    row = connection.execute(_BEGUN, {"learner": learner_id}).first()
    return _round_from(row) if row else None


def round_row(connection: Connection, learner_id: int, round_id: int) -> "Row[*tuple[Any, ...]]":
    """All that is stored of a round, with the key to its open question."""
    row = connection.execute(_OWN_ROUND, {"round": round_id, "learner": learner_id}).first()
    if row is None:
        raise NotFound("That round of practice is not one of yours. Start one from the home page.")
    return row


def _round_from(row: "Row[*tuple[Any, ...]]") -> Round:
    focus, on_a_break = stored_focus(row.focus), bool(row.left_at)
    return Round(
        row.id, focus, row.homework_id, row.position, row.answered, on_a_break, row.length, row.purpose
    )


def _served(
    connection: Connection,
    catalogue: Catalogue,
    learner_id: int,
    focus: Focus,
    homework_id: int | None,
    round_id: int | None,  # None for the question that opens a round
    now: datetime,
    rng: Random,
) -> tuple[dict[str, Any], int | None]:
    """The columns of a round that hold its next question, and the bookmark whose turn that is."""
    settings, model = load_settings(connection, learner_id), load_model(connection, learner_id)
    shared, retries = read_shared(connection).terms, load_retries(connection, learner_id, focus)
    situation = Situation(focus, settings, model.state, shared, now, round_id is None, retries)
    helping = help_due(connection, catalogue, learner_id, homework_id, situation, rng)
    if focus.bookmarks and not helping:
        turn = bookmark_turns.next_bookmark(connection, catalogue, learner_id, round_id, settings.typed, rng)
        if turn:
            return _afresh(now) | {
                "question": turn.question.to_stored(),
                "reason": turn.reason.to_stored(),
                "difficulty": turn.difficulty,
                "exam_seconds": turn.exam_seconds,
            }, turn.bookmark_id
        near = bookmark_turns.skills_of_bookmarks(connection, catalogue, learner_id)
        situation = replace(situation, focus=near)
    drawn = (
        helping
        or next_in_set(connection, catalogue, learner_id, homework_id, situation)
        or next_fixed(connection, catalogue, learner_id, situation, rng)
        or draw(catalogue, situation, rng)
    )
    if focus.bookmarks and not isinstance(drawn, Helping):
        drawn = replace(drawn, reason=bookmark_turns.NO_MORE_BOOKMARKS)
    return question_columns(drawn, now), None


def question_columns(drawn: Drawn | Helping, now: datetime) -> dict[str, Any]:
    """What a round holds while that question is open."""
    return _afresh(now) | {
        "question": drawn.question.to_stored(),
        "guidance": drawn.guidance.to_stored() if isinstance(drawn, Helping) else None,
        "reason": "" if isinstance(drawn, Helping) else drawn.reason.to_stored(),
        "difficulty": drawn.template.difficulty,
        "exam_seconds": drawn.template.seconds,
    }


def _afresh(now: datetime) -> dict[str, Any]:
    return {"guidance": None, "served_at": now, "hints": 0, **NO_BREAK}
