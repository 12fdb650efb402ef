"""The outlines of a plane figure. An arc goes anticlockwise from its first point to its second."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from quizapp.figures.geometry.sketch import Disc, Trace, cross

_STEP = math.radians(9)  # a curve of this many degrees a piece is within a third of a pixel


def curve(centre: complex, radius: float, start: float, sweep: float, step: float = _STEP) -> list[complex]:
    pieces = max(2, math.ceil(abs(sweep) / step))
    return [centre + cmath.rect(radius, start + sweep * piece / pieces) for piece in range(pieces + 1)]


def arc(centre: complex, start: complex, end: complex) -> Trace:
    radius, turn = cmath.polar(start - centre)
    sweep = (cmath.phase(end - centre) - turn) % math.tau
    return Trace((start, *curve(centre, radius, turn, sweep)[1:-1], end))


def polygon(points: Sequence[complex]) -> Trace:
    return Trace((*points, points[0]))


def sector(centre: complex, start: complex, end: complex) -> Trace:
    return polygon((centre, *arc(centre, start, end).points))


def segment(centre: complex, start: complex, end: complex) -> Trace:
    return polygon(arc(centre, start, end).points)


def boundary(outline: Trace | Disc) -> tuple[complex, ...]:
    if isinstance(outline, Disc):
        return tuple(curve(outline.centre, outline.radius, 0, math.tau))
    return outline.points


def region(pieces: Sequence[Sequence[complex]]) -> Trace:
    """Joins points and arcs in order, taking each arc from its nearer end."""
    points = list(pieces[0])
    if len(pieces) > 1 and _gap(points[0], pieces[1]) < _gap(points[-1], pieces[1]) - 1e-9:
        points.reverse()
    for piece in pieces[1:]:
        backwards = abs(piece[-1] - points[-1]) < abs(piece[0] - points[-1])
        points += reversed(piece) if backwards else piece
    return polygon(points)


def _gap(point: complex, piece: Sequence[complex]) -> float:
    return min(abs(piece[0] - point), abs(piece[-1] - point))


def with_holes(whole: Trace | Disc, holes: Sequence[Trace | Disc]) -> Trace:
    """One polygon that goes round each hole backwards, so that filling it leaves them empty."""
    outer = boundary(whole)
    points = [*outer, outer[0]]
    for inner in map(boundary, holes):
        turned = inner[::-1] if signed_area(inner) * signed_area(outer) > 0 else inner
        points += [*turned, turned[0], outer[0]]
    return Trace(tuple(points), stroke="none")


def signed_area(points: Sequence[complex]) -> float:
    """Above zero if they go anticlockwise."""
    return sum(cross(one, other) for one, other in pairwise((*points, points[0]))) / 2


def hull(points: Sequence[complex]) -> list[complex]:
    """The smallest convex polygon round the points, by Andrew's monotone chain."""
    ordered = sorted(points, key=lambda point: (point.real, point.imag))
    kept: list[complex] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in sweep:
            while len(chain) > 1 and cross(chain[-1] - chain[-2], point - chain[-1]) <= 1e-9:
                chain.pop()
            chain.append(point)
        kept += chain[:-1]
    return kept
