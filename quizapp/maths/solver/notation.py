"""Writes the solver's numbers and lines of working.

A line is written much as on paper, and becomes a tree: `$x` puts in the number x, `@x` puts in the
quantity x with its unit, square brackets group without showing, and `~` is a fixed ≈.
"""

import re
from collections.abc import Mapping
from fractions import Fraction

from quizapp.maths import tree
from quizapp.maths.numerals import write_decimal
from quizapp.maths.powers import approximate, to_decimal
from quizapp.maths.solver.periods import CONTINUOUS, FREQUENCIES
from quizapp.maths.solver.quantities import QUANTITIES
from quizapp.maths.units import write, write_rounded

_TOKEN = re.compile(r"[$@]\w+|[A-Za-z]+|\d+|\S")
_SIGNS = {"+": "+", "-": "−", "*": "×", "÷": "÷", "=": "=", "~": "≈", ",": ",", "⇒": "⇒"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_AFFIXES = {"money": "₹{}", "percent": "{}%", "years": "{} years", "number": "{}"}
_PLAIN_BELOW = 10**21
_SIGNIFICANT = 7
_LARGEST_MIXED = 24  # 11 1/9% reads well, and 9 27/47% does not


def write_number(value: Fraction) -> tuple[str, bool]:
    """A decimal short enough to read, and whether it is the whole of the value."""
    if abs(value) < _PLAIN_BELOW and 10**8 % value.denominator == 0:
        return write_decimal(value), True
    if not Fraction(1, 10**8) < abs(value) < _PLAIN_BELOW:
        return _scientific(value, _SIGNIFICANT), False
    whole_digits = to_decimal(value).adjusted() + 1
    return write_decimal(approximate(value, max(_SIGNIFICANT, whole_digits + 2))), False


def write_quantity(name: str, value: Fraction) -> tuple[str, bool]:
    """A quantity with its unit, and whether that is the whole of its value."""
    unit = QUANTITIES[name].unit
    if name == "per_year":
        return write_frequency(value), value.denominator <= 1_000
    if abs(value) >= _PLAIN_BELOW or 0 < abs(value) < Fraction(1, 10**8):
        return _AFFIXES[unit].format(_scientific(value, _SIGNIFICANT)), False
    if 100 % value.denominator == 0 or (unit != "money" and value.denominator <= _LARGEST_MIXED):
        return write(value, unit), True
    if 10 ** (3 if unit == "money" else 6) % value.denominator == 0:
        return write_rounded(value, unit, 6), True
    # A small value keeps two figures, so that it is never shown as nothing.
    places = max(2, 1 - to_decimal(value).adjusted())
    return write_rounded(approximate(value), unit, places), False


def in_words(name: str, value: Fraction) -> str:
    text, whole = write_quantity(name, value)
    return text if whole else f"about {text}"


def write_frequency(per_year: Fraction) -> str:
    if per_year == CONTINUOUS:
        return "continuously"
    for name, named in FREQUENCIES.items():
        if per_year == named:
            return name
    if per_year.denominator > 1 and (12 / per_year).denominator == 1:
        return f"every {12 / per_year} months"
    return f"{write_number(per_year)[0]} times a year"


def _scientific(value: Fraction, digits: int) -> str:
    mantissa, exponent = f"{to_decimal(value, digits).normalize():e}".split("e")
    return f"{mantissa.replace('-', '−')} × 10{str(int(exponent)).translate(_RAISED)}"


def line(text: str, values: Mapping[str, Fraction]) -> tree.Node:
    return _Line(text, values).group()


class _Line:
    def __init__(self, text: str, values: Mapping[str, Fraction]) -> None:
        self.tokens = _TOKEN.findall(text)[::-1]
        self.values = values
        self.rounded = 0

    def group(self) -> tree.Node:
        items: list[tree.Node] = []
        equals = None
        while self.tokens and self.tokens[-1] not in ")]":
            if self.tokens[-1] in _SIGNS:
                sign = _SIGNS[self.tokens.pop()]
                equals = len(items) if sign == "=" else None if sign in ",⇒≈" else equals
                items.append(tree.sign(sign))
                continue
            rounded = self.rounded
            item = self.fraction()
            if self.rounded > rounded and equals is not None:
                items[equals] = tree.sign("≈")
            follows_operator = items and items[-1][0] == "sign" and items[-1][1] in "+−×÷"
            items.append(tree.brackets(item) if follows_operator and _is_negative(item) else item)
        return items[0] if len(items) == 1 else tree.row(*items)

    def fraction(self) -> tree.Node:
        top = self.power()
        return tree.fraction(top, self.power()) if self.take("/") else top

    def power(self) -> tree.Node:
        base = self.atom()
        return tree.power(base, self.atom()) if self.take("^") else base

    def atom(self) -> tree.Node:
        token: str = self.tokens.pop()
        if token in "([":
            inner = self.group()
            self.tokens.pop()
            return tree.brackets(inner) if token == "(" else inner
        if token == "√":
            return tree.root(self.atom())
        if token == "ln":
            inner = self.atom()
            if inner[0] == "brackets" and inner[1][0] == "number":
                return tree.words(f"ln {inner[1][1]}")
            return tree.row(tree.words("ln"), inner)
        if token[0] == "$":
            return self.number(self.values[token[1:]])
        if token[0] == "@":
            text, whole = write_quantity(token[1:], self.values[token[1:]])
            self.rounded += not whole
            return tree.words(text)
        if token.isdigit():
            return tree.number(token)
        return tree.letter(token) if len(token) == 1 else tree.words(token)

    def number(self, value: Fraction) -> tree.Node:
        text, whole = write_number(value)
        if not whole and value > 0 and value.denominator < 1_000 and value.numerator < 1_000:
            return tree.fraction(*(tree.number(write_decimal(Fraction(n))) for n in value.as_integer_ratio()))
        self.rounded += not whole
        return tree.brackets(tree.number(text)) if "×" in text else tree.number(text)

    def take(self, token: str) -> bool:
        return bool(self.tokens and self.tokens[-1] == token and self.tokens.pop())


def _is_negative(node: tree.Node) -> bool:
    return node[0] == "number" and node[1].startswith("−")
