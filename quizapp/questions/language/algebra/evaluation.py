"""What written mathematics comes to: exactly, or at many points to compare it with another."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from random import Random
from typing import Any

from quizapp.errors import QuizError
from quizapp.maths.surds import PI, Real, Surd, approximate, terms_of
from quizapp.questions.language.algebra.notation import NUMBERS, RATIOS, FreeSymbol, Notation, joined
from quizapp.questions.language.functions import BY_HAND, Function, raise_to
from quizapp.questions.language.limits import MAX_BITS, TemplateError, UnusableError

Point = Mapping[FreeSymbol, Any]

# Two different quotients of polynomials agree at almost no point with six digits, so a few prove enough.
_EXACT_POINTS = 4
_ROUGH_POINTS = 24
_FEWEST_POINTS = 3
_TOLERANCE = 1e-9


def _exact_root(value: Any) -> Any:
    """As a surd wherever it is one."""
    try:
        return BY_HAND["surd"](value)
    except QuizError:
        return BY_HAND["sqrt"](value)


def _log(value: Real, base: Real) -> Any:
    """Squaring both keeps a logarithm such as that of √8 to base 2 exact."""
    if Surd in (type(value), type(base)) and value > 0 and base > 0:
        value, base = value * value, base * base
    return BY_HAND["log"](*[approximate(each) if type(each) is Surd else each for each in (value, base)])


def _in_radians(angle: Notation) -> bool:
    surds = [leaf.value for leaf in angle.leaves() if type(leaf.value) is Surd]
    return any(term.pi_power for surd in surds for term in terms_of(surd))


def _rough_root(value: float, index: float) -> float:
    return -math.pow(-value, 1 / index) if value < 0 and index % 2 == 1 else math.pow(value, 1 / index)


_RATIONAL: dict[str, Function] = {
    "+": operator.add,
    "-": operator.sub,
    "negative": operator.neg,
    "percent": lambda rate: rate / 100,
    "*": operator.mul,
    "times": operator.mul,
    "of": operator.mul,
    "/": operator.truediv,
    "divide": operator.truediv,
    "brackets": operator.pos,
    "degrees": operator.pos,
}
_EXACT: dict[str, Function] = {
    **_RATIONAL,
    **{name: BY_HAND[name] for name in ("abs", "ln", *RATIOS)},
    "log": _log,
    "sqrt": _exact_root,
    "root": lambda value, index: _exact_root(value) if index == 2 else BY_HAND["root"](value, index),
    "**": raise_to,
    "power": raise_to,
    "common-log": lambda value: _log(value, Fraction(10)),
    "factorial": BY_HAND["factorial"],
}
_ROUGH: dict[str, Function] = {
    **_RATIONAL,
    "**": math.pow,
    "power": math.pow,
    "sqrt": math.sqrt,
    "root": _rough_root,
    "abs": abs,
    "log": math.log,
    "ln": math.log,
    "common-log": math.log10,
    "factorial": lambda value: math.gamma(value + 1),
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "cot": lambda angle: 1 / math.tan(math.radians(angle)),
    "sec": lambda angle: 1 / math.cos(math.radians(angle)),
    "cosec": lambda angle: 1 / math.sin(math.radians(angle)),
}
_ORDERS: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
}
_TURNED = {"<": ">", "≤": "≥"}
_UNORDERED = ("and", "or", "set", "union")


def value_of(notation: Notation) -> Any:
    return _worked(notation, {}, exact=True)


def roughly(notation: Notation) -> float:
    return float(_worked(notation, {}, exact=False))


def _worked(notation: Notation, point: Point, exact: bool) -> Any:
    if notation.op in NUMBERS:
        return notation.value if exact else float(notation.value)
    if notation.op == "symbol":
        if notation.value not in point:
            raise TemplateError(f"“{notation.name}” needs a number, as in evaluate(…, {notation.name}=2)")
        return point[notation.value]
    if not exact or point:
        return _applied(notation, point, exact)
    if "value" not in notation.remembered:
        notation.remembered["value"] = _applied(notation, point, exact)
    return notation.remembered["value"]


def _applied(notation: Notation, point: Point, exact: bool) -> Any:
    work = (_EXACT if exact else _ROUGH).get(notation.op)
    if work is None:
        raise TemplateError(f"“{notation.value or notation.op}” has no number as its value")
    given = [_worked(part, point, exact) for part in notation.parts]
    if notation.op in RATIOS and _in_radians(notation):
        given = [given[0] * 180 / (PI if exact else math.pi)]
    result = work(*given)
    if type(result) is Fraction and max(map(int.bit_length, result.as_integer_ratio())) > MAX_BITS:
        raise TemplateError("a number grows too large to work with")
    return result


def same(first: Notation, second: Notation) -> bool:
    """Expressions agree wherever both have a value. One equation is a multiple of the other."""
    if _is_quantity(first) and _is_quantity(second):
        return all(_equal(a, b) for a, b in _samples(first, second))
    if first.op == second.op == "relation" and len(first.parts) == len(second.parts) == 2:
        return _same_relation(first, second)
    if (first.op, first.value, len(first.parts)) != (second.op, second.value, len(second.parts)):
        return False
    if first.op in _UNORDERED:
        sides = ((first.parts, second.parts), (second.parts, first.parts))
        return all(any(same(a, b) for b in others) for own, others in sides for a in own)
    return all(map(same, first.parts, second.parts))


def holds(statement: Notation) -> bool:
    """Whether it is true, whatever numbers its symbols stand for."""
    parts = statement.parts
    if statement.op == "so":
        return all(same(*pair) for pair in pairwise(parts))
    if statement.op in ("and", "or", "list"):
        return (any if statement.op == "or" else all)(map(holds, parts))
    if statement.op != "relation":
        raise TemplateError("it must be an equation or an inequality")
    return all(map(_related, statement.value, parts, parts[1:]))


def _related(sign: str, left: Notation, right: Notation) -> bool:
    if sign in "=≠":
        return same(left, right) == (sign == "=")
    return all(sign in "≤≥" if _equal(a, b) else _ORDERS[sign](a, b) for a, b in _samples(left, right))


def _same_relation(first: Notation, second: Notation) -> bool:
    signs = [_TURNED.get(each.value[0], each.value[0]) for each in (first, second)]
    if signs[0] != signs[1]:
        return False
    if not all(map(_is_quantity, first.parts + second.parts)):
        return first.value == second.value and all(map(same, first.parts, second.parts))
    gaps = [joined("-", *each.parts[:: -1 if each.value[0] in _TURNED else 1]) for each in (first, second)]
    if not any(leaf.op == "symbol" for gap in gaps for leaf in gap.leaves()):
        return holds(first) == holds(second)
    pairs = [pair for pair in _samples(*gaps) if not (_equal(pair[0], 0) and _equal(pair[1], 0))]
    if any(_equal(side, 0) for pair in pairs for side in pair):
        return False
    multiples = [a / b for a, b in pairs]
    return all(_equal(each, multiples[0]) and (each > 0 or signs[0] in "=≠") for each in multiples)


def _is_quantity(notation: Notation) -> bool:
    if notation.parts:
        return notation.op in _ROUGH and all(map(_is_quantity, notation.parts))
    return notation.op != "words"


def _is_rational(notation: Notation) -> bool:
    if not notation.parts:
        return notation.op == "symbol" or type(notation.value) is Fraction
    if notation.op in ("**", "power"):
        base, exponent = notation.parts
        return type(exponent.value) is Fraction and exponent.value.denominator == 1 and _is_rational(base)
    return notation.op in _RATIONAL and all(map(_is_rational, notation.parts))


def _equal(first: Any, second: Any) -> bool:
    if type(first) is float:
        return math.isclose(first, second, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    return bool(first == second)


def _samples(first: Notation, second: Notation) -> Iterator[tuple[Any, Any]]:
    """Their two values at each point where both have one."""
    symbols = {leaf.value for each in (first, second) for leaf in each.leaves() if leaf.op == "symbol"}
    exact = _is_rational(first) and _is_rational(second)
    points, found = _points(tuple(sorted(symbols, key=lambda symbol: symbol.letter)), exact), 0
    for point in points:
        try:
            pair = _worked(first, point, exact), _worked(second, point, exact)
        except (ArithmeticError, ValueError):
            continue
        found += 1
        yield pair
    if found < min(_FEWEST_POINTS, len(points)):
        raise UnusableError("the expressions have a value at too few points; give each symbol a “between”")


@lru_cache(maxsize=256)
def _points(symbols: tuple[FreeSymbol, ...], exact: bool) -> list[Point]:
    random = Random(0)

    def drawn(symbol: FreeSymbol, place: int) -> Any:
        if symbol.bounds:
            low, high = symbol.bounds
            inside = low + (high - low) * Fraction(random.randrange(10_000, 990_000), 1_000_003)
            return inside if exact else float(inside)
        # Every other point is above zero in all its symbols, where logarithms and roots have a value.
        sign = random.choice((-1, 1)) if place % 2 else 1
        return (
            Fraction(sign * random.randrange(10**5, 10**6)) if exact else sign * 60 ** random.uniform(-0.2, 1)
        )

    count = 1 if not symbols else _EXACT_POINTS if exact else _ROUGH_POINTS
    return [{symbol: drawn(symbol, place) for symbol in symbols} for place in range(count)]
