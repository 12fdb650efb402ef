"""The places in a sum where mental arithmetic has a faster way than working it as it is written."""

from collections.abc import Callable
from fractions import Fraction

from quizapp.questions.language.algebra.evaluation import value_of
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.limits import TemplateError, unknown

# A student knows products up to this one by heart.
_IN_TABLES = 120


def _percentage(node: Notation) -> list[Fraction]:
    if node.op != "of" or node.parts[0].op != "percent":
        return []
    return [value_of(node.parts[0]) * 100, value_of(node.parts[1])]


def _divide_first(node: Notation) -> list[Fraction]:
    if node.op != "divide" or node.parts[0].op != "times":
        return []
    divisor = value_of(node.parts[1])
    factors = [value_of(part) for part in node.parts[0].parts]
    shared, other = factors if factors[0] % divisor == 0 else reversed(factors)
    helps = shared % divisor == 0 and other != divisor and shared * other > _IN_TABLES
    return [shared, divisor, other] if helps else []


def _near_ten(node: Notation) -> list[Fraction]:
    if node.op != "times":
        return []
    factors = [value_of(part) for part in node.parts]
    for near, other in (factors, factors[::-1]):
        if near % 10 in (1, 9) and other > 2 and near * other > _IN_TABLES:
            return [near, other]
    return []


_FINDERS: dict[str, Callable[[Notation], list[Fraction]]] = {
    "percentage": _percentage,
    "divide-first": _divide_first,
    "near-ten": _near_ten,
}


def quick_part(notation: Notation, how: str) -> list[Fraction]:
    """The numbers at the first place where this way applies. Empty if there is none."""
    if how not in _FINDERS:
        raise TemplateError(unknown("quick way", str(how), _FINDERS))
    inner = (quick_part(part, how) for part in notation.parts)
    return _FINDERS[how](notation) or next(filter(None, inner), [])
