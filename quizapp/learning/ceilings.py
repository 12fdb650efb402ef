"""The best chance that a learner could have with any question of a skill.

Most open skills are too hard for now, and a ceiling says so without each of their templates being weighed.
"""

from collections.abc import Sequence
from typing import NamedTuple

from quizapp.learning import model
from quizapp.learning.model import Term, Terms
from quizapp.learning.pool import PoolSkill, PoolTemplate

_UNMET = (0.0, 0.0)


class _Extremes(NamedTuple):
    """Over every template and level of a skill."""

    ease: float
    slope: float
    lean: float
    least_doubt: float
    guess: float


def best_chance(
    skill: str, pooled: PoolSkill, shared: Terms, logit: float, variance: float, own_logit: float, run: float
) -> float:
    """`logit`, `variance` and `own_logit` are the learner's `model.standing` in the skill."""
    ease, slope, lean, least_doubt, guess = _extremes(skill, pooled, shared)
    top = logit + ease + abs(own_logit) * slope + abs(run) * lean
    # Doubt draws a chance towards evens, which helps only one that is below them.
    doubt = least_doubt if top > 0 else model.most_doubt(own_logit, run)
    return model.chance(top, variance + doubt, guess)


def _extremes(skill: str, pooled: PoolSkill, shared: Terms) -> _Extremes:
    # An answer that moves a template's terms replaces its skill's term too.
    mark: Term | None = shared.get("skill:" + skill)
    kept = pooled.extremes.get("last")
    if kept is None or mark is None or kept[0] is not mark:
        kept = pooled.extremes["last"] = mark, _measured(pooled.templates, shared)
    return kept[1]


def _measured(templates: Sequence[PoolTemplate], shared: Terms) -> _Extremes:
    eases, slopes, leans, doubts, guesses = [], [], [], [], []
    for _, key, levels in templates:
        ease, doubt = shared.get(key) or (0.0, model.TEMPLATE_VARIANCE)
        slopes.append(abs(shared.get("slope:" + key, _UNMET)[0]))
        leans.append(abs(shared.get("run:" + key, _UNMET)[0]))
        for _, level_key, difficulty, guess, _ in levels:
            level_ease, level_doubt = shared.get(level_key) or (0.0, model.LEVEL_VARIANCE)
            eases.append(ease + level_ease - difficulty)
            doubts.append(doubt + level_doubt)
            guesses.append(guess)
    return _Extremes(max(eases), max(slopes), max(leans), min(doubts), max(guesses))
