"""Which skills a learner is ready to meet."""

from quizapp.learning import model
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool
from quizapp.learning.progress import usual_standing
from quizapp.learning.state import LearnerState, SkillRecord

EARNED_TO_PASS = 2
# A learner who is stuck on one skill is not kept from all that follows it for ever.
PRACTISED_TO_PASS = 8
# A strong learner passes a skill unseen, once they have shown enough and would very likely get it right.
EARNED_TO_SKIP = 7
SHARE_TO_SKIP = 0.8
CHANCE_TO_SKIP = 0.75

_UNMET = SkillRecord()


def has_passed(record: SkillRecord) -> bool:
    return record.earned >= EARNED_TO_PASS or record.practised >= PRACTISED_TO_PASS


def open_skills(pool: Pool, state: LearnerState, shared: Terms) -> list[str]:
    """The pool's skills whose prerequisites in the pool are passed, in teaching order. Never empty."""
    may_skip = state.earned >= max(EARNED_TO_SKIP, SHARE_TO_SKIP * state.practised)
    passed: set[str] = set()
    ready = []
    for skill, pooled in pool.skills.items():
        record = state.skills.get(skill, _UNMET)
        if has_passed(record):
            passed.add(skill)
        elif not passed.issuperset(pooled.needs):
            continue
        elif may_skip:
            standing = usual_standing(state.terms, shared, skill, record._replace(usual=pooled.usual))
            if model.chance(*standing) >= CHANCE_TO_SKIP:
                passed.add(skill)
        ready.append(skill)
    return ready
