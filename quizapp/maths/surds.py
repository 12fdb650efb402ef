"""Exact sums of terms q·√n·πᵏ.

With n free of squares such terms are independent, so a number has one form, and equal numbers have equal
terms. Every operation gives a `Fraction` where its result is rational: a `Surd` never is.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import Any, NamedTuple, TypeVar

from quizapp.errors import QuizError
from quizapp.maths import powers
from quizapp.maths.rounding import round_half_up

MAX_TERMS = 32
MAX_RADICAND = 10**12
MAX_PI_POWER = 12
MAX_BITS = 4_000
PLACES = 12

_Stepped = TypeVar("_Stepped")
_TOO_LARGE = "A surd grows too large to work with."


class SurdTerm(NamedTuple):
    pi_power: int
    radicand: int
    coefficient: Fraction


@total_ordering
@dataclass(frozen=True, slots=True)
class Surd:
    """Made by `square_root`, `PI` and arithmetic, which keep the terms sorted and none of them zero."""

    terms: tuple[SurdTerm, ...]

    def __add__(self, other: "Real | int") -> "Real":
        return sum_of(self.terms + terms_of(other))

    def __neg__(self) -> "Surd":
        return Surd(tuple([SurdTerm(k, n, -q) for k, n, q in self.terms]))

    def __pos__(self) -> "Surd":
        return self

    def __sub__(self, other: "Real | int") -> "Real":
        return self + -other

    def __rsub__(self, other: Fraction | int) -> "Real":
        return -self + other

    def __mul__(self, other: "Real | int") -> "Real":
        return sum_of(_product(mine, theirs) for mine in self.terms for theirs in terms_of(other))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: "Real | int") -> "Real":
        return _quotient(self, other) if isinstance(other, Surd) else self * (1 / Fraction(other))

    def __rtruediv__(self, other: Fraction | int) -> "Real":
        return _quotient(Fraction(other), self)

    def __pow__(self, exponent: int) -> "Real":
        if exponent <= 0:
            return 1 / self**-exponent if exponent else Fraction(1)
        if exponent > MAX_BITS:
            raise QuizError(_TOO_LARGE)
        result: Real = self
        for digit in f"{exponent:b}"[1:]:
            result = result * result * self if digit == "1" else result * result
        return result

    def __lt__(self, other: "Real | int") -> bool:
        gap = self - other
        return (math.floor(gap) if isinstance(gap, Surd) else gap) < 0

    def __abs__(self) -> "Surd":
        return -self if self < 0 else self

    def __floor__(self) -> int:
        return _settled(self, math.floor)

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __float__(self) -> float:
        return float(approximate(self))

    def __str__(self) -> str:
        """As a program would read it: 10 + 7*sqrt(3)/2."""
        return " + ".join(map(_source, self.terms)).replace("+ -", "- ")


Real = Fraction | Surd

PI = Surd((SurdTerm(1, 1, Fraction(1)),))


class Approximation(Fraction):
    """A surd rounded to 12 decimals, which is how a question holds one. Arithmetic gives plain fractions."""

    __slots__ = ("surd",)
    surd: Surd

    def __reduce__(self) -> tuple[Any, ...]:
        return as_fraction, (self.surd,)

    def __copy__(self) -> "Approximation":
        return self

    def __deepcopy__(self, memo: Any) -> "Approximation":
        return self


def as_fraction(value: Real) -> Fraction:
    """A fraction as it is, and a surd as its `Approximation`."""
    if not isinstance(value, Surd):
        return value
    near = Approximation(rounded(value, PLACES))
    near.surd = value
    return near


def exact_of(value: Real) -> Real:
    """Undoes `as_fraction`."""
    return value.surd if isinstance(value, Approximation) else value


def terms_of(value: Real | int) -> tuple[SurdTerm, ...]:
    if isinstance(value, Surd):
        return value.terms
    if not isinstance(value, Fraction | int):
        raise TypeError(f"{type(value).__name__} is not an exact number")
    return (SurdTerm(0, 1, Fraction(value)),) if value else ()


def sum_of(terms: Iterable[SurdTerm]) -> Real:
    """Each radicand must be free of squares already."""
    collected: dict[tuple[int, int], Fraction] = {}
    for k, n, q in terms:
        collected[k, n] = collected[k, n] + q if (k, n) in collected else q
    kept = tuple([SurdTerm(k, n, q) for (k, n), q in sorted(collected.items()) if q])
    if not kept or (len(kept) == 1 and kept[0][:2] == (0, 1)):
        return kept[0].coefficient if kept else Fraction(0)
    if len(kept) > MAX_TERMS or any(
        n > MAX_RADICAND or abs(k) > MAX_PI_POWER or powers.bits(q) > MAX_BITS for k, n, q in kept
    ):
        raise QuizError(_TOO_LARGE)
    return Surd(kept)


def square_root(value: Real) -> Real:
    """Of a fraction, of an even power of π, or of a + b√c where that is a square, as 7 + 4√3 is."""
    if value < 0:
        raise QuizError("A negative number has no square root.")
    match terms_of(value):
        case ():
            return Fraction(0)
        case ((k, 1, q),) if k % 2 == 0:
            (a, m), (b, n) = _square_and_rest(q.numerator), _square_and_rest(q.denominator)
            return sum_of([SurdTerm(k // 2, m * n, Fraction(a, b * n))])
        case ((0, 1, a_part), (0, c, b_part)):
            gap = powers.exact_root(a_part**2 - b_part**2 * c, 2)
            if gap is not None:
                larger, smaller = square_root((a_part + gap) / 2), square_root((a_part - gap) / 2)
                return larger + smaller if b_part > 0 else larger - smaller
    raise QuizError(f"The square root of {value} is not a sum of simple surds.")


def approximate(value: Real, digits: int = powers.DIGITS) -> Fraction:
    """A fraction as it is, and a surd to so many significant digits."""
    if not isinstance(value, Surd):
        return value
    return _settled(value, lambda near: powers.approximate(near, digits), digits + 10)


def rounded(value: Real, places: int = 0) -> Fraction:
    if not isinstance(value, Surd):
        return round_half_up(value, places)
    return _settled(value, lambda near: round_half_up(near, places))


def taking(value: Real, constant: Surd, instead: Fraction) -> Real:
    """The value with a fraction put in for π, or for one root: 49π is 154, taking π as 22/7."""
    (pi_power, radicand, coefficient), *others = constant.terms
    if others or coefficient != 1 or (pi_power, radicand > 1) not in ((1, False), (0, True)):
        raise QuizError("A value can be put in only for π or for one root.")
    if pi_power:
        return sum_of(SurdTerm(0, n, q * instead**k) for k, n, q in terms_of(value))
    return sum_of(
        SurdTerm(k, n, q) if n % radicand else SurdTerm(k, n // radicand, q * instead)
        for k, n, q in terms_of(value)
    )


@lru_cache(maxsize=16)
def scaled_pi(digits: int) -> int:
    """π × 10^digits, to within 2, by Machin's formula."""
    guard = 10**10

    def arctan_of_one_over(whole: int) -> int:
        total, power, odd = 0, guard * 10**digits // whole, 1
        while power:
            total += power // odd if odd % 4 == 1 else -(power // odd)
            power, odd = power // whole**2, odd + 2
        return total

    return (16 * arctan_of_one_over(5) - 4 * arctan_of_one_over(239)) // guard


def _settled(value: Surd, step: Callable[[Fraction], _Stepped], digits: int = 30) -> _Stepped:
    """A step function of the value. A surd is never on a step's edge, so enough digits always decide."""
    while True:
        scale, total, error = 10**digits, 0, 0
        for k, n, q in value.terms:
            size = math.isqrt(n * scale * scale)
            if k:
                pi = scaled_pi(digits)
                size = size * pi**k // scale**k if k > 0 else size * scale**-k // pi**-k
            total += size * q.numerator // q.denominator
            error += (abs(q.numerator) // q.denominator + 1) * 8 ** (abs(k) + 1) * (n if k else 1)
        low = step(Fraction(total - error, scale))
        if low == step(Fraction(total + error, scale)):
            return low
        digits *= 2


@lru_cache(maxsize=1024)
def _square_and_rest(whole: int) -> tuple[int, int]:
    """75 is 5² × 3."""
    if math.isqrt(whole) ** 2 == whole:
        return math.isqrt(whole), 1
    if whole > MAX_RADICAND:
        raise QuizError("The number under a root is too large to simplify.")
    outside, inside, factor = 1, 1, 2
    while factor**3 <= whole:
        while whole % (factor * factor) == 0:
            whole, outside = whole // (factor * factor), outside * factor
        if whole % factor == 0:
            whole, inside = whole // factor, inside * factor
        factor += 1
    # At most two primes are left, so they are either a square or free of one.
    root = math.isqrt(whole)
    return (outside * root, inside) if root * root == whole else (outside, inside * whole)


def _product(first: SurdTerm, second: SurdTerm) -> SurdTerm:
    (j, m, p), (k, n, q) = first, second
    common = math.gcd(m, n)
    return SurdTerm(j + k, m * n // common**2, p * q if common == 1 else p * q * common)


def _quotient(top: Real, bottom: Surd) -> Real:
    """Long division in powers of π. With one such power below, nothing can be left over."""
    lead = _reciprocal(_highest(bottom))
    span = bottom.terms[-1].pi_power - bottom.terms[0].pi_power
    if not span:
        return top * lead
    result: Real = Fraction(0)
    while terms := terms_of(top):
        if terms[-1].pi_power - terms[0].pi_power < span:
            raise QuizError(f"Dividing by {bottom} leaves π in a sum below the line.")
        part = _highest(top) * lead
        result, top = result + part, top - part * bottom
    return result


def _highest(value: Real) -> Real:
    terms = terms_of(value)
    return sum_of(term for term in terms if term.pi_power == terms[-1].pi_power)


def _reciprocal(value: Real) -> Real:
    """Of terms with one power of π. Each conjugate clears one root from below the line."""
    terms = terms_of(value)
    if len(terms) == 1:
        k, n, q = terms[0]
        return sum_of([SurdTerm(-k, n, 1 / (q * n))])
    # A factor that every radicand either has whole, or has no part of.
    factor = terms[-1].radicand
    for term in terms:
        factor = common if (common := math.gcd(factor, term.radicand)) > 1 else factor
    conjugate = sum_of(SurdTerm(k, n, q if n % factor else -q) for k, n, q in terms)
    return conjugate * _reciprocal(value * conjugate)


def _source(term: SurdTerm) -> str:
    k, n, q = term
    pi = "pi" if abs(k) == 1 else f"pi**{abs(k)}"
    above = [pi] * (k > 0) + [f"sqrt({n})"] * (n > 1)
    above = [str(abs(q.numerator))] * (abs(q.numerator) > 1 or not above) + above
    below = [str(q.denominator)] * (q.denominator > 1) + [pi] * (k < 0)
    return "-" * (q < 0) + "*".join(above) + "".join(f"/{each}" for each in below)
