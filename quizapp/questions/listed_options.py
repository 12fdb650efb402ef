"""Options that are taken from a list in the question, such as the terms of a series."""

from collections.abc import Sequence
from fractions import Fraction
from random import Random
from typing import Any

from quizapp.maths.surds import Surd, as_fraction
from quizapp.questions.choices import MAX_COUNT
from quizapp.questions.language.figures import as_answer
from quizapp.questions.language.limits import TemplateError, UnusableError
from quizapp.questions.question import Answer, Option, Trap


def listed_options(
    answer: Answer, traps: Sequence[Trap], listed: Any, count: int, random: Random
) -> tuple[Option, ...]:
    """Named mistakes get no preference: they are the key's neighbours, and would point to it."""
    if type(listed) is not list or not all(type(item) in (Fraction, Surd) for item in listed):
        raise TemplateError("options.among: it must be a list of numbers")
    listed = [as_fraction(item) for item in listed]
    if answer.value not in listed:
        raise TemplateError(f"options.among: the key, {answer.text}, is not in the list")
    # Whatever the count, so that the numbers of a seed do not depend on it.
    others = [item for item in dict.fromkeys(listed) if item != answer.value]
    if len(others) < MAX_COUNT - 1 or listed.count(answer.value) > 1:
        raise UnusableError(f"options.among: it needs {MAX_COUNT} different numbers, and the key only once")
    if not count:
        return ()
    named = {trap.value: trap.mistake for trap in traps}
    wrong = random.sample(others, count - 1)
    options = [
        Option(as_answer(item, answer.unit, answer.places), item, False, named.get(item)) for item in wrong
    ]
    options.insert(random.randrange(count), Option(answer.text, answer.value, True))
    return tuple(options)
