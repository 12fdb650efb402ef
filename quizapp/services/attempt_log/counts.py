"""Counting right answers. Every page counts them here, so that all the pages agree."""

from collections.abc import Iterable
from typing import NamedTuple

from quizapp.learning.floor import STUCK
from quizapp.learning.state import SkillRecord

ENOUGH_ANSWERS = 4


class AnswerCount(NamedTuple):
    """Each right answer is in exactly one of the counts after `answered`."""

    answered: int = 0
    earned: int = 0  # the only ones that count towards accuracy and mastery
    helped: int = 0  # after a hint, or step by step
    hasty: int = 0  # too fast for the question to have been read
    repeated: int = 0  # to a fixed question that had been seen before

    @property
    def right(self) -> int:
        return self.earned + self.helped + self.hasty + self.repeated

    @property
    def missed(self) -> int:
        return self.answered - self.right

    @property
    def accuracy(self) -> int:
        return round(100 * self.earned / self.answered)


def count_of_one(correct: bool, hints: int, too_fast: bool, repeated: bool | None = False) -> AnswerCount:
    if not correct:
        return AnswerCount(1)
    if repeated:
        return AnswerCount(1, repeated=1)
    if hints:
        return AnswerCount(1, helped=1)
    return AnswerCount(1, hasty=1) if too_fast else AnswerCount(1, earned=1)


def is_too_early(record: SkillRecord) -> bool:
    """Whether a skill has too few answers for a figure. Those that came too fast say nothing."""
    # Practice steps back from a skill after three misses at level 1, so a fourth answer may be long coming.
    return record.practised < (-STUCK if record.footing <= STUCK else ENOUGH_ANSWERS)


def added_up(counts: Iterable[AnswerCount]) -> AnswerCount:
    return AnswerCount(*map(sum, zip(*counts, strict=True)))
