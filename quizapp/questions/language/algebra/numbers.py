"""One number inside written mathematics, in the form that its author asked for."""

from fractions import Fraction
from typing import Any

from quizapp.maths import tree
from quizapp.maths.numerals import write_whole
from quizapp.maths.rounding import decimal_places
from quizapp.maths.tree import Node
from quizapp.questions.language.figures import in_working
from quizapp.questions.language.limits import UnusableError

MAX_DECIMALS = 12


def number_node(size: Any, form: str, unit: str | None) -> Node:
    """`size` is not below zero."""
    if type(size) is not Fraction or size.denominator == 1:
        return in_working(size, unit)
    if form == "mixed" and size > 1:
        whole, top = divmod(size.numerator, size.denominator)
        return tree.mixed(write_whole(whole), str(top), str(size.denominator))
    if form == "recurring" and decimal_places(size) is None:
        return _recurring(size)
    if form in ("mixed", "fraction"):
        unit = "fraction"
    return in_working(size, "number" if form in ("decimal", "recurring") else unit)


def _recurring(size: Fraction) -> Node:
    """By long division, until a remainder comes again."""
    whole, rest = divmod(size.numerator, size.denominator)
    digits, rests = "", []
    while rest not in rests:
        if len(digits) == MAX_DECIMALS:
            raise UnusableError(f"a recurring decimal may show at most {MAX_DECIMALS} decimals")
        rests.append(rest)
        digit, rest = divmod(10 * rest, size.denominator)
        digits += str(digit)
    start = rests.index(rest)
    return tree.recurring(f"{write_whole(whole)}.{digits[:start]}", digits[start:])
