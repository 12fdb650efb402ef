"""Multiplying out brackets and collecting like terms."""

from collections import Counter
from fractions import Fraction
from typing import Any

from quizapp.questions.language.algebra.evaluation import value_of
from quizapp.questions.language.algebra.notation import Notation, chained, joined, numeral
from quizapp.questions.language.limits import MAX_BITS, TemplateError

MAX_DEGREE = 12
MAX_TERMS = 30

# A term's symbols, each as often as its power, and its coefficient.
Polynomial = dict[tuple[Notation, ...], Any]


def expand(notation: Notation) -> Notation:
    """Highest powers first, and then in the order of the alphabet."""
    terms = sorted(_collected(notation).items(), key=lambda term: (-len(term[0]), [*map(_letter, term[0])]))
    return chained("+", [_written(*term) for term in terms] or [numeral(0)])


def coefficient(notation: Notation, term: Notation) -> Any:
    wanted = _collected(term)
    if list(wanted.values()) != [1]:
        raise TemplateError("coefficient() takes one term with no number in front, such as x ** 2, or 1")
    return _collected(notation).get(next(iter(wanted)), Fraction(0))


def _letter(symbol: Notation) -> str:
    return str(symbol.value.letter)


def _written(symbols: tuple[Notation, ...], size: Any) -> Notation:
    powers = [joined("**", symbol, numeral(count)) for symbol, count in Counter(symbols).items()]
    return chained("*", [Notation("number", (), size), *powers])


def _collected(notation: Notation) -> Polynomial:
    op, parts = notation.op, notation.parts
    if op == "symbol":
        return {(notation,): Fraction(1)}
    if _is_constant(notation):
        return _tidied({(): value_of(notation)})
    first = _collected(parts[0])
    if op == "brackets":
        return first
    if op == "negative":
        return _product(first, {(): Fraction(-1)})
    if op in ("+", "-"):
        for symbols, size in _collected(parts[1]).items():
            first[symbols] = first.get(symbols, Fraction(0)) + (size if op == "+" else -size)
        return _tidied(first)
    if op in ("*", "times", "of"):
        return _product(first, _collected(parts[1]))
    if op in ("/", "divide") and _is_constant(parts[1]):
        return _product(first, {(): 1 / value_of(parts[1])})
    if op in ("**", "power") and _is_constant(parts[1]) and value_of(parts[1]) in range(MAX_DEGREE + 1):
        result: Polynomial = {(): Fraction(1)}
        for _ in range(int(value_of(parts[1]))):
            result = _product(result, first)
        return result
    raise TemplateError(f"it must be a polynomial, with whole powers up to {MAX_DEGREE}")


def _is_constant(notation: Notation) -> bool:
    return all(leaf.op != "symbol" for leaf in notation.leaves())


def _product(first: Polynomial, second: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for left, a in first.items():
        for right, b in second.items():
            symbols = tuple(sorted(left + right, key=_letter))
            result[symbols] = result[symbols] + a * b if symbols in result else a * b
    return _tidied(result)


def _tidied(terms: Polynomial) -> Polynomial:
    terms = {symbols: size for symbols, size in terms.items() if size != 0}
    if len(terms) > MAX_TERMS or any(len(symbols) > MAX_DEGREE for symbols in terms):
        raise TemplateError(f"a polynomial may have {MAX_TERMS} terms and a degree of {MAX_DEGREE} at most")
    fractions = [size for size in terms.values() if type(size) is Fraction]
    if any(size.numerator.bit_length() + size.denominator.bit_length() > MAX_BITS for size in fractions):
        raise TemplateError("a number grows too large to work with")
    return terms
