"""Choosing the questions of a diagnostic: spread over an exam's topics, each near the learner's level."""

from collections import Counter
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from quizapp.learning.candidates import Aim, Proposal, nearest
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool
from quizapp.learning.stakes import SkillStakes, marks_by_topic
from quizapp.learning.state import LearnerState

LONGEST = 20
# Among options, an answer says most when its chance is about two in three. The first is easier, to settle in.
TARGET, FIRST_TARGET = 0.65, 0.85
# A topic gets a second question before another gets its first only if it has this many times the marks.
BREADTH = 4
# These are weighed against the distance from the target chance.
MARKS_BONUS, DEPTH_COST, SAME_SKILL_COST = 0.1, 0.02, 0.5


class Probe(NamedTuple):
    """A question that the diagnostic has had an answer to."""

    template: str
    skill: str
    topic: str
    not_learnt: bool


def diagnostic_length(pool: Pool) -> int:
    """No kind is asked twice, so a small syllabus has a shorter one."""
    return min(LONGEST, pool.size)


def next_probe(
    skills: Sequence[SkillStakes],
    pool: Pool,
    asked: Sequence[Probe],
    state: LearnerState,
    shared: Terms,
    rng: Random,
) -> Proposal | None:
    """None when all that is left has been asked, or builds on something that the learner has not learnt."""
    used, not_learnt = {each.template for each in asked}, {each.skill for each in asked if each.not_learnt}
    unused = {
        skill: templates
        for skill, pooled in pool.skills.items()
        if (templates := [each for each in pooled.templates if each.id not in used])
    }
    left = [
        each
        for each in skills
        if each.skill in unused and not_learnt.isdisjoint({each.skill, *each.builds_on})
    ]
    if not left:
        return None
    topic = _next_topic(left, asked)
    within = [each for each in left if each.topic == topic]
    times, most_marks = Counter(each.skill for each in asked), max(each.marks for each in within)
    # After "not learnt", what matters is whether they have begun the topic at all.
    depth_cost = (
        SAME_SKILL_COST if any(each.not_learnt and each.topic == topic for each in asked) else DEPTH_COST
    )
    costs = {
        each.skill: SAME_SKILL_COST * times[each.skill]
        + depth_cost * len(each.builds_on)
        - MARKS_BONUS * each.marks / most_marks
        for each in within
    }
    aim = Aim(TARGET if asked else FIRST_TARGET, costs, {})
    return nearest({skill: unused[skill] for skill in costs}, aim, state, shared, rng)


def _next_topic(left: Sequence[SkillStakes], asked: Sequence[Probe]) -> str:
    marks, times = marks_by_topic(left), Counter(each.topic for each in asked)
    last = asked[-1].topic if asked else None
    return min(marks, key=lambda topic: (topic == last, -marks[topic] / BREADTH ** times[topic]))
