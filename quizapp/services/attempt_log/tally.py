"""A learner's running totals, kept with each answer so that progress never has to read their whole log."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

from quizapp.learning import Evidence
from quizapp.learning.model import difficulty_at
from quizapp.services.attempt_log.counts import AnswerCount, added_up, count_of_one

DAYS_KEPT = 30
# Longer than this, and the learner has most likely walked away.
LONGEST_TIMED_SECONDS = 600
_MIDDLE_HARDNESS = 6


class Day(NamedTuple):
    day: int  # date.toordinal(), where the learner was
    answered: int = 0
    earned: int = 0
    timed: int = 0
    seconds: int = 0
    exam_seconds: int = 0
    practised: int = 0  # answered outside tests
    hardness: float = 0.0  # of those, added up


@dataclass(frozen=True, slots=True)
class Tally:
    answered: int = 0
    earned: int = 0
    first_day: int = 0
    calendar: str = ""  # a character a day from the first: "1" if they answered anything
    days: list[Day] = field(default_factory=list)  # the latest on which they did, oldest first
    skills: dict[str, AnswerCount] = field(default_factory=dict)
    seen_before: int = 0  # answers, right or wrong, to a fixed question that was not new

    @property
    def count(self) -> AnswerCount:
        return added_up(self.skills.values())

    def count_in(self, skill: str) -> AnswerCount:
        return self.skills.get(skill, AnswerCount())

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
        days = [*map(tuple, self.days)]
        skills = {skill: tuple(count) for skill, count in self.skills.items()}
        return [self.answered, self.earned, self.first_day, self.calendar, days, skills, self.seen_before]

    @classmethod
    def from_stored(cls, stored: list[Any]) -> "Tally":
        """The first release kept no counts by skill. They come with the rebuild that follows an upgrade."""
        answered, earned, first_day, calendar, days, *later = stored
        skills = {skill: AnswerCount(*count) for skill, count in later[0].items()} if later else {}
        return cls(answered, earned, first_day, calendar, [Day(*day) for day in days], skills, *later[1:])


def hardness(difficulty: float, level: int) -> float:
    """From 1 to 10, where one level of a question is one point. It is the author's, so it never shifts."""
    return min(max(_MIDDLE_HARDNESS + difficulty_at(difficulty, level), 1), 10)


def shows_pace(earned: bool, seconds: float, exam_seconds: int | None) -> bool:
    """Only a question that was really solved says how fast a learner is."""
    return earned and bool(exam_seconds) and seconds <= LONGEST_TIMED_SECONDS


def counted(tally: Tally, evidence: Evidence, seconds: float, exam_seconds: int | None) -> Tally:
    """Answers may come in any order: a sitting's are logged when it closes."""
    local = (evidence.at + timedelta(minutes=evidence.utc_offset)).date()
    one = count_of_one(evidence.correct, evidence.hints, evidence.too_fast, evidence.repeated)
    practised = not evidence.mock
    timed = shows_pace(evidence.earned, seconds, exam_seconds)
    was = tally.on(local)
    day = Day(
        was.day,
        was.answered + 1,
        was.earned + one.earned,
        was.timed + timed,
        was.seconds + timed * round(seconds),
        was.exam_seconds + timed * (exam_seconds or 0),
        was.practised + practised,
        round(was.hardness + practised * hardness(evidence.difficulty, evidence.level), 2),
    )
    first_day = min(tally.first_day or day.day, day.day)
    place = day.day - first_day
    calendar = "0" * max(tally.first_day - first_day, 0) + tally.calendar
    return Tally(
        tally.answered + 1,
        tally.earned + one.earned,
        first_day,
        calendar[:place].ljust(place, "0") + "1" + calendar[place + 1 :],
        sorted([each for each in tally.days if each is not was] + [day])[-DAYS_KEPT:],
        {**tally.skills, evidence.skill: added_up([tally.count_in(evidence.skill), one])},
        tally.seen_before + evidence.repeated,
    )
