"""The marks that a learner can expect in an average paper, and how far the model doubts that figure."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist
from typing import NamedTuple

from quizapp.learning import model
from quizapp.learning.model import History, Terms
from quizapp.learning.stakes import SkillStakes
from quizapp.learning.state import LearnerState, SkillRecord

CONFIDENCE = 0.8
# Before this, a figure would be mostly the model's starting guess, or rest on one corner of the paper.
LEAST_ANSWERS, LEAST_SHARE_SEEN = 10, 0.5

_DEVIATIONS = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_NUDGE = 0.1  # logits
_UNMET = SkillRecord()


class ScoreRange(NamedTuple):
    low: float
    middle: float
    high: float


@dataclass(frozen=True, slots=True)
class Outlook:
    """How a learner is likely to do in one skill of one section."""

    of: SkillStakes
    guessed: float  # the marks that guessing alone brings
    kinds: Sequence[tuple[float, float, float]]  # the marks that solving adds, its logit and its variance
    unlearnt: bool

    def marks(self, shift: float = 0.0) -> float:
        """Expected, were the learner this many logits stronger than they are thought to be."""
        return self.guessed if self.unlearnt else self.marks_once_learnt(shift)

    def marks_once_learnt(self, shift: float = 0.0) -> float:
        return self.guessed + sum(
            [added * model.chance(logit + shift, variance) for added, logit, variance in self.kinds]
        )


def outlooks(skills: Sequence[SkillStakes], state: LearnerState, shared: Terms) -> list[Outlook]:
    return [_outlook(each, state, shared) for each in skills]


def score_range(parts: Sequence[Outlook], state: LearnerState) -> ScoreRange:
    """The score rises with ability, so the ends of the range are the scores at the ends of that doubt."""
    reach = _DEVIATIONS * sqrt(_doubt_in_common(state) + _doubt_in_skills(parts, state))
    return ScoreRange(
        sum(part.marks(-reach) for part in parts),
        sum(part.marks() for part in parts),
        # One question is little to go on: they may know more of those skills than they said.
        sum(part.marks_once_learnt(reach) for part in parts),
    )


def has_evidence(skills: Sequence[SkillStakes], state: LearnerState) -> bool:
    """Whether there are enough answers, in topics that hold enough of every section's marks."""
    answers = {each.skill: state.skills.get(each.skill, _UNMET).practised for each in skills}
    seen = {each.topic for each in skills if answers[each.skill]}
    sections = [[each for each in skills if each.section == at] for at in {each.section for each in skills}]
    return sum(answers.values()) >= LEAST_ANSWERS and all(
        sum(each.marks for each in section if each.topic in seen)
        >= LEAST_SHARE_SEEN * sum(each.marks for each in section)
        for section in sections
    )


def _outlook(of: SkillStakes, state: LearnerState, shared: Terms) -> Outlook:
    # As for a skill's level, the luck of the last few answers is left out and the shared terms are cautious.
    history = History(model.WARM_UP, state.skills.get(of.skill, _UNMET).practised)
    logit, _, _ = model.standing(state.terms, shared, of.skill, history, model.SITE.caution)
    own_variance = _strength_variance(state, of.skill)
    kinds = []
    for stake in of.stakes:
        ease, variance = model.add_up(shared, stake.inputs, model.SITE.caution)
        kinds.append((stake.marks - stake.guessed, logit + ease - stake.difficulty, variance + own_variance))
    return Outlook(of, sum(stake.guessed for stake in of.stakes), kinds, of.is_unlearnt(state))


def _doubt_in_common(state: LearnerState) -> float:
    """An error in these terms is the same error in every skill, so no number of skills averages it out."""
    ability, form, _ = model.own_inputs("")
    return model.add_up(state.terms, [ability, form])[1]


def _doubt_in_skills(parts: Sequence[Outlook], state: LearnerState) -> float:
    """Each skill's own error counts by its part in the score, and they partly cancel one another."""
    slopes: dict[str, float] = defaultdict(float)
    for part in parts:
        slopes[part.of.skill] += part.marks_once_learnt(_NUDGE) - part.marks_once_learnt()
    whole = sum(slopes.values())
    return sum((slope / whole) ** 2 * _strength_variance(state, skill) for skill, slope in slopes.items())


def _strength_variance(state: LearnerState, skill: str) -> float:
    return model.add_up(state.terms, model.own_inputs(skill)[-1:])[1]
