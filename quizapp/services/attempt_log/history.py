"""Reading a learner's attempts back: their history, and their notebook of mistakes."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from sqlalchemy import Connection, bindparam, func, select

from quizapp.learning.traps import rests_until
from quizapp.questions.guidance import Guidance
from quizapp.questions.question import Question, Trap
from quizapp.services.attempt_log.counts import AnswerCount, count_of_one
from quizapp.services.attempt_log.learner_model import PRACTICE, load_model
from quizapp.services.attempt_log.tally import shows_pace
from quizapp.services.common.errors import NotFound
from quizapp.store.database import Database
from quizapp.store.tables.attempts import QUESTION_ASKED, attempts

PAGE_LENGTH = 20
NOTEBOOK_PAGE_LENGTH = 5


@dataclass(frozen=True, slots=True)
class Attempt:
    id: int
    source: str
    occasion: int
    position: int
    option: int | None
    typed: str | None
    correct: bool
    mistake: str | None
    hints: int
    shown: bool
    too_fast: bool
    repeated: bool | None
    not_learnt: bool | None
    seconds: float
    exam_seconds: int | None
    answered_at: datetime
    guidance: Guidance
    question: Question

    @property
    def in_test(self) -> bool:
        return self.source != PRACTICE

    @property
    def count(self) -> AnswerCount:
        return count_of_one(self.correct, self.hints, self.too_fast, self.repeated)

    @property
    def earned(self) -> bool:
        return bool(self.count.earned)

    @property
    def timed(self) -> bool:
        return shows_pace(self.earned, self.seconds, self.exam_seconds)


@dataclass(frozen=True, slots=True)
class Page:
    """Newest first. A neighbouring page is named by an attempt, so new answers never shift it."""

    attempts: list[Attempt]
    newer_than: int | None
    older_than: int | None


@dataclass(frozen=True, slots=True)
class NotebookEntry:
    trap: Trap  # as it was last met
    times: int
    last_at: datetime
    avoided: int | None  # how often since then; None once it is cleared
    rests_until: datetime | None  # a try before then does not count towards clearing it


ATTEMPT_COLUMNS = (
    *(attempts.c[field.name] for field in fields(Attempt)[:-1]),
    QUESTION_ASKED,
)
_MINE = attempts.c.learner_id == bindparam("learner")
_ATTEMPTS = select(*ATTEMPT_COLUMNS).where(_MINE)
_OF_ROUND = (
    select(*ATTEMPT_COLUMNS)
    .where(attempts.c.source == PRACTICE, attempts.c.occasion == bindparam("round"))
    .order_by(attempts.c.position)
)
_IN_ROUND = _OF_ROUND.where(attempts.c.position == bindparam("position"))
_BY_MISTAKE = (
    select(func.count().label("times"), func.max(attempts.c.id).label("latest"))
    .where(_MINE, attempts.c.mistake.is_not(None))
    .group_by(attempts.c.mistake)
    .subquery()
)
_NOTEBOOK = select(_BY_MISTAKE.c.times, *ATTEMPT_COLUMNS).join_from(
    _BY_MISTAKE, attempts, attempts.c.id == _BY_MISTAKE.c.latest
)


def attempt_from(values: Sequence[Any]) -> Attempt:
    """From the values of ATTEMPT_COLUMNS."""
    arguments: list[Any] = [*values[:-2], Guidance.from_stored(values[-2]), Question.from_stored(values[-1])]
    return Attempt(*arguments)


def attempts_of_round(connection: Connection, round_id: int) -> list[Attempt]:
    return [attempt_from(row) for row in connection.execute(_OF_ROUND, {"round": round_id})]


def attempt_in_round(connection: Connection, round_id: int, position: int) -> Attempt | None:
    row = connection.execute(_IN_ROUND, {"round": round_id, "position": position}).first()
    return attempt_from(row) if row else None


def load_attempt(database: Database, learner_id: int, attempt_id: int) -> Attempt:
    row = database.first(_ATTEMPTS.where(attempts.c.id == attempt_id), {"learner": learner_id})
    if row is None:
        raise NotFound("That question is not in your history.")
    return attempt_from(row)


def history(
    database: Database,
    learner_id: int,
    *,
    older_than: int | None = None,
    newer_than: int | None = None,
    mistake: str | None = None,
    wrong_only: bool = False,
) -> Page:
    query, length = _ATTEMPTS, PAGE_LENGTH
    if mistake is not None:
        query, length = query.where(attempts.c.mistake == mistake), NOTEBOOK_PAGE_LENGTH
    if wrong_only:
        query = query.where(~attempts.c.correct, attempts.c.not_learnt.is_(None))
    if newer_than:
        query = query.where(attempts.c.id > newer_than).order_by(attempts.c.id)
    else:
        query = (query.where(attempts.c.id < older_than) if older_than else query).order_by(
            attempts.c.id.desc()
        )
    with database.read() as connection:
        rows = connection.execute(query.limit(length + 1), {"learner": learner_id}).all()

    found = sorted(map(attempt_from, rows[:length]), key=lambda attempt: -attempt.id)
    if not found:
        return Page([], None, None)
    more = len(rows) > length
    has_newer, has_older = (more, True) if newer_than else (bool(older_than), more)
    return Page(found, found[0].id if has_newer else None, found[-1].id if has_older else None)


def notebook(database: Database, learner_id: int, now: datetime) -> list[NotebookEntry]:
    """Open traps first, and among those the commonest."""
    with database.read() as connection:
        rows = connection.execute(_NOTEBOOK, {"learner": learner_id}).all()
        still_open = load_model(connection, learner_id).state.traps
    entries = []
    for times, *values in rows:
        latest = attempt_from(values)
        if trap := latest.question.trap(latest.mistake):
            its = still_open.get(trap.mistake)
            avoided, resting = (its.avoided, rests_until(its, now)) if its else (None, None)
            entries.append(NotebookEntry(trap, times, latest.answered_at, avoided, resting))
    return sorted(entries, key=lambda entry: (entry.avoided is None, -entry.times, entry.trap.name))
