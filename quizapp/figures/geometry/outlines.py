"""The outlines of a plane figure. An arc goes anticlockwise from its first point to its second."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from quizapp.figures.geometry.sketch import Disc, Trace, cross

# Together these keep any arc that fits the frame within about a fifth of a pixel of its circle.
_STEP = math.radians(4)
_FEWEST_PIECES = 12  # a shallow arc may have a radius far longer than the frame
_POLYGONS = {3: "triangle", 4: "quadrilateral", 5: "pentagon", 6: "hexagon", 8: "octagon"}


def curve(centre: complex, radius: float, start: float, sweep: float, step: float = _STEP) -> list[complex]:
    pieces = max(2, math.ceil(abs(sweep) / step))
    return [centre + cmath.rect(radius, start + sweep * piece / pieces) for piece in range(pieces + 1)]


def arc(centre: complex, start: complex, end: complex) -> Trace:
    radius, turn = cmath.polar(start - centre)
    sweep = (cmath.phase(end - centre) - turn) % math.tau
    between = curve(centre, radius, turn, sweep, min(_STEP, sweep / _FEWEST_PIECES) or _STEP)[1:-1]
    kind = "semicircle" if math.isclose(sweep, math.pi) else "major arc" if sweep > math.pi else "arc"
    return Trace((start, *between, end), kind=kind, named_by=(start, end))


def polygon(points: Sequence[complex]) -> Trace:
    return Trace((*points, points[0]))


def polygon_name(sides: int) -> str:
    return _POLYGONS.get(sides, f"polygon of {sides} sides")


def sector(centre: complex, start: complex, end: complex) -> Trace:
    edge = arc(centre, start, end)
    kind = edge.kind.replace("arc", "sector")
    return Trace((centre, *edge.points, centre), kind=kind, named_by=(centre, start, end))


def segment(centre: complex, start: complex, end: complex) -> Trace:
    edge = arc(centre, start, end)
    return replace(edge, points=(*edge.points, start), kind=edge.kind.replace("arc", "segment"))


def regular(corners: Sequence[complex]) -> Trace:
    sides = len(corners)
    kind = {3: "equilateral triangle", 4: "square"}.get(sides, f"regular {polygon_name(sides)}")
    return replace(polygon(corners), kind=kind, named_by=tuple(corners))


def rectangle(corner: complex, opposite: complex) -> Trace:
    corners = (corner, complex(opposite.real, corner.imag), opposite, complex(corner.real, opposite.imag))
    size = opposite - corner
    kind = "square" if math.isclose(abs(size.real), abs(size.imag)) else "rectangle"
    return replace(polygon(corners), kind=kind, named_by=corners)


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
    curved = any(len(piece) > _FEWEST_PIECES for piece in pieces)
    return replace(polygon(points), kind="shape with a curved edge" if curved else "")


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
