"""Planning a remedial sheet: a learner's open mistakes first, then their weakest skills."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import cycle, islice
from random import Random

from quizapp.learning.floor import FIRM
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool
from quizapp.learning.progress import mastery
from quizapp.learning.selector import EASIER, USUAL, Choice, Preferences, choose
from quizapp.learning.state import LearnerState

MOST_SKILLS = 3
QUESTIONS_FOR_A_MISTAKE = 2


@dataclass(frozen=True, slots=True)
class Needs:
    practised: tuple[str, ...]  # weakest first
    weak: tuple[str, ...]  # those of them with a miss and no mastery
    mistakes: tuple[tuple[str, str], ...]  # (skill, mistake), the latest first


def needs_of(state: LearnerState, shared: Terms, pools: Mapping[str, Pool]) -> Needs:
    """`pools` has one pool for each skill that the sheet may cover."""
    known = {skill: mastery(state, shared, skill) for skill in pools if skill in state.skills}
    practised = sorted(known, key=lambda skill: known[skill].level)
    weak = [s for s in practised if not known[s].mastered and known[s].earned < known[s].answered]
    mistakes = []
    for mistake, trap in sorted(state.traps.items(), key=lambda pair: (pair[1].avoided, -pair[1].after)):
        holding = [skill for skill in practised if mistake in pools[skill].traps]
        where_met = [
            skill
            for skill in holding
            if any(each.id == trap.template for each in pools[skill].skills[skill].templates)
        ]
        if holding:
            mistakes.append(((where_met or holding)[0], mistake))
    return Needs(tuple(practised), tuple(weak), tuple(mistakes))


def plan_sheet(
    state: LearnerState,
    shared: Terms,
    pools: Mapping[str, Pool],
    needs: Needs,
    otherwise: Sequence[str],
    count: int,
    now: datetime,
    rng: Random,
) -> list[Choice]:
    """Skill by skill, easy to hard. A learner who has met none of the skills is given `otherwise`."""
    places: list[tuple[str, str | None]] = [*(needs.mistakes * QUESTIONS_FOR_A_MISTAKE)[: (count + 1) // 2]]
    skills = (needs.weak or needs.practised)[:MOST_SKILLS] or otherwise
    places += ((skill, None) for skill in islice(cycle(skills), count - len(places)))
    # There is no hint to take on paper, so whoever is struggling gets the easier questions.
    challenge = USUAL if needs.practised and not needs.weak else EASIER
    choices: list[Choice] = []
    for skill, mistake in places:
        used = tuple(choice.template for choice in choices if choice.skill == skill)
        # The floor answers one miss at a time, which paper cannot do.
        so_far = replace(state, traps={}, recent=used, footing=FIRM, ceiling=None)
        pool = pools[skill] if mistake else _without_latest(pools[skill], skill, used)
        choices.append(choose(pool, so_far, shared, now, rng, Preferences(challenge, mistake)))
    order = list(pools)
    return sorted(choices, key=lambda choice: (order.index(choice.skill), choice.level, -choice.chance))


def _without_latest(pool: Pool, skill: str, used: Sequence[str]) -> Pool:
    """Practice repeats the easiest kind for a weak learner. A sheet goes round the easier half."""
    pooled = pool.skills[skill]
    latest = used[::-1][: len(pooled.templates) // 2]
    left = tuple(template for template in pooled.templates if template.id not in latest)
    return replace(pool, skills={skill: replace(pooled, templates=left)})
