"""Sums for approximation: round numbers moved a little, as 25 becomes 24.98."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import floor
from random import Random

from quizapp.questions.language.algebra.evaluation import roughly, value_of
from quizapp.questions.language.algebra.notation import NUMBERS, Notation, joined, numeral
from quizapp.questions.language.limits import UnusableError, as_whole

# The largest move at each try, in hundredths. A sum with large products bears only small ones.
_REACHES = (11, 5, 3, 2, 2, 2, 1, 1, 1, 1)
_MOST_CHANGE = 0.45


def blurred(notation: Notation, seed: Fraction) -> Notation:
    """Its value moves by less than a half, so that rounding first and rounding last give one whole number."""
    random, value = Random(as_whole(seed)), roughly(notation)

    def moved(reach: int, number: Fraction, index: int) -> Fraction:
        # A number under a root is near a square or a cube, and need not round to it.
        away = random.randint(0, 1) if index > 1 and number > 100 else 0
        return number + Fraction(random.choice((-1, 1)) * (100 * away + random.randint(1, reach)), 100)

    for reach in _REACHES:
        near = _changed(notation, partial(moved, reach), 1)
        if abs(roughly(near) - value) < _MOST_CHANGE:
            return near
    raise UnusableError("blurred(): any small change to its numbers changes its value too much")


def cut_off(notation: Notation) -> Notation:
    """As it is read by a student who drops the decimals, and takes the square or cube below for a root."""
    return _changed(notation, lambda number, index: Fraction(floor(number ** (1 / index) + 1e-9) ** index), 1)


def _changed(notation: Notation, change: Callable[[Fraction, int], Fraction], index: int) -> Notation:
    """Exponents, a root's index and fractions stay. `index` is that of the root that a number is under."""
    op, parts = notation.op, notation.parts
    if not parts:
        stays = op not in NUMBERS or (op != "decimal" and notation.value % 1)
        return notation if stays else numeral(change(notation.value, index), "decimal")
    if op in ("**", "power", "root", "sqrt"):
        index = 2 if op == "sqrt" else as_whole(value_of(parts[1])) if op == "root" else 1
        return joined(op, _changed(parts[0], change, index), *parts[1:])
    return joined(op, *[_changed(part, change, 1) for part in parts], value=notation.value)
