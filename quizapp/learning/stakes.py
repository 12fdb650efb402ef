"""Where an exam's marks lie: how many each kind of question carries, at each level, in an average paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from quizapp.learning.model import Input
from quizapp.learning.state import LearnerState


class Stake(NamedTuple):
    """One kind of question at one level."""

    inputs: list[Input]  # its shared terms
    difficulty: float  # the author's, at that level
    marks: float  # for right answers to as many of it as an average paper asks
    guessed: float  # the part of those that someone who cannot solve it can expect


@dataclass(frozen=True, slots=True)
class SkillStakes:
    """One skill in one section."""

    skill: str
    topic: str
    section: int  # from 0
    stakes: tuple[Stake, ...]
    builds_on: frozenset[str] = frozenset()  # its prerequisites in its own topic, and theirs

    @property
    def marks(self) -> float:
        return sum(stake.marks for stake in self.stakes)

    def is_unlearnt(self, state: LearnerState) -> bool:
        """The learner said so, of it or of what it builds on, and has yet to get one of it right."""
        if self.skill in state.skills and state.skills[self.skill].earned:
            return False
        return any(
            state.skills[each].was_not_learnt for each in state.skills.keys() & {self.skill, *self.builds_on}
        )


def guess_value(options: int, right: float, wrong: float) -> float:
    """What a blind guess earns on average. Where it would lose marks, the question is left instead."""
    return max((right + (options - 1) * wrong) / options, 0.0) if options > 1 else 0.0


def marks_by_topic(skills: Sequence[SkillStakes]) -> Mapping[str, float]:
    marks: dict[str, float] = {}
    for each in skills:
        marks[each.topic] = marks.get(each.topic, 0.0) + each.marks
    return marks
