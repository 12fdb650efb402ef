"""Ruler-and-compass constructions in floating point. A point is a complex number; angles are in degrees.

They draw figures and check keys. No key is ever computed from them.
"""

import cmath
import math
from collections.abc import Sequence

from quizapp.errors import QuizError
from quizapp.figures.geometry.sketch import cross, dot

_TINY = 1e-9


def _require(holds: bool, cause: str) -> None:
    if not holds:
        raise QuizError(cause)


def _way(start: complex, end: complex) -> complex:
    _require(abs(end - start) > _TINY, "a line needs two different points")
    return (end - start) / abs(end - start)


def polar(start: complex, length: float, degrees: float) -> complex:
    return start + cmath.rect(length, math.radians(degrees))


def turn(point: complex, centre: complex, degrees: float) -> complex:
    return centre + (point - centre) * cmath.rect(1, math.radians(degrees))


def along(start: complex, towards: complex, length: float) -> complex:
    return start + _way(start, towards) * length


def beyond(start: complex, end: complex, length: float) -> complex:
    return end + _way(start, end) * length


def divide(start: complex, end: complex, first: float, second: float) -> complex:
    _require(abs(first + second) > _TINY, "no point divides a line in that ratio")
    return start + (end - start) * first / (first + second)


def foot(point: complex, start: complex, end: complex) -> complex:
    way = _way(start, end)
    return start + way * dot(point - start, way)


def mirror(point: complex, start: complex, end: complex) -> complex:
    return 2 * foot(point, start, end) - point


def crossing(start: complex, end: complex, other_start: complex, other_end: complex) -> complex:
    way, other = _way(start, end), _way(other_start, other_end)
    _require(abs(cross(way, other)) > _TINY, "parallel lines do not cross")
    return start + way * cross(other_start - start, other) / cross(way, other)


def apex(start: complex, end: complex, from_start: float, from_end: float) -> complex:
    """The third corner of a triangle with these sides, on the left of the way from `start` to `end`."""
    base, way = abs(end - start), _way(start, end)
    longest = max(base, from_start, from_end)
    _require(base + from_start + from_end > longest * (2 + _TINY), "no triangle has those sides")
    ahead = (base**2 + from_start**2 - from_end**2) / (2 * base)
    return start + way * complex(ahead, math.sqrt(max(from_start**2 - ahead**2, 0)))


def apex_by_angles(start: complex, end: complex, at_start: float, at_end: float) -> complex:
    _require(min(at_start, at_end, 180 - at_start - at_end) > _TINY, "no triangle has those angles")
    return crossing(start, turn(end, start, at_start), end, turn(start, end, -at_end))


def touch(point: complex, centre: complex, radius: float) -> complex:
    """Where a tangent from the point meets the circle, on the left as seen from the point."""
    apart = abs(point - centre)
    _require(0 < radius < apart * (1 - _TINY), "a tangent needs a point outside the circle")
    return centre + _way(centre, point) * cmath.rect(radius, -math.acos(radius / apart))


def enters(start: complex, towards: complex, centre: complex, radius: float) -> complex:
    """Where the line, going from `start` through `towards`, goes into the circle."""
    nearest = foot(centre, start, towards)
    apart = abs(nearest - centre)
    _require(apart <= radius * (1 + _TINY), "the line misses the circle")
    return nearest - _way(start, towards) * math.sqrt(max(radius**2 - apart**2, 0))


def leaves(start: complex, towards: complex, centre: complex, radius: float) -> complex:
    return enters(towards, start, centre, radius)


def corner(centre: complex, radius: float, sides: float, number: float) -> complex:
    """Of a regular polygon that stands on a side: the first is that side's left end, then anticlockwise."""
    _require(sides >= 3, "a polygon has at least three sides")
    return polar(centre, radius, -90 + 360 * (number - 1.5) / sides)


def _require_triangle(a: complex, b: complex, c: complex) -> None:
    _require(abs(cross(_way(a, b), _way(a, c))) > _TINY, "the three points are in one line")


def centroid(a: complex, b: complex, c: complex) -> complex:
    _require_triangle(a, b, c)
    return (a + b + c) / 3


def incentre(a: complex, b: complex, c: complex) -> complex:
    _require_triangle(a, b, c)
    return (a * abs(b - c) + b * abs(c - a) + c * abs(a - b)) / (abs(b - c) + abs(c - a) + abs(a - b))


def circumcentre(a: complex, b: complex, c: complex) -> complex:
    _require_triangle(a, b, c)
    one, other = (a + b) / 2, (a + c) / 2
    return crossing(one, one + (b - a) * 1j, other, other + (c - a) * 1j)


def orthocentre(a: complex, b: complex, c: complex) -> complex:
    return a + b + c - 2 * circumcentre(a, b, c)


def angle(start: complex, vertex: complex, end: complex) -> float:
    """From 0 to 180."""
    return abs(math.degrees(cmath.phase(_way(vertex, end) / _way(vertex, start))))


def middle(points: Sequence[complex]) -> complex:
    return sum(points) / len(points)


def agree(one: float, other: float) -> bool:
    """Equal, but for what floating point loses."""
    return math.isclose(one, other, rel_tol=1e-7, abs_tol=1e-7)
