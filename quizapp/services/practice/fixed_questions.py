"""A teacher's fixed questions in practice. They run out, so they come in turn and not by the selector."""

from functools import lru_cache
from random import Random

from sqlalchemy import Connection, bindparam, select

from quizapp.learning.reasons import Reason
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.fixed import FixedSource
from quizapp.questions.generator import generate
from quizapp.questions.source import ID_PREFIX
from quizapp.services.practice.focus import Focus, templates_for
from quizapp.services.practice.next_question import Drawn, Situation
from quizapp.store.tables.attempts import attempts

_ANSWERED = (
    select(attempts.c.template, attempts.c.correct)
    .where(attempts.c.learner_id == bindparam("learner"), attempts.c.fixed_key.is_not(None))
    .order_by(attempts.c.id)
)
# So that a question just missed is not simply copied from the last screen.
_REST = 3


def next_fixed(
    connection: Connection, catalogue: Catalogue, learner_id: int, situation: Situation, rng: Random
) -> Drawn | None:
    """Beside questions with new numbers, every second one is fixed, until each has been asked once.

    With nothing else to ask they come again: those that were wrong first, then the longest ago.
    """
    fixed, has_others = _in_focus(catalogue, situation.focus)
    state = situation.state
    if not fixed or (has_others and state.recent and state.recent[-1].startswith(ID_PREFIX)):
        return None
    rows = connection.execute(_ANSWERED, {"learner": learner_id}).all()
    latest = {row.template: (turn, row.correct) for turn, row in enumerate(rows)}
    unseen = [each for each in fixed if each.id not in latest]
    if has_others:
        # Nothing but the easiest follows a miss, and a wide choice does not leap to a skill not yet met.
        named = {*situation.focus.skills, *situation.focus.templates, *state.skills}
        unseen = [
            each
            for each in unseen
            if (each.level == 1 or not state.ceiling)
            and (not named.isdisjoint((each.skill, each.id)) or each.skill.startswith(ID_PREFIX))
        ]
    if unseen:
        source, reason = min(unseen, key=lambda each: (each.level, rng.random())), "from-teacher"
    elif has_others:
        return None
    else:
        rested = [each for each in fixed if each.id not in state.recent[-_REST:]]
        source = min(
            rested or fixed, key=lambda each: (bool(rested) and latest[each.id][1], latest[each.id][0])
        )
        reason = "seen-before"
    return Drawn(generate(source, source.level, rng.getrandbits(48)), source, Reason(reason))


@lru_cache(maxsize=128)
def _in_focus(catalogue: Catalogue, focus: Focus) -> tuple[tuple[FixedSource, ...], bool]:
    """Its fixed questions, and whether it has any others."""
    found = templates_for(catalogue, focus)
    fixed = tuple(each for each in found if isinstance(each, FixedSource))
    return fixed, len(fixed) < len(found)
