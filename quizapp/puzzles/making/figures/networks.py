"""A drawing of straight lines in the page's own measure: its points, and the shapes that its lines close."""

import cmath
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

from quizapp.puzzles.making.figures.shapes import Path

Span = tuple[complex, complex]

_EXACT = 1e-3


def cross(one: complex, other: complex) -> float:
    return (one.conjugate() * other).imag


def distance(point: complex, line: Span) -> float:
    start, end = line
    along = min(max(((point - start) / (end - start)).real, 0), 1)
    return abs(start + along * (end - start) - point)


def angle_between(one: Span, other: Span) -> float:
    """In degrees, from 0 to 90."""
    angle = abs(cmath.phase((one[1] - one[0]) / (other[1] - other[0]))) * 180 / cmath.pi
    return round(min(angle, 180 - angle), 2)


def _meeting(one: Span, other: Span) -> complex | None:
    run, other_run = one[1] - one[0], other[1] - other[0]
    if not angle_between(one, other):
        return None
    point = one[0] + run * cross(other[0] - one[0], other_run) / cross(run, other_run)
    if max(distance(point, one), distance(point, other)) > _EXACT:
        return None
    return complex(round(point.real, 4), round(point.imag, 4))


@dataclass(frozen=True)
class Network:
    """No two of its lines carry straight on from each other. A shape is its corners, clockwise."""

    lines: tuple[Span, ...]

    @cached_property
    def meetings(self) -> dict[tuple[int, int], complex]:
        """By the places of the two lines, the earlier first."""
        pairs = combinations(range(len(self.lines)), 2)
        met = {(a, b): _meeting(self.lines[a], self.lines[b]) for a, b in pairs}
        return {pair: point for pair, point in met.items() if point is not None}

    @cached_property
    def points(self) -> list[complex]:
        """In reading order."""
        return sorted(set(self.meetings.values()), key=lambda point: (point.imag, point.real))

    @cached_property
    def runs(self) -> list[list[complex]]:
        """The points along each line."""
        return [[point for point in self.points if distance(point, line) < _EXACT] for line in self.lines]

    def triangles(self) -> Iterator[Path]:
        for three in combinations(range(len(self.lines)), 3):
            corners = {self.meetings[pair] for pair in combinations(three, 2) if pair in self.meetings}
            if len(corners) == 3:
                yield self._clockwise(list(corners))

    def rectangles(self) -> Iterator[Path]:
        pairs = combinations(range(len(self.lines)), 2)
        parallel = [(a, b) for a, b in pairs if not angle_between(self.lines[a], self.lines[b])]
        for one, other in combinations(parallel, 2):
            crossings = [(min(a, b), max(a, b)) for a in one for b in other]
            is_closed = all(pair in self.meetings for pair in crossings)
            if is_closed and angle_between(self.lines[one[0]], self.lines[other[0]]) == 90:
                yield self._clockwise([self.meetings[pair] for pair in crossings])

    def pieces(self, shape: Path) -> int:
        """How many pieces the lines cut it into, by Euler's formula."""
        sides = list(pairwise((*shape, shape[0])))
        inside = {point for point in self.points if all(cross(b - a, point - a) > -0.1 for a, b in sides)}
        edges = sum(a in inside and b in inside for run in self.runs for a, b in pairwise(run))
        return edges - len(inside) + 1

    def _clockwise(self, corners: Sequence[complex]) -> Path:
        middle, first = sum(corners) / len(corners), min(corners, key=self.points.index)
        others = [corner for corner in corners if corner != first]
        return first, *sorted(
            others, key=lambda at: cmath.phase((at - middle) / (first - middle)) % cmath.tau
        )


def is_square(shape: Path) -> bool:
    return abs(abs(shape[1] - shape[0]) - abs(shape[2] - shape[1])) < _EXACT
