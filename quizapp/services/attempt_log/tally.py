"""A learner's running totals, kept with each answer so that progress never has to read their whole log."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

from quizapp.learning import Evidence

DAYS_KEPT = 30
# Longer than this, and the learner has most likely walked away.
LONGEST_TIMED_SECONDS = 600


class Day(NamedTuple):
    day: int  # date.toordinal(), where the learner was
    answered: int = 0
    earned: int = 0  # right without help
    timed: int = 0
    seconds: int = 0
    exam_seconds: int = 0


@dataclass(frozen=True, slots=True)
class Tally:
    answered: int = 0
    earned: int = 0
    first_day: int = 0
    calendar: str = ""  # a character a day from the first: "1" if they answered anything
    days: list[Day] = field(default_factory=list)  # the latest on which they did, oldest first

    def streak(self, today: date) -> int:
        """Days in a row up to today, or up to yesterday while today's practice is still to come."""
        if today.toordinal() > self.first_day + len(self.calendar):
            return 0
        return len(self.calendar.rpartition("0")[2])

    @property
    def longest_streak(self) -> int:
        return max(map(len, self.calendar.split("0")))

    def on(self, day: date) -> Day:
        number = day.toordinal()
        return next((each for each in reversed(self.days) if each.day == number), Day(number))

    def to_stored(self) -> list[Any]:
        return [self.answered, self.earned, self.first_day, self.calendar, [*map(tuple, self.days)]]

    @classmethod
    def from_stored(cls, stored: list[Any]) -> "Tally":
        answered, earned, first_day, calendar, days = stored
        return cls(answered, earned, first_day, calendar, [Day(*day) for day in days])


def shows_pace(earned: bool, seconds: float, exam_seconds: int | None) -> bool:
    """Only a question that was really solved says how fast a learner is."""
    return earned and bool(exam_seconds) and seconds <= LONGEST_TIMED_SECONDS


def counted(tally: Tally, evidence: Evidence, seconds: float, exam_seconds: int | None) -> Tally:
    """Answers may come in any order: a sitting's are logged when it closes."""
    local = (evidence.at + timedelta(minutes=evidence.utc_offset)).date()
    earned = evidence.correct and not evidence.hints
    timed = shows_pace(evidence.earned, seconds, exam_seconds)
    was = tally.on(local)
    day = Day(
        was.day,
        was.answered + 1,
        was.earned + earned,
        was.timed + timed,
        was.seconds + timed * round(seconds),
        was.exam_seconds + timed * (exam_seconds or 0),
    )
    first_day = min(tally.first_day or day.day, day.day)
    place = day.day - first_day
    calendar = "0" * max(tally.first_day - first_day, 0) + tally.calendar
    return Tally(
        tally.answered + 1,
        tally.earned + earned,
        first_day,
        calendar[:place].ljust(place, "0") + "1" + calendar[place + 1 :],
        sorted([each for each in tally.days if each is not was] + [day])[-DAYS_KEPT:],
    )
