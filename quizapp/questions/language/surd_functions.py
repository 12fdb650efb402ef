"""The functions for exact roots, π and angles, and for checking geometry by coordinates."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from quizapp.maths import angles, powers, surds
from quizapp.maths.surds import PI, Real, Surd, approximate
from quizapp.questions.language.limits import TemplateError, UnusableError, as_number, as_real

_RATIOS = (angles.sin, angles.cos, angles.tan, angles.cot, angles.sec, angles.cosec)
TRIG_RATIOS = tuple(ratio.__name__ for ratio in _RATIOS)
_TOLERANCE = Fraction(1, 10**9)


def _of_an_angle(ratio: Callable[[Fraction], Real]) -> Callable[[Any], Real]:
    return lambda degrees: ratio(approximate(as_real(degrees)))


def _taking(value: Any, constant: Any, instead: Any) -> Real:
    if type(constant) is not Surd:
        raise TemplateError("write it as taking(height, surd(3), 1.732) or taking(area, π, 22 / 7)")
    return surds.taking(as_real(value), constant, as_number(instead))


def _near(first: Any, second: Any, within: Any = None) -> bool:
    a, b = approximate(as_real(first)), approximate(as_real(second))
    return abs(a - b) <= (_TOLERANCE * max(Fraction(1), abs(a)) if within is None else as_number(within))


def _coefficient(value: Any, of: Any) -> Fraction:
    """3 + 2√5 has 2 of √5, and 3 of 1."""
    wanted = surds.terms_of(as_real(of))
    if len(wanted) != 1:
        raise TemplateError("a coefficient is of one term, such as 1, surd(3) or π")
    like = [term for term in surds.terms_of(as_real(value)) if term[:2] == wanted[0][:2]]
    return like[0].coefficient / wanted[0].coefficient if like else Fraction(0)


def _listed(point: Any) -> Any:
    """A figure's constructions give complex numbers."""
    return [Fraction(point.real), Fraction(point.imag)] if type(point) is complex else point


def _from(start: Any, end: Any) -> list[Real]:
    start, end = _listed(start), _listed(end)
    if type(start) is not list or type(end) is not list or not 2 <= len(start) == len(end) <= 3:
        raise TemplateError("a point is a list of two or three numbers, such as [3, 4]")
    return [as_real(to) - as_real(origin) for origin, to in zip(start, end, strict=True)]


def _dot(first: list[Real], second: list[Real]) -> Fraction:
    return approximate(sum((a * b for a, b in zip(first, second, strict=True)), Fraction(0)))


def _distance(start: Any, end: Any) -> Fraction:
    if type(start) is complex and type(end) is complex:
        return Fraction(abs(end - start))
    line = _from(start, end)
    return powers.power(_dot(line, line), Fraction(1, 2))


def _angle_at(corner: Any, first: Any, second: Any) -> Fraction:
    a, b = _from(corner, first), _from(corner, second)
    if not (_dot(a, a) and _dot(b, b)):
        raise UnusableError("an arm of the angle has no length")
    cross_squared = max(_dot(a, a) * _dot(b, b) - _dot(a, b) ** 2, Fraction(0))
    return angles.bearing(Fraction(math.sqrt(cross_squared)), _dot(a, b))


def _polygon_area(*corners: Any) -> Real:
    points = corners[0] if len(corners) == 1 else corners
    arms = [_from(points[0], point) for point in points[1:]]
    if len(arms) < 2 or len(arms[0]) != 2:
        raise TemplateError("a polygon has three or more corners, each a list of two numbers")
    twice: Real = sum((a[0] * b[1] - a[1] * b[0] for a, b in pairwise(arms)), Fraction(0))
    return (-twice if twice < 0 else twice) / 2


SURD_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "acos": lambda ratio: angles.acos(as_real(ratio)),
    "approx": lambda value: approximate(as_real(value)),
    "asin": lambda ratio: angles.asin(as_real(ratio)),
    "atan": lambda ratio: angles.atan(as_real(ratio)),
    "multiple_of": _coefficient,
    "near": _near,
    "pi": lambda: PI,
    "rational": lambda value: type(as_real(value)) is Fraction,
    "surd": lambda value: surds.square_root(as_real(value)),
    "taking": _taking,
    **{ratio.__name__: _of_an_angle(ratio) for ratio in _RATIOS},
}

BY_COORDINATES: dict[str, Callable[..., Any]] = {
    "angle_at": _angle_at,
    "distance": _distance,
    "polygon_area": _polygon_area,
}
