"""Which skills a learner is ready to meet."""

from quizapp.learning import model
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool, PoolSkill
from quizapp.learning.progress import usual_standing
from quizapp.learning.state import LearnerState, SkillRecord

EARNED_TO_PASS = 2
# A strong learner passes a skill unseen, once they have shown enough and would very likely get it right.
EARNED_TO_SKIP = 7
SHARE_TO_SKIP = 0.8
CHANCE_TO_SKIP = 0.75

_UNMET = SkillRecord()


def has_passed(record: SkillRecord) -> bool:
    """Lucky guesses among many misses do not pass a skill."""
    return record.earned >= EARNED_TO_PASS and record.footing >= EARNED_TO_PASS


def may_skip(state: LearnerState) -> bool:
    return state.earned >= max(EARNED_TO_SKIP, SHARE_TO_SKIP * state.practised)


def is_easy(skill: str, pooled: PoolSkill, state: LearnerState, shared: Terms) -> bool:
    record = state.skills.get(skill, _UNMET)._replace(usual=pooled.usual)
    return model.chance(*usual_standing(state.terms, shared, skill, record)) >= CHANCE_TO_SKIP


def open_skills(pool: Pool, state: LearnerState, shared: Terms) -> list[str]:
    """The pool's skills whose prerequisites in the pool are passed, in teaching order. Never empty.

    A skill in which the learner has had right answers stays open.
    """
    strong = may_skip(state)
    passed: set[str] = set()
    ready = []
    for skill, pooled in pool.skills.items():
        record = state.skills.get(skill, _UNMET)
        if record.earned < EARNED_TO_PASS and not passed.issuperset(pooled.needs):
            continue
        ready.append(skill)
        if has_passed(record) or (strong and is_easy(skill, pooled, state, shared)):
            passed.add(skill)
    return ready
