"""Surds and multiples of π, written as textbooks print them."""

import math
from fractions import Fraction
from functools import lru_cache

from quizapp.maths import tree
from quizapp.maths.numerals import MINUS, write_whole
from quizapp.maths.prose import prose
from quizapp.maths.surds import Real, Surd, SurdTerm, exact_of, terms_of
from quizapp.maths.tree import Node
from quizapp.maths.units import UNITS, Value, write

PI_SIGN = tree.words("π")

# Here 1/√3 is left as the trigonometric tables have it. Elsewhere the root is cleared: √3/3.
_ROOT_MAY_BE_BELOW = (None, "fraction", "ratio")
# Here 14 + 8√3 stays as it is. Before a unit it needs brackets anyway, and is 2(7 + 4√3).
_BARE = (*_ROOT_MAY_BE_BELOW, "number")


def write_exactly(value: Value | Surd, unit: str | None) -> str:
    """As `units.write`, but a surd, or a fraction that stands for one, keeps its roots and its π."""
    exact = value if isinstance(value, tuple) else exact_of(value)
    return _written(exact, unit) if isinstance(exact, Surd) else write(exact, unit or "fraction")


@lru_cache(maxsize=1024)
def _written(value: Surd, unit: str | None) -> str:
    items = with_unit(value, unit)
    if unit == "ratio":
        return prose(tree.row(*items))
    parts = [item[1] if item[0] == "words" and item != PI_SIGN else item for item in items]
    # With no root and nothing stacked, the sentence's own type is the better one.
    plain = all(n == 1 and k >= 0 and q.denominator == 1 for k, n, q in value.terms)
    return tree.to_text(tree.row(*items)) if plain else prose(*parts)


def with_unit(value: Surd, unit: str | None) -> tuple[Node, ...]:
    """The number, with its unit's words on either side."""
    if unit == "ratio":
        negative, top, bottom = _parts(value, unit)
        return (*[tree.sign(MINUS)] * negative, _held(top), tree.sign(":"), _held(bottom or [_whole(1)]))
    if unit is None or unit in _BARE:
        return (surd_node(value, unit),)
    row = UNITS[unit]
    number = surd_node(abs(value) if row.directions else value, unit)
    after = row.suffix + (f" {row.directions[value < 0]}" if row.directions else "")
    held = tree.brackets(number) if is_sum(number) else number
    return (*[tree.words(row.prefix)] * bool(row.prefix), held, *[tree.words(after)] * bool(after))


@lru_cache(maxsize=1024)
def surd_node(value: Surd, unit: str | None) -> Node:
    """The bare number. The unit decides only which of its forms is usual."""
    negative, top, bottom = _parts(value, unit)
    if bottom:
        top = [tree.fraction(_joined(top), _joined(bottom))]
    elif negative and is_sum(_joined(top)):
        top = [tree.brackets(_joined(top))]
    return _joined([tree.sign(MINUS)] * negative + top)


def is_sum(node: Node) -> bool:
    return node[0] == "row" and any(item[0] == "sign" for item in node[1][1:])


def common_factor(value: Real) -> Fraction:
    """What leaves the terms whole, with nothing in common."""
    coefficients = [term.coefficient for term in terms_of(value)]
    return Fraction(
        math.gcd(*(q.numerator for q in coefficients)), math.lcm(*(q.denominator for q in coefficients))
    )


def in_usual_order(value: Real) -> list[SurdTerm]:
    """The order of 2 + √5, √3 + 1, √3 − 2, √5 + √3 and π + 2."""
    common = common_factor(value)

    def place(term: SurdTerm) -> tuple[bool, int, bool, int]:
        k, n, q = term
        return q < 0, -k, n > 1 or abs(q) == common, -n

    return sorted(terms_of(value), key=place)


def _parts(value: Surd, unit: str | None) -> tuple[bool, list[Node], list[Node]]:
    """Whether a minus sign goes in front, what is above the line, and what is below it."""
    terms = in_usual_order(value)
    common, lowest = common_factor(value), min(term.pi_power for term in terms)
    negative = terms[0].coefficient < 0 and (len(terms) == 1 or common.denominator > 1 or unit not in _BARE)
    top, bottom = common.as_integer_ratio()
    if len(terms) == 1:
        root = terms[0].radicand
        sinks = bottom == root or (unit == "ratio" and bottom % root == 0)
        if sinks and unit in _ROOT_MAY_BE_BELOW:
            return negative, _factors(top, lowest, 1) or [_whole(1)], _factors(bottom // root, -lowest, root)
        return negative, _factors(top, lowest, root) or [_whole(1)], _factors(bottom, -lowest, 1)
    if unit in _BARE:
        top, lowest = 1, min(lowest, 0)
    inside: list[Node] = []
    for k, n, q in terms:
        whole = int(q * bottom / top) * (-1 if negative else 1)
        inside += [tree.sign(MINUS if whole < 0 else "+")] * (bool(inside) or whole < 0)
        inside += _factors(abs(whole), k - lowest, n) or [_whole(1)]
    outside = _factors(top, lowest, 1)
    above = [*outside, tree.brackets(tree.row(*inside))] if outside else inside
    return negative, above, _factors(bottom, -lowest, 1)


def _factors(whole: int, pi_power: int, radicand: int) -> list[Node]:
    """π comes before the root, so that it cannot seem to be under it."""
    pi = PI_SIGN if pi_power == 1 else tree.power(PI_SIGN, _whole(pi_power))
    root = tree.root(tree.number(str(radicand)))
    return [_whole(whole)] * (whole > 1) + [pi] * (pi_power > 0) + [root] * (radicand > 1)


def _whole(whole: int) -> Node:
    return tree.number(write_whole(whole))


def _joined(items: list[Node]) -> Node:
    return items[0] if len(items) == 1 else tree.row(*items)


def _held(items: list[Node]) -> Node:
    return tree.brackets(tree.row(*items)) if is_sum(tree.row(*items)) else _joined(items)
