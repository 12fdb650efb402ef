"""The floor under a learner who keeps missing: nothing harder, then a step back to a prerequisite.

A footing is a small running score of the latest answers. There is one for each skill, and one over all.
"""

from typing import NamedTuple

from quizapp.learning import model
from quizapp.learning.evidence import Evidence
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool, PoolSkill
from quizapp.learning.prerequisites import is_easy, may_skip
from quizapp.learning.state import Ceiling, LearnerState, SkillRecord

STUCK, FIRM = -3, 3
_ROUNDING = 1e-9
_UNMET = SkillRecord()


class Detour(NamedTuple):
    """Where a learner who is stuck on a skill goes next."""

    skill: str
    stuck_on: str
    mended: str | None = None  # on the way back up, the prerequisite that is now sound


def footing_after(footing: int, evidence: Evidence) -> int:
    """Only a miss at level 1 of practice makes a learner stuck, since easier questions are tried first."""
    if evidence.earned:
        return min(max(footing + 1, 0), FIRM)
    if not evidence.missed:
        return footing
    lowest = STUCK if evidence.level == 1 and not evidence.mock else min(footing, STUCK + 1)
    return max(footing - 1, lowest)


def ceiling_after(ceiling: Ceiling | None, evidence: Evidence) -> Ceiling | None:
    if evidence.earned and not evidence.mock:
        return None
    if evidence.mock or not (evidence.missed or evidence.hints):
        return ceiling
    misses = (ceiling.misses if ceiling else 0) + evidence.missed
    return Ceiling(model.difficulty_at(evidence.difficulty, evidence.level), evidence.level, misses)


def is_under(ceiling: Ceiling | None, difficulty: float, level: int) -> bool:
    return not ceiling or (level <= ceiling.level and difficulty <= ceiling.difficulty + _ROUNDING)


def detour_from(skill: str, pool: Pool, state: LearnerState, shared: Terms) -> Detour | None:
    """None unless the learner is stuck on it, and a prerequisite is missing or has just been mended."""
    record = state.skills.get(skill, _UNMET)
    if record.footing > STUCK or skill not in pool.ladder:
        return None
    earlier = _steps_down(skill, pool.ladder[skill].easiest, pool, state, shared)
    for need in earlier:
        its = state.skills.get(need, _UNMET)
        if its.footing >= FIRM and its.last_asked > record.last_asked and not state.ceiling:
            return Detour(skill, skill, mended=need)
    missing = [need for need in earlier if not _is_sound(need, pool.ladder[need], state, shared)]
    if not missing:
        return None
    # One that is under way is finished before another is begun.
    need = max(missing, key=lambda need: max(state.skills.get(need, _UNMET).last_asked, record.last_asked))
    further = detour_from(need, pool, state, shared)
    return further._replace(stuck_on=skill) if further else Detour(need, skill)


def _is_sound(skill: str, pooled: PoolSkill, state: LearnerState, shared: Terms) -> bool:
    footing = state.skills.get(skill, _UNMET).footing
    return footing >= FIRM or (footing >= 0 and may_skip(state) and is_easy(skill, pooled, state, shared))


def _steps_down(skill: str, start: float, pool: Pool, state: LearnerState, shared: Terms) -> list[str]:
    """The skill's prerequisites. One that begins harder than `start` gives way to its own, unless sound."""
    found = []
    for need in pool.ladder[skill].needs:
        pooled = pool.ladder[need]
        if pooled.easiest <= start or _is_sound(need, pooled, state, shared):
            found.append(need)
        else:
            found += _steps_down(need, start, pool, state, shared)
    return found
