"""Choosing the next question: the template and level nearest to about a three-in-four chance of success."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from math import inf
from operator import itemgetter
from random import Random
from typing import NamedTuple

from quizapp.learning import model
from quizapp.learning.ceilings import best_chance
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool, PoolTemplate
from quizapp.learning.prerequisites import has_passed, open_skills
from quizapp.learning.state import RECENT_TEMPLATES, LearnerState, SkillRecord
from quizapp.learning.traps import trap_to_set

EASIER, USUAL, HARDER = -1, 0, 1
# A little above 0.75: a prediction that is out by a logit falls further below than it rises above.
TARGETS = {EASIER: 0.88, USUAL: 0.78, HARDER: 0.62}
FIRST_TARGET = 0.95  # nothing is known of a newcomer, and a hard opener sends them away
AIM_OFF, MOST_AIM_OFF, AIM_OFF_DAMPING = 0.5, 0.06, 10

# A candidate's score is its distance from the target, plus these. The lowest wins.
JITTER = 0.02
WAIT_BONUS, LONGEST_WAIT = 0.003, 60
UNPASSED_HASTE = 3  # a skill just begun returns sooner, since those after it are waiting on it
NEGLECT_BONUS, NEGLECTED_AFTER = 0.01, 75
# A long wait is a reason for a question a little off target, but not for one that is far too hard.
STRETCH, STRETCH_COST = 0.05, 5.0
REVIEW_BONUS = 0.3
MASTERED_COST = 0.04
# Only a returning trap may break the rules on prerequisites and repeats, and it tries not to.
LOCKED_COST = 1.0
RECENT_COST = 0.05
SAME_TEMPLATE_COST = 0.2

_UNMET = SkillRecord()
_NEW_LEVEL = (0.0, model.LEVEL_VARIANCE)


@dataclass(frozen=True, slots=True)
class Preferences:
    challenge: int = USUAL  # EASIER, USUAL or HARDER
    trap: str | None = None  # "practise this trap": every question holds it, if the pool has any that can


@dataclass(frozen=True, slots=True)
class Choice:
    template: str
    skill: str
    level: int
    trap: str | None  # serve a question that holds this mistake
    reason: str  # one line for the student
    kind: str  # "trap", "review", "start", "new", "return" or "practice"
    chance: float


class _Best(NamedTuple):
    template: str
    skill: str
    level: int
    chance: float


def choose(
    pool: Pool,
    state: LearnerState,
    shared: Terms,
    now: datetime,
    rng: Random,
    preferences: Preferences | None = None,
) -> Choice:
    preferences = preferences or Preferences()
    moment = now.timestamp()
    ready = open_skills(pool, state, shared)
    trap = preferences.trap if preferences.trap in pool.traps else trap_to_set(state, pool.traps, now, rng)

    candidates: Mapping[str, Sequence[PoolTemplate]]
    if trap:
        candidates = pool.traps[trap]
        skill_costs = {skill: 0.0 if skill in ready else LOCKED_COST for skill in candidates}
        template_costs = {
            template: RECENT_COST * (1 + place / 10) for place, template in enumerate(state.recent)
        }
        template_costs.update(dict.fromkeys(state.recent[-1:], SAME_TEMPLATE_COST))
        if trap in state.traps:
            template_costs[state.traps[trap].template] = SAME_TEMPLATE_COST
    else:
        candidates = {skill: pool.skills[skill].templates for skill in ready}
        skill_costs = {skill: _skill_cost(state, skill, moment) for skill in ready}
        left_out = min(RECENT_TEMPLATES, sum(map(len, candidates.values())) // 2)
        template_costs = dict.fromkeys(state.recent[-left_out:] if left_out else (), inf)

    target = _target(state, preferences.challenge)
    best = _nearest(pool, candidates, skill_costs, template_costs, state, shared, target, rng)
    kind, reason = _reason(pool, state, best, trap, moment, preferences)
    return Choice(best.template, best.skill, best.level, trap, reason, kind, best.chance)


def _target(state: LearnerState, challenge: int) -> float:
    """The model draws everyone towards the average, so aim off by how this learner has really fared."""
    usual = TARGETS[USUAL]
    if challenge != USUAL:
        return TARGETS[EASIER if challenge < USUAL else HARDER]
    if not state.skills:
        return FIRST_TARGET
    practised = state.practised
    shortfall = (usual * practised - state.earned) / (practised + AIM_OFF_DAMPING)
    return usual + max(-MOST_AIM_OFF, min(MOST_AIM_OFF, AIM_OFF * shortfall))


def _skill_cost(state: LearnerState, skill: str, now: float) -> float:
    record = state.skills.get(skill, _UNMET)
    waited = state.asked - record.last_asked
    haste = 1 if has_passed(record) else UNPASSED_HASTE
    cost = -WAIT_BONUS * min(haste * waited, LONGEST_WAIT) - NEGLECT_BONUS * max(0, waited - NEGLECTED_AFTER)
    if review := state.reviews.get(skill):
        cost += -REVIEW_BONUS if review.due <= now else MASTERED_COST
    return cost


def _nearest(
    pool: Pool,
    candidates: Mapping[str, Sequence[PoolTemplate]],
    skill_costs: Mapping[str, float],
    template_costs: Mapping[str, float],
    state: LearnerState,
    shared: Terms,
    target: float,
    rng: Random,
) -> _Best:
    """Skills are taken from the most hopeful, until none could beat the best so far."""
    hopes, overall = [], state.practised
    for skill, skill_cost in skill_costs.items():
        history = state.skills.get(skill, _UNMET).history(overall)
        standing = model.standing(state.terms, shared, skill, history)
        ceiling = best_chance(skill, pool.skills[skill], shared, *standing, history.run)
        hopes.append((skill_cost + _off_target(min(ceiling, target), target), skill, history, standing))
    hopes.sort(key=itemgetter(0))

    best, lowest, jitter = None, inf, rng.random
    for hope, skill, history, (logit, variance, own_logit) in hopes:
        if hope >= lowest:
            break
        skill_cost = skill_costs[skill]
        least_off = hope - skill_cost
        for template, key, levels in candidates[skill]:
            cost = skill_cost + template_costs.get(template, 0.0) + JITTER * jitter()
            if cost + least_off >= lowest:
                continue
            ease, doubt = model.template_standing(shared, key, history, own_logit)
            for level, level_key, difficulty, guess, _ in levels:
                level_ease, level_doubt = shared.get(level_key, _NEW_LEVEL)
                chance = model.chance(
                    logit + ease + level_ease - difficulty, variance + doubt + level_doubt, guess
                )
                score = cost + _off_target(chance, target)
                if score < lowest:
                    best, lowest = (template, skill, level, chance), score
                if chance < target:
                    break  # The levels above are harder still.
    assert best, "at most half of the open templates are left out"
    return _Best(*best)


def _off_target(chance: float, target: float) -> float:
    short = target - chance
    return abs(short) if short <= STRETCH else short + STRETCH_COST * (short - STRETCH)


def _reason(
    pool: Pool, state: LearnerState, best: _Best, trap: str | None, now: float, preferences: Preferences
) -> tuple[str, str]:
    title = pool.skills[best.skill].title
    record, review = state.skills.get(best.skill, _UNMET), state.reviews.get(best.skill)
    if trap and trap == preferences.trap:
        return "trap", "You asked to practise this trap."
    if trap and state.traps[trap].avoided:
        return "trap", "You avoided this trap last time. Avoid it once more and it is cleared."
    if trap:
        return "trap", "This one has a trap that caught you earlier. Can you spot it?"
    if review and review.due <= now:
        return "review", f"Time for a review, to keep it fresh: {title}."
    if not state.skills:
        return "start", "A first question, to find your level."
    if not record.answered:
        return "new", f"Something new for you: {title}."
    if state.asked - record.last_asked >= 2 * RECENT_TEMPLATES:
        return "return", f"Back to a skill you have not seen for a while: {title}."
    if preferences.challenge < USUAL and best.chance >= TARGETS[USUAL]:
        return "practice", "An easier one, as you asked."
    if preferences.challenge > USUAL and best.chance <= TARGETS[USUAL]:
        return "practice", "A harder one, as you asked."
    if best.chance < 0.6:
        return "practice", "This one is a stretch. Take a hint if you need it."
    if best.chance > 0.9:
        return "practice", "You know this well, so try it for speed."
    return "practice", "Picked to match your level: not too easy, not too hard."
