"""Questions for a projector: those of a saved worksheet, and others like any one question."""

import json
import zlib
from collections.abc import Hashable
from random import Random

from sqlalchemy import select

from quizapp.errors import QuizError
from quizapp.exports.worksheet import Worksheet
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.generator import generate_set
from quizapp.questions.question import Question
from quizapp.services.attempt_log.write import traps_held
from quizapp.services.worksheets.drawing import SEED_BITS
from quizapp.services.worksheets.saved import Saved
from quizapp.store.database import Database
from quizapp.store.tables.worksheets import worksheets

MOST_ALIKE = 12
_TRIES_EACH = 12


def printed_set(database: Database, saved: Saved, number: int) -> Worksheet | None:
    """The worksheet with only that set, from 1, as it was printed. None until its first file is begun."""
    row = database.first(select(worksheets.c.content).filter_by(id=saved.summary.id))
    if row is None or row.content is None:
        return None
    # Only this set is read into questions, since a worksheet may have thousands.
    stored = json.loads(zlib.decompress(row.content))
    return Worksheet.from_stored(stored | {"sets": stored["sets"][number - 1 : number]})


def has_others(catalogue: Catalogue, question: Question) -> bool:
    return not question.fixed and question.template in catalogue.templates


def another_like(catalogue: Catalogue, question: Question, turn: int, trap: str | None) -> Question | None:
    """The same kind and level with other numbers, or None if it has none.

    Each turn, from 1, has a question of its own while they last, and gives the same one when asked again.
    Those that ask for the same thing, and in which the trap can be fallen into, come first.
    """
    if not has_others(catalogue, question):
        return None
    source, rng = catalogue.template(question.template), Random(question.seed)
    seen = set(question.identity)
    alike: list[Question] = []
    unlike: list[Question] = []
    for _ in range(_TRIES_EACH * (MOST_ALIKE + 1)):
        try:
            whole = generate_set(source, question.level, rng.getrandbits(SEED_BITS), len(question.options))
        except QuizError:
            break
        drawn = max(whole, key=lambda each: (trap in traps_held(each), each.part == question.part))
        if seen.isdisjoint(drawn.identity):
            seen |= drawn.identity
            fits = trap in traps_held(drawn) if trap else _asked_for(drawn) == _asked_for(question)
            (alike if fits else unlike).append(drawn)
            if len(alike) == turn:
                return drawn
    found = alike + unlike
    return found[(turn - 1) % len(found)] if found else None


def _asked_for(question: Question) -> Hashable:
    """One template may ask for different things. The questions on a stimulus are drawn afresh with it."""
    return None if question.part else (question.answer.unit, frozenset(question.givens))
