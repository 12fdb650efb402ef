"""A named mistake stays open until it is avoided twice, the second time on a later day."""

from collections.abc import Container, Mapping
from datetime import UTC, datetime
from random import Random

from quizapp.learning.evidence import Evidence
from quizapp.learning.state import LearnerState, OpenTrap

MOST_OPEN = 40
QUESTIONS_BETWEEN = 2  # so that the learner recalls the remedy and does not just copy it
RETURNS_WITHIN = 5
MISSES_A_DAY = 2
OLDER_TRAP_EVERY = 3
OLDER_TRAPS_TRIED = 5  # one may have no question within the learner's reach
DAY = 86_400
SHORTEST_NIGHT = 4 * 3600


def traps_after(traps: Mapping[str, OpenTrap], evidence: Evidence, asked: int) -> dict[str, OpenTrap]:
    """`asked` counts this answer."""
    still_open = dict(traps)
    soon = asked + QUESTIONS_BETWEEN
    for mistake in evidence.traps:
        trap = still_open.get(mistake)
        if trap is None or rests_until(trap, evidence.at):
            continue
        if trap.in_sum and not evidence.worked:
            continue
        resting = trap._replace(
            template=evidence.template, after=asked, not_before=_next_day(evidence), missed=0
        )
        if evidence.earned and trap.avoided:
            del still_open[mistake]
        elif evidence.earned:
            still_open[mistake] = resting._replace(avoided=1)
        elif evidence.mock:
            continue
        elif trap.missed + 1 >= MISSES_A_DAY:
            still_open[mistake] = resting
        else:
            # A miss must not put off a return that is already promised.
            after = trap.after if asked <= trap.after else soon
            still_open[mistake] = trap._replace(
                template=evidence.template, after=after, missed=trap.missed + 1
            )

    if evidence.mistake and not evidence.correct:
        before = still_open.pop(evidence.mistake, None)
        in_sum = evidence.worked or bool(before and before.in_sum)
        # A mock can open many at once, so they join the older traps, which take turns.
        not_before = int(evidence.at.timestamp()) if evidence.mock else 0
        still_open[evidence.mistake] = OpenTrap(
            evidence.template, asked if evidence.mock else soon, not_before, in_sum=in_sum
        )
        if len(still_open) > MOST_OPEN:
            del still_open[min(still_open, key=lambda mistake: (still_open[mistake].after, mistake))]
    return still_open


def due_traps(state: LearnerState, by: datetime) -> list[str]:
    """The open mistakes that are not resting until another day."""
    return sorted(mistake for mistake, trap in state.traps.items() if not rests_until(trap, by))


def rests_until(trap: OpenTrap, now: datetime) -> datetime | None:
    """When the next try at a trap will count, or None if one would count now."""
    return datetime.fromtimestamp(trap.not_before, UTC) if now.timestamp() < trap.not_before else None


def traps_to_set(state: LearnerState, possible: Container[str], now: datetime, rng: Random) -> list[str]:
    """Mistakes just made come first. Older ones take a share of the questions, never all of them."""
    ready = [m for m in due_traps(state, now) if m in possible and state.traps[m].after <= state.asked]
    fresh = [
        mistake
        for mistake in ready
        if not (trap := state.traps[mistake]).not_before
        and state.asked - trap.after < RETURNS_WITHIN - QUESTIONS_BETWEEN
    ]
    fresh.sort(key=lambda mistake: (state.traps[mistake].missed, state.traps[mistake].after))
    if state.asked % OLDER_TRAP_EVERY:
        return fresh
    older = [mistake for mistake in ready if mistake not in fresh]
    return fresh + rng.sample(older, min(len(older), OLDER_TRAPS_TRIED))


def _next_day(evidence: Evidence) -> int:
    now, offset = int(evidence.at.timestamp()), evidence.utc_offset * 60
    midnight = ((now + offset) // DAY + 1) * DAY - offset
    return max(midnight, now + SHORTEST_NIGHT)
