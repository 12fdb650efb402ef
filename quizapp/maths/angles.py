"""Trigonometry in degrees: exact at multiples of 15°, and otherwise to 50 decimals on any machine."""

import math
from fractions import Fraction
from functools import lru_cache

from quizapp.errors import QuizError
from quizapp.maths.powers import DIGITS
from quizapp.maths.rounding import round_half_up
from quizapp.maths.surds import PLACES, Real, approximate, scaled_pi, square_root

_ROOT_2, _ROOT_3, _ROOT_6 = (square_root(Fraction(n)) for n in (2, 3, 6))
_SINES: dict[Fraction | int, Real] = {
    0: Fraction(0),
    15: (_ROOT_6 - _ROOT_2) / 4,
    30: Fraction(1, 2),
    45: _ROOT_2 / 2,
    60: _ROOT_3 / 2,
    75: (_ROOT_6 + _ROOT_2) / 4,
    90: Fraction(1),
}
_GUARD_DIGITS = 5


@lru_cache(maxsize=512)
def sin(degrees: Fraction) -> Real:
    half_turns, rest = divmod(degrees, 180)
    acute = min(rest, 180 - rest)
    size = _SINES[acute] if acute in _SINES else _series(acute)
    return -size if half_turns % 2 else size


def cos(degrees: Fraction) -> Real:
    return sin(90 - degrees)


@lru_cache(maxsize=512)
def tan(degrees: Fraction) -> Real:
    return _over(sin(degrees), cos(degrees), f"tan {degrees}°")


def cot(degrees: Fraction) -> Real:
    return _over(cos(degrees), sin(degrees), f"cot {degrees}°")


def sec(degrees: Fraction) -> Real:
    return _over(Fraction(1), cos(degrees), f"sec {degrees}°")


def cosec(degrees: Fraction) -> Real:
    return _over(Fraction(1), sin(degrees), f"cosec {degrees}°")


def bearing(up: Real, along: Real) -> Fraction:
    """The angle from the x-axis to a point, above −180° and up to 180°. Rounding makes 30° come out whole."""
    return round_half_up(Fraction(math.degrees(math.atan2(up, along))), PLACES - 2)


def atan(ratio: Real) -> Fraction:
    return bearing(ratio, Fraction(1))


def asin(ratio: Real) -> Fraction:
    if not -1 <= approximate(ratio) <= 1:
        raise QuizError("A sine or a cosine lies between −1 and 1.")
    return bearing(ratio, Fraction(math.sqrt(approximate(1 - ratio * ratio))))


def acos(ratio: Real) -> Fraction:
    return 90 - asin(ratio)


def _over(top: Real, bottom: Real, name: str) -> Real:
    if bottom == 0:
        raise QuizError(f"{name} is not defined.")
    return top / bottom


def _series(degrees: Fraction) -> Fraction:
    scale = 10 ** (DIGITS + _GUARD_DIGITS)
    radians = scaled_pi(DIGITS + _GUARD_DIGITS) * degrees.numerator // (180 * degrees.denominator)
    total, term, power = 0, radians, 1
    while term:
        total += term if power % 4 == 1 else -term
        term, power = term * radians**2 // (scale**2 * (power + 1) * (power + 2)), power + 2
    return round_half_up(Fraction(total, scale), DIGITS)
