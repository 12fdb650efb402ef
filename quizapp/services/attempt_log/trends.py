"""Accuracy, pace and the hardness of questions over time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal

from sqlalchemy import Connection, Row, bindparam, select

from quizapp.services.attempt_log.counts import count_of_one
from quizapp.services.attempt_log.history import Attempt
from quizapp.services.attempt_log.learner_model import PRACTICE
from quizapp.services.attempt_log.tally import Tally, hardness, shows_pace
from quizapp.store.tables.attempts import attempts

RECENT_ANSWERS = 300
_DAYS_FOR_A_DAILY_CHART = 4
_BLOCK, _MOST_BLOCKS = 10, 12
_REAL_CHANGE = 0.5  # half a level

_RECENT = (
    select(*attempts.c["skill", "correct", "hints", "too_fast", "repeated", "seconds", "exam_seconds"])
    .add_columns(*attempts.c["source", "difficulty", "level"])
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
    practised: int  # A test's questions are not chosen for the learner, so their hardness is left out.
    hardness_in_all: float

    @property
    def hardness(self) -> float | None:
        return _average_hardness([self]) if self.practised else None

    @property
    def accuracy(self) -> int:
        return round(100 * self.earned / self.answered)


@dataclass(frozen=True, slots=True)
class HardnessChange:
    before: float
    now: float

    @property
    def direction(self) -> Literal["harder", "easier", "same"]:
        change = round(self.now - self.before, 1)
        return "harder" if change >= _REAL_CHANGE else "easier" if change <= -_REAL_CHANGE else "same"


@dataclass(frozen=True, slots=True)
class Trend:
    by_day: bool  # otherwise by tens of answers
    periods: list[Period]

    @property
    def change(self) -> HardnessChange | None:
        """From the first periods to the last, once each end has a round of questions of its own."""
        first, last = _enough_of(self.periods), _enough_of(self.periods[::-1])
        if not first or len(first) + len(last) > len(self.periods):
            return None
        return HardnessChange(_average_hardness(first), _average_hardness(last))


def recent_answers(connection: Connection, learner_id: int) -> Sequence[Row[Any]]:
    """Oldest first."""
    return connection.execute(_RECENT, {"learner": learner_id}).all()[::-1]


def pace_of(answers: Iterable[Attempt | Row[Any]]) -> Pace | None:
    timed = [
        (each.seconds, each.exam_seconds or 0)
        for each in answers
        if shows_pace(_is_earned(each), each.seconds, each.exam_seconds)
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
            label = f"{when.day} {when:%b}"
            periods.append(Period(label, day.answered, day.earned, pace, day.practised, day.hardness))
        return Trend(True, periods)

    skipped = tally.answered - len(recent)
    periods = []
    for start in range(0, tally.answered, _BLOCK)[-_MOST_BLOCKS:]:
        block = recent[start - skipped : start - skipped + _BLOCK]
        earned = sum(map(_is_earned, block))
        practised = [hardness(each.difficulty, each.level) for each in block if each.source == PRACTICE]
        label = f"{start + 1}–{start + len(block)}" if len(block) > 1 else str(start + 1)
        periods.append(Period(label, len(block), earned, pace_of(block), len(practised), sum(practised)))
    return Trend(False, periods)


def _is_earned(answer: Attempt | Row[Any]) -> bool:
    return bool(count_of_one(answer.correct, answer.hints, answer.too_fast, answer.repeated).earned)


def _enough_of(periods: list[Period]) -> list[Period]:
    """The fewest, from the start, that hold a round of practice. None of them, if all together do not."""
    practised = 0
    for taken, period in enumerate(periods, 1):
        practised += period.practised
        if practised >= _BLOCK:
            return periods[:taken]
    return []


def _average_hardness(periods: list[Period]) -> float:
    return round(sum(each.hardness_in_all for each in periods) / sum(each.practised for each in periods), 1)
