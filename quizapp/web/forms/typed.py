"""The field in which an answer is typed."""

import re
from collections.abc import Mapping

from quizapp.maths.reading import MAX_LENGTH
from quizapp.maths.units import UNITS, Unit
from quizapp.maths.vocabulary import DOWN, UP
from quizapp.questions.question import Question

LONGEST = MAX_LENGTH
_DIRECTIONS = {word for unit in UNITS.values() if unit.directions for word in unit.directions[:2]}
_SAYS_WHICH_WAY = re.compile(rf"\b(?:{UP}|{DOWN})\b", re.IGNORECASE)


def unit_of(question: Question) -> Unit | None:
    return UNITS.get(question.answer.unit)


def directions(unit: Unit) -> list[tuple[str, str]]:
    return [(word, word.capitalize()) for word in (unit.directions or ())[:2]]


def typed_answer(form: Mapping[str, str], name: str = "typed") -> str:
    """What was typed, then the direction that was picked beside it unless the text gives its own."""
    text, direction = form.get(name, "").strip(), form.get(f"{name}-direction")
    if text and direction in _DIRECTIONS and not _SAYS_WHICH_WAY.search(text[:LONGEST]):
        return f"{text} {direction}"
    return text
