"""What is drawn in a figure, as plain geometry. A point is a complex number, with y downwards."""

import cmath
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, pairwise, product

from quizapp.figures.figure import Circle, Figure, Outline, Polyline
from quizapp.puzzles.stated import Picture, Redraw, Shown, Stated, Unsound

Segment = tuple[complex, complex]

CLOSE = 0.6  # drawn points are rounded, so those nearer than this are one point
_GRAIN = 2.0  # the finest detail that can be told apart on a phone


@dataclass(frozen=True, slots=True)
class InkMark:
    """One drawn shape. A closed one ends where it starts, and a circle is taken as an octagon."""

    points: tuple[complex, ...]
    fill: str
    stroke: str

    @property
    def edges(self) -> list[Segment]:
        return list(pairwise(self.points))

    @property
    def centre(self) -> complex:
        return sum(bounds([self])) / 2

    def mapped(self, move: Callable[[complex], complex]) -> "InkMark":
        return replace(self, points=tuple(map(move, self.points)))

    def matches(self, other: "InkMark") -> bool:
        if (self.fill, len(self.points)) != (other.fill, len(other.points)):
            return False
        theirs = other.edges + [(end, start) for start, end in other.edges]
        return all(any(near(a, c) and near(b, d) for c, d in theirs) for a, b in self.edges)


def near(one: complex, other: complex) -> bool:
    return abs(one - other) < CLOSE


def marks(figure: Figure) -> list[InkMark]:
    return [_mark(shape) for shape in figure.shapes]


def _mark(shape: Outline) -> InkMark:
    if isinstance(shape, Polyline):
        return InkMark(tuple(complex(*point) for point in shape.points), "none", shape.stroke)
    if isinstance(shape, Circle):
        points = [complex(*shape.centre) + cmath.rect(shape.radius, step * cmath.pi / 4) for step in range(8)]
    else:
        points = [complex(*point) for point in shape.points]
    return InkMark((*points, points[0]), shape.fill, shape.stroke)


def given_figure(stated: Stated) -> Figure:
    (figure,) = (piece.figure for piece in stated.given if isinstance(piece, Picture))
    return figure


def option_figures(options: Sequence[Shown]) -> list[Figure]:
    """Refuses options that a student could take for each other."""
    figures = [option.figure for option in options if isinstance(option, Picture)]
    if len(figures) < len(options):
        raise Unsound("an option is not a drawing")
    for one, other in combinations([_grains(marks(figure)) for figure in figures], 2):
        if _apart(one, other) + _apart(other, one) < 3:
            raise Redraw("two options look alike")
    return figures


def _grains(drawn: Iterable[InkMark]) -> set[tuple[int, int, str]]:
    grains = set()
    for mark in drawn:
        for start, end in mark.edges:
            steps = int(abs(end - start) / _GRAIN) + 1
            along = ((start + (end - start) * step / steps) / _GRAIN for step in range(steps + 1))
            grains |= {(round(point.real), round(point.imag), mark.fill) for point in along}
    return grains


def _apart(one: set[tuple[int, int, str]], other: set[tuple[int, int, str]]) -> int:
    around = list(product((-1, 0, 1), repeat=2))
    return sum(all((x + dx, y + dy, fill) not in other for dx, dy in around) for x, y, fill in one - other)


def bounds(drawn: Iterable[InkMark]) -> Segment:
    """The top left and bottom right corners."""
    points = [point for mark in drawn for point in mark.points]
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def reflected(point: complex, line: Segment) -> complex:
    start, end = line
    return start + (end - start) * ((point - start) / (end - start)).conjugate()


def side(point: complex, line: Segment) -> float:
    """The distance from the line, with one sign on each side of it."""
    start, end = line
    return ((point - start) / (end - start)).imag * abs(end - start)


def panels(figure: Figure) -> list[list[InkMark]]:
    """The marks in each square frame, in reading order, as if the frame ran from 0 to 100."""
    drawn = marks(figure)
    widest = max(_width(mark) for mark in drawn)
    boxes = [mark for mark in drawn if len(mark.points) == 5 and mark.fill == "none"]
    frames = [box for box in boxes if _width(box) > widest - CLOSE]
    frames.sort(key=lambda frame: (round(frame.centre.imag), frame.centre.real))
    return [_within(frame, [mark for mark in drawn if mark is not frame]) for frame in frames]


def _width(mark: InkMark) -> float:
    low, high = bounds([mark])
    return (high - low).real


def _within(frame: InkMark, others: Iterable[InkMark]) -> list[InkMark]:
    corner, scale = bounds([frame])[0], 100 / _width(frame)
    scaled = [mark.mapped(lambda point: (point - corner) * scale) for mark in others]
    return [mark for mark in scaled if 0 < mark.centre.real < 100 and 0 < mark.centre.imag < 100]
