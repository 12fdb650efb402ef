"""Planning a remedial sheet: the skills that a learner is stuck on, then their mistakes and weaker skills."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import cycle, islice
from random import Random

from quizapp.learning.floor import FIRM, STUCK, detour_from
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool
from quizapp.learning.progress import mastery
from quizapp.learning.selector import EASIER, USUAL, Choice, Preferences, choose
from quizapp.learning.state import LearnerState

MOST_SKILLS = 3
QUESTIONS_FOR_A_MISTAKE = QUESTIONS_FOR_A_PREREQUISITE = QUESTIONS_WHEN_STUCK = 2
STEP_BACK_BELOW = 0.2

# A skill, and the mistake that its question should give the chance to avoid.
_Place = tuple[str, str | None]


@dataclass(frozen=True, slots=True)
class Needs:
    """Each list has the most pressing first."""

    practised: tuple[str, ...]
    weak: tuple[str, ...]  # not mastered, and with a miss or a question left blank
    mistakes: tuple[tuple[str, str], ...]  # (skill, mistake)
    stuck: tuple[str, ...] = ()
    too_early: frozenset[str] = frozenset()

    @property
    def foremost(self) -> tuple[str, ...]:
        return (self.stuck or self.weak or self.practised)[:MOST_SKILLS]


def needs_of(
    state: LearnerState,
    shared: Terms,
    pools: Mapping[str, Pool],
    stuck: Sequence[str] = (),
    too_early: Collection[str] = (),
    left_blank: Sequence[str] = (),
) -> Needs:
    """`pools` has one pool for each skill that the sheet may cover.

    The caller says which skills the learner is stuck on, which have too few answers to judge, and which
    they left blank on paper. The model knows nothing of a blank.
    """
    known = {skill: mastery(state, shared, skill) for skill in pools if skill in state.skills}
    stuck = tuple(skill for skill in stuck if skill in known)
    practised = sorted(known, key=lambda skill: (skill not in stuck, skill in too_early, known[skill].level))
    weak = [s for s in practised if not known[s].mastered and known[s].earned < known[s].answered]
    weak += [s for s in left_blank if s in pools and s not in weak and not (s in known and known[s].mastered)]
    mistakes = _open_mistakes(state, pools, practised)
    return Needs(tuple(practised), tuple(weak), tuple(mistakes), stuck, frozenset(too_early))


def plan_sheet(
    state: LearnerState,
    shared: Terms,
    pools: Mapping[str, Pool],
    needs: Needs,
    otherwise: Sequence[str],
    count: int,
    now: datetime,
    rng: Random,
    ladder: Pool | None = None,
) -> list[Choice]:
    """Skill by skill, easy to hard. A learner who has met none of the skills is given `otherwise`.

    `ladder` is all the pools in one. With it, a learner who is stuck may be taken back to a prerequisite.
    """
    leading: set[str] = set(needs.stuck)
    if needs.stuck:
        earlier = _prerequisite(state, shared, ladder, needs.stuck) if ladder else []
        leading.update(earlier)
        places = _places_when_stuck(needs, earlier, count)
    else:
        places = [*(needs.mistakes * QUESTIONS_FOR_A_MISTAKE)[: (count + 1) // 2]]
        places += [(skill, None) for skill in islice(cycle(needs.foremost or otherwise), count - len(places))]
    # There is no hint to take on paper, so whoever is struggling gets the easier questions.
    challenge = USUAL if needs.practised and not (needs.stuck or needs.weak) else EASIER
    choices: list[Choice] = []
    for skill, mistake in places:
        used = tuple(choice.template for choice in choices if choice.skill == skill)
        # The floor answers one miss at a time, which paper cannot do.
        so_far = replace(state, traps={}, recent=used, footing=FIRM, ceiling=None)
        pool = pools[skill] if mistake else _without_latest(pools[skill], skill, used)
        choices.append(choose(pool, so_far, shared, now, rng, Preferences(challenge, mistake)))
    order = list(ladder.skills if ladder else pools)
    return sorted(
        choices, key=lambda it: (it.skill not in leading, order.index(it.skill), it.level, -it.chance)
    )


def _open_mistakes(
    state: LearnerState, pools: Mapping[str, Pool], practised: Sequence[str]
) -> list[tuple[str, str]]:
    """The latest first, each in the skill where it was made if that can be."""
    found = []
    for mistake, trap in sorted(state.traps.items(), key=lambda pair: (pair[1].avoided, -pair[1].after)):
        holding = [skill for skill in practised if mistake in pools[skill].traps]
        where_met = [
            skill
            for skill in holding
            if any(each.id == trap.template for each in pools[skill].skills[skill].templates)
        ]
        if holding:
            found.append(((where_met or holding)[0], mistake))
    return found


def _prerequisite(state: LearnerState, shared: Terms, ladder: Pool, stuck: Sequence[str]) -> list[str]:
    """The one skill, if any, that practice would step back to."""
    for skill in stuck:
        record = state.skills[skill]
        if mastery(state, shared, skill).level < STEP_BACK_BELOW:
            # Only practice lowers a footing that far, and a class without phones has only tests.
            record = record._replace(footing=STUCK)
        detour = detour_from(skill, ladder, replace(state, skills={**state.skills, skill: record}), shared)
        if detour and detour.skill not in stuck and detour.skill not in state.reviews:
            return [detour.skill]
    return []


def _places_when_stuck(needs: Needs, earlier: Sequence[str], count: int) -> list[_Place]:
    """Anything else has a third of the sheet at most, and only once each stuck skill has its questions."""
    room = max(0, min(count // 3, count - QUESTIONS_WHEN_STUCK * len(needs.stuck)))
    others: list[_Place] = [(skill, None) for skill in earlier for _ in range(QUESTIONS_FOR_A_PREREQUISITE)]
    others += [each for each in needs.mistakes if each[0] not in {*needs.stuck, *needs.too_early}]
    places = others[:room]
    dealt = list(islice(cycle(needs.stuck), count - len(places)))
    for skill in needs.stuck:
        share = dealt.count(skill)
        made: list[_Place] = [each for each in needs.mistakes if each[0] == skill]
        own = (made * QUESTIONS_FOR_A_MISTAKE)[: (share + 1) // 2]
        places += own + [(skill, None)] * (share - len(own))
    return places


def _without_latest(pool: Pool, skill: str, used: Sequence[str]) -> Pool:
    """Practice repeats the easiest kind for a weak learner. A sheet goes round the easier half."""
    pooled = pool.skills[skill]
    latest = used[::-1][: len(pooled.templates) // 2]
    left = tuple(template for template in pooled.templates if template.id not in latest)
    return replace(pool, skills={skill: replace(pooled, templates=left)})
