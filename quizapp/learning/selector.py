"""Choosing the next question: the template and level nearest to about a three-in-four chance of success."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime
from random import Random

from quizapp.learning.candidates import Aim, Candidates, Proposal, narrowed, nearest, no_harder
from quizapp.learning.floor import Detour, detour_from, is_under
from quizapp.learning.model import Terms
from quizapp.learning.pool import Pool
from quizapp.learning.prerequisites import has_passed, open_skills
from quizapp.learning.reasons import Reason
from quizapp.learning.state import RECENT_TEMPLATES, LearnerState, SkillRecord
from quizapp.learning.traps import traps_to_set

EASIER, USUAL, HARDER = -1, 0, 1
# A little above 0.75: a prediction that is out by a logit falls further below than it rises above.
TARGETS = {EASIER: 0.88, USUAL: 0.78, HARDER: 0.62}
FIRST_TARGET = 0.95  # nothing is known of a newcomer, and a hard opener sends them away
AIM_OFF, MOST_AIM_OFF, AIM_OFF_DAMPING = 0.5, 0.06, 10
MISSES_TO_EASE = 2

WAIT_BONUS, LONGEST_WAIT = 0.003, 60
UNPASSED_HASTE = 3  # a skill just begun returns sooner, since those after it are waiting on it
NEGLECT_BONUS, NEGLECTED_AFTER = 0.01, 75
REVIEW_BONUS = 0.6
MASTERED_COST = 0.04
# For each recent use. A repeat is better than a question that is far too hard, above all after misses.
REPEAT_COST, SHAKY_REPEAT_COST = 0.4, 0.05
# A prerequisite is shown in several kinds, so its last few are passed over while there is another.
DETOUR_KINDS, DETOUR_REPEAT_COST = 3, 10.0
# A returning trap may repeat a kind, though it tries not to.
TRAP_REPEAT_COST, SAME_TEMPLATE_COST = 0.05, 1.0
LOCKED_COST = 2.0  # for a trap that the learner asked for; one that returns unasked keeps to open skills
# A trap waits unless it has a question with this chance, or one hardly harder (in logits) than the next.
TRAP_CHANCE, TRAP_LEEWAY = 0.6, 0.3
HARD_BELOW, EASY_ABOVE = 0.6, 0.9

_UNMET = SkillRecord()
_MATCHED = Reason("matched")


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
    kind: str  # "trap", "review", "start", "new", "return", "prerequisite" or "practice"
    chance: float
    why: Reason = _MATCHED  # `reason` as a code, to be stored


def choose(
    pool: Pool,
    state: LearnerState,
    shared: Terms,
    now: datetime,
    rng: Random,
    preferences: Preferences | None = None,
) -> Choice:
    preferences = preferences or Preferences()
    ready = open_skills(pool, state, shared)
    aim = _aim(pool, ready, state, preferences.challenge, now.timestamp())

    if preferences.trap and preferences.trap in pool.traps:
        holding = no_harder(_sums_first(pool.traps[preferences.trap]), state)
        locked = {skill: LOCKED_COST for skill in holding if skill not in ready}
        aim = Aim(aim.target, locked, _trap_repeat_costs(state, preferences.trap))
        pick = nearest(holding, aim, state, shared, rng)
        return _choice(pool, pick, "trap", Reason("trap-as-asked"), preferences.trap)

    # A learner who is stuck is seen through it, before anything else is weighed.
    latest = max(pool.skills, key=lambda skill: state.skills.get(skill, _UNMET).last_asked)
    detour = detour_from(latest, pool, state, shared)
    if not detour:
        candidates = _after_a_miss({skill: pool.skills[skill].templates for skill in ready}, state)
        pick = nearest(candidates, aim, state, shared, rng)
        detour = detour_from(pick.skill, pool, state, shared)
    if detour:
        return _on_detour(detour, pool, state, shared, rng)

    for trap in traps_to_set(state, pool.traps, now, rng):
        if trapped := _trap_within_reach(trap, pool, ready, pick, aim, state, shared, rng):
            code = "trap-avoided" if state.traps[trap].avoided else "trap"
            return _choice(pool, trapped, "trap", Reason(code), trap)
    return _choice(pool, pick, *_why(pick, state, preferences.challenge, now.timestamp()))


def _choice(pool: Pool, pick: Proposal, kind: str, why: Reason, trap: str | None = None) -> Choice:
    words = why.in_words({skill: (pool.ladder or pool.skills)[skill].title for skill in why.skills})
    return Choice(pick.template, pick.skill, pick.level.level, trap, words, kind, pick.chance, why)


def _aim(pool: Pool, ready: list[str], state: LearnerState, challenge: int, now: float) -> Aim:
    left_out = min(RECENT_TEMPLATES, sum(len(pool.skills[skill].templates) for skill in ready) // 2)
    recent = Counter(state.recent[-left_out:] if left_out else ())
    target = _target(state, challenge)
    if state.footing < 0:
        # No skill is brought forward for having waited while the learner was missing.
        return Aim(target, {}, {template: SHAKY_REPEAT_COST * times for template, times in recent.items()})
    skill_costs = {skill: _skill_cost(state, skill, now) for skill in ready}
    return Aim(target, skill_costs, {template: REPEAT_COST * times for template, times in recent.items()})


def _target(state: LearnerState, challenge: int) -> float:
    """The model draws everyone towards the average, so aim off by how this learner has really fared."""
    usual = TARGETS[USUAL]
    if challenge < USUAL:
        return TARGETS[EASIER]
    if challenge > USUAL and _misses(state) < MISSES_TO_EASE:
        return TARGETS[HARDER]
    if not state.skills:
        return FIRST_TARGET
    practised = state.practised
    shortfall = (usual * practised - state.earned) / (practised + AIM_OFF_DAMPING)
    return usual + max(-MOST_AIM_OFF, min(MOST_AIM_OFF, AIM_OFF * shortfall))


def _misses(state: LearnerState) -> int:
    return state.ceiling.misses if state.ceiling else 0


def _skill_cost(state: LearnerState, skill: str, now: float) -> float:
    record = state.skills.get(skill, _UNMET)
    waited = state.asked - record.last_asked
    haste = 1 if has_passed(record) else UNPASSED_HASTE
    cost = -WAIT_BONUS * min(haste * waited, LONGEST_WAIT)
    if state.footing > 1:
        cost -= NEGLECT_BONUS * max(0, waited - NEGLECTED_AFTER)
    if review := state.reviews.get(skill):
        cost += -REVIEW_BONUS if review.due <= now else MASTERED_COST
    return cost


def _after_a_miss(candidates: Candidates, state: LearnerState) -> Candidates:
    """Nothing harder and no new skill; and after more misses something easier, while there is any."""
    ceiling = state.ceiling
    if not ceiling:
        return candidates
    candidates = no_harder(candidates, state)
    candidates = {skill: each for skill, each in candidates.items() if skill in state.skills} or candidates
    if ceiling.misses < MISSES_TO_EASE:
        return candidates
    return narrowed(candidates, lambda level: level.difficulty < ceiling.difficulty) or candidates


def _on_detour(detour: Detour, pool: Pool, state: LearnerState, shared: Terms, rng: Random) -> Choice:
    # Nothing on the way down or back is harder than the start of the skill that it is for.
    start = pool.ladder[detour.stuck_on].easiest
    candidates: Candidates = {detour.skill: pool.ladder[detour.skill].templates}
    candidates = narrowed(candidates, lambda each: each.level == 1 and each.difficulty <= start)
    aim = Aim(FIRST_TARGET, {}, _recency_costs(state.recent[-DETOUR_KINDS:], DETOUR_REPEAT_COST))
    pick = nearest(no_harder(candidates, state), aim, state, shared, rng)
    if detour.mended:
        kind = "practice" if pick.skill == detour.stuck_on else "prerequisite"
        return _choice(pool, pick, kind, Reason("step-up", (detour.mended, pick.skill)))
    return _choice(pool, pick, "prerequisite", Reason("step-back", (detour.stuck_on,)))


def _sums_first(holding: Candidates) -> Candidates:
    """Picking a formula does not show that a mistake would be avoided in a sum."""
    return narrowed(holding, lambda level: level.worked) or holding


def _recency_costs(recent: tuple[str, ...], cost: float) -> dict[str, float]:
    return {template: cost * (1 + place / 10) for place, template in enumerate(recent)}


def _trap_repeat_costs(state: LearnerState, trap: str) -> dict[str, float]:
    costs = _recency_costs(state.recent, TRAP_REPEAT_COST)
    costs |= dict.fromkeys(state.recent[-1:], SAME_TEMPLATE_COST)
    if trap in state.traps:
        costs[state.traps[trap].template] = SAME_TEMPLATE_COST
    return costs


def _trap_within_reach(
    trap: str,
    pool: Pool,
    ready: list[str],
    instead: Proposal,
    aim: Aim,
    state: LearnerState,
    shared: Terms,
    rng: Random,
) -> Proposal | None:
    skills = [skill for skill in ready if skill in state.skills] if state.ceiling else ready
    holding = _sums_first(pool.traps[trap])
    holding = {skill: each for skill, each in holding.items() if skill in skills}
    holding = narrowed(holding, lambda each: each.worked or not state.traps[trap].in_sum)
    holding = narrowed(holding, lambda each: is_under(state.ceiling, each.difficulty, each.level))
    if not holding:
        return None
    # Another kind if one is within reach, and otherwise the same kind again.
    for costs in (_trap_repeat_costs(state, trap), {}):
        pick = nearest(holding, replace(aim, skill_costs={}, template_costs=costs), state, shared, rng)
        if pick.chance >= TRAP_CHANCE or pick.logit >= instead.logit - TRAP_LEEWAY:
            return pick
    return None


def _why(pick: Proposal, state: LearnerState, challenge: int, now: float) -> tuple[str, Reason]:
    record, review = state.skills.get(pick.skill, _UNMET), state.reviews.get(pick.skill)
    if review and review.due <= now:
        return "review", Reason("review", (pick.skill,))
    if not state.skills:
        return "start", Reason("start")
    if not record.answered:
        return "new", Reason("new", (pick.skill,))
    if state.asked - record.last_asked >= 2 * RECENT_TEMPLATES:
        return "return", Reason("return", (pick.skill,))
    return "practice", Reason(_how_hard(pick, state, challenge))


def _how_hard(pick: Proposal, state: LearnerState, challenge: int) -> str:
    if (
        state.ceiling
        and state.footing < 0
        and is_under(state.ceiling, pick.level.difficulty, pick.level.level)
    ):
        return "easier" if pick.level.difficulty < state.ceiling.difficulty else "same-again"
    if challenge < USUAL and pick.chance >= TARGETS[USUAL]:
        return "easier-as-asked"
    if challenge > USUAL and pick.chance <= TARGETS[USUAL] and not state.ceiling:
        return "harder-as-asked"
    if pick.chance < HARD_BELOW:
        return "hard" if pick.level.level > 1 else "take-your-time"
    return "easy" if pick.chance > EASY_ABOVE and not state.ceiling else "matched"
