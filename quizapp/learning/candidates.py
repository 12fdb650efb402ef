"""Narrowing the questions that could come next, and finding the one nearest to a target chance."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from random import Random
from typing import NamedTuple

from quizapp.learning import model
from quizapp.learning.floor import is_under
from quizapp.learning.model import Terms
from quizapp.learning.pool import PoolLevel, PoolTemplate
from quizapp.learning.state import LearnerState, SkillRecord

JITTER = 0.01
# A bonus is a reason for a question a little off target, but not for one that is far too hard.
STRETCH, STRETCH_COST = 0.05, 12.0
# Nor for one that is far too easy, though that does less harm.
EASE, EASE_COST = 0.04, 2.0

_UNMET = SkillRecord()

Candidates = Mapping[str, Sequence[PoolTemplate]]  # by skill


class Proposal(NamedTuple):
    template: str
    skill: str
    level: PoolLevel
    logit: float
    chance: float


@dataclass(frozen=True, slots=True)
class Aim:
    """A candidate's score is its distance from the target, plus its costs. The lowest wins."""

    target: float
    skill_costs: Mapping[str, float]
    template_costs: Mapping[str, float]


def narrowed(candidates: Candidates, wanted: Callable[[PoolLevel], bool]) -> Candidates:
    kept: dict[str, list[PoolTemplate]] = {}
    for skill, templates in candidates.items():
        for template in templates:
            if levels := tuple(filter(wanted, template.levels)):
                kept.setdefault(skill, []).append(PoolTemplate(template.id, template.key, levels))
    return kept


def no_harder(candidates: Candidates, state: LearnerState) -> Candidates:
    """Those that may follow a miss. If the learner has since chosen something harder, its easiest."""
    ceiling = state.ceiling
    if not ceiling:
        return candidates
    if under := narrowed(candidates, lambda each: is_under(ceiling, each.difficulty, each.level)):
        return under
    easiest = min(each.levels[0].difficulty for templates in candidates.values() for each in templates)
    return narrowed(candidates, lambda level: level.difficulty <= easiest)


def nearest(candidates: Candidates, aim: Aim, state: LearnerState, shared: Terms, rng: Random) -> Proposal:
    best, lowest, overall = None, inf, state.practised
    for skill in sorted(candidates, key=lambda skill: aim.skill_costs.get(skill, 0.0)):
        skill_cost = aim.skill_costs.get(skill, 0.0)
        if skill_cost >= lowest:
            break
        history = state.skills.get(skill, _UNMET).history(overall)
        in_skill, skill_doubt, own_logit = model.standing(state.terms, shared, skill, history)
        for template, key, levels in candidates[skill]:
            cost = skill_cost + aim.template_costs.get(template, 0.0) + JITTER * rng.random()
            if cost >= lowest:
                continue
            lean, lean_doubt = model.add_up(shared, model.item_refinements(key, history, own_logit))
            for level in levels:
                ease, doubt = model.add_up(shared, level.inputs)
                logit = in_skill + lean + ease - level.difficulty
                chance = model.chance(logit, skill_doubt + lean_doubt + doubt, level.guess)
                score = cost + _off_target(logit, chance, aim.target)
                if score < lowest:
                    best, lowest = Proposal(template, skill, level, logit, chance), score
                if chance < aim.target:
                    break  # The levels above are harder still.
    assert best, "there is always a candidate"
    return best


def _off_target(logit: float, chance: float, target: float) -> float:
    short = target - chance
    if short <= STRETCH:
        return abs(short) + EASE_COST * max(0.0, -short - EASE)
    # Far out of reach every chance is that of a guess, and only the logit tells hard from harder.
    return short + STRETCH_COST * (short - STRETCH) + max(0.0, -1 - logit)
