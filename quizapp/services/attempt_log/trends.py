"""Accuracy and pace over time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from sqlalchemy import Connection, Row, bindparam, select

from quizapp.services.attempt_log.history import Attempt
from quizapp.services.attempt_log.tally import Tally, shows_pace
from quizapp.store.tables.attempts import attempts

RECENT_ANSWERS = 300
_DAYS_FOR_A_DAILY_CHART = 4
_BLOCK, _MOST_BLOCKS = 10, 12

_RECENT = (
    select(*attempts.c["skill", "correct", "hints", "too_fast", "seconds", "exam_seconds"])
    .where(attempts.c.learner_id == bindparam("learner"))
    .order_by(attempts.c.id.desc())
    .limit(RECENT_ANSWERS)
)


@dataclass(frozen=True, slots=True)
class Pace:
    """Averages over questions that were solved without help."""

    seconds: float
    exam_seconds: float

    @property
    def percent(self) -> int:
        return round(100 * self.seconds / self.exam_seconds)


@dataclass(frozen=True, slots=True)
class Period:
    label: str
    answered: int
    earned: int
    pace: Pace | None

    @property
    def accuracy(self) -> int:
        return round(100 * self.earned / self.answered)


@dataclass(frozen=True, slots=True)
class Trend:
    by_day: bool  # otherwise by tens of answers
    periods: list[Period]


def recent_answers(connection: Connection, learner_id: int) -> Sequence[Row[Any]]:
    """Oldest first."""
    return connection.execute(_RECENT, {"learner": learner_id}).all()[::-1]


def pace_of(answers: Iterable[Attempt | Row[Any]]) -> Pace | None:
    timed = [
        (each.seconds, each.exam_seconds or 0)
        for each in answers
        if shows_pace(each.correct and not (each.hints or each.too_fast), each.seconds, each.exam_seconds)
    ]
    if not timed:
        return None
    return Pace(
        sum(seconds for seconds, _ in timed) / len(timed), sum(exam for _, exam in timed) / len(timed)
    )


def trend(tally: Tally, recent: Sequence[Row[Any]]) -> Trend:
    """A newcomer has too few days to draw a line through, so their answers go by tens."""
    if len(tally.days) >= _DAYS_FOR_A_DAILY_CHART:
        periods = []
        for day in tally.days:
            when = date.fromordinal(day.day)
            pace = Pace(day.seconds / day.timed, day.exam_seconds / day.timed) if day.timed else None
            periods.append(Period(f"{when.day} {when:%b}", day.answered, day.earned, pace))
        return Trend(True, periods)

    skipped = tally.answered - len(recent)
    periods = []
    for start in range(0, tally.answered, _BLOCK)[-_MOST_BLOCKS:]:
        block = recent[start - skipped : start - skipped + _BLOCK]
        earned = sum(each.correct and not each.hints for each in block)
        label = f"{start + 1}–{start + len(block)}" if len(block) > 1 else str(start + 1)
        periods.append(Period(label, len(block), earned, pace_of(block)))
    return Trend(False, periods)
