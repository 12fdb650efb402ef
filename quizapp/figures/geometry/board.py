"""A geometry figure being drawn, in pixels: what is on it so far, and where a label still has room."""

import cmath
import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from quizapp.figures.figure import (
    TEXT_SIZE,
    WIDTH,
    Circle,
    Figure,
    Fill,
    Label,
    Outline,
    Polygon,
    Polyline,
    Stroke,
)
from quizapp.figures.geometry.sketch import Disc, Trace, corners, cross, dot, unit
from quizapp.figures.spacing import LINE, Extent, text_width

_EDGE = 2  # kept clear all round the frame
_CLEAR = 1.2  # between a label and anything else
_APART = "\N{NO-BREAK SPACE}" * 5  # between two entries of the key
_HEAD = 6  # the length of an arrow's head
_RUN = 5  # pieces of a curve that are passed over together when a label is nowhere near


@lru_cache(maxsize=1024)
def half_size(text: str) -> complex:
    """From the middle of a label to a corner of the room that it needs."""
    return complex(text_width(text) / 2 + _CLEAR, 0.6 * TEXT_SIZE + _CLEAR)


class Board:
    """It grows up and down as far as its labels need, and sideways as far as the frame allows."""

    def __init__(self) -> None:
        self._outlines: list[Trace | Disc] = []
        self._labels: list[tuple[complex, str]] = []
        self._runs: list[tuple[float, float, float, float, Sequence[complex]]] = []
        self._circles: list[Disc] = []
        self._boxes: list[Extent] = []
        self.key: list[str] = []  # what is said under the figure
        self.left = self.bottom = math.inf
        self.right = self.top = -math.inf

    def _cover(self, left: float, bottom: float, right: float, top: float) -> None:
        if left < self.left:
            self.left = left
        if bottom < self.bottom:
            self.bottom = bottom
        if right > self.right:
            self.right = right
        if top > self.top:
            self.top = top

    def line(self, points: Sequence[complex], stroke: Stroke = "plain", fill: Fill = "none") -> None:
        self._outlines.append(Trace(tuple(points), stroke, fill))
        xs, ys = [point.real for point in points], [point.imag for point in points]
        self._cover(min(xs), min(ys), max(xs), max(ys))
        if stroke != "none":
            for first in range(0, len(points) - 1, _RUN):
                run = slice(first, first + _RUN + 1)
                x, y = xs[run], ys[run]
                self._runs.append((min(x), min(y), max(x), max(y), points[run]))

    def circle(self, centre: complex, radius: float, stroke: Stroke = "plain", fill: Fill = "none") -> None:
        disc = Disc(centre, radius, stroke, fill)
        self._outlines.append(disc)
        self._cover(centre.real - radius, centre.imag - radius, centre.real + radius, centre.imag + radius)
        if stroke != "none":
            self._circles.append(disc)

    def arrow(self, start: complex, end: complex, stroke: Stroke = "plain", *, both: bool = False) -> None:
        self.line((start, end), stroke)
        head = unit(end - start) * min(_HEAD, abs(end - start) / 3)
        for tip, back in [(end, -head), (start, head)][: 1 + both]:
            self.line((tip, tip + back * (1 + 0.36j), tip + back * (1 - 0.36j), tip), "thin", "solid")

    def write(self, at: complex, text: str, half: complex) -> None:
        box = at.real - half.real, at.imag - half.imag, at.real + half.real, at.imag + half.imag
        self._labels.append((at, text))
        self._boxes.append(box)
        self._cover(*box)

    def has_room(self, at: complex, half: complex) -> bool:
        """Whether a label here would be inside the frame, and clear of every line and label."""
        x, y, wide, high = at.real, at.imag, half.real, half.imag
        left, bottom, right, top = x - wide, y - high, x + wide, y + high
        if max(right, self.right) - min(left, self.left) > WIDTH - 2 * _EDGE:
            return False
        for low_x, low_y, high_x, high_y in self._boxes:
            if low_x < right and left < high_x and low_y < top and bottom < high_y:
                return False
        for low_x, low_y, high_x, high_y, points in self._runs:
            if low_x < right and left < high_x and low_y < top and bottom < high_y:  # noqa: SIM102
                if any(_cuts(start, end, at, half) for start, end in pairwise(points)):
                    return False
        for disc in self._circles:
            dx, dy = abs(x - disc.centre.real), abs(y - disc.centre.imag)
            nearest = math.hypot(max(dx - wide, 0), max(dy - high, 0))
            if nearest < disc.radius < math.hypot(dx + wide, dy + high):
                return False
        return True

    def misses_labels(self, start: complex, end: complex) -> bool:
        return not any(
            _cuts(start, end, complex(left + right, low + top) / 2, complex(right - left, top - low) / 2)
            for left, low, right, top in self._boxes
        )

    def crossings(self, start: complex, end: complex) -> int:
        """How many lines lie between two places."""
        low, high = corners((start, end))
        count = sum(
            (abs(start - disc.centre) < disc.radius) != (abs(end - disc.centre) < disc.radius)
            for disc in self._circles
        )
        for left, bottom, right, top, points in self._runs:
            if left <= high.real and low.real <= right and bottom <= high.imag and low.imag <= top:
                count += sum(
                    cross(end - start, a - start) * cross(end - start, b - start) < 0
                    and cross(b - a, start - a) * cross(b - a, end - a) < 0
                    for a, b in pairwise(points)
                )
        return count

    def ways_from(self, point: complex) -> list[float]:
        """The direction of each line that leaves a point."""
        x, y, ways = point.real, point.imag, []
        for left, bottom, right, top, points in self._runs:
            if left - 1 < x < right + 1 and bottom - 1 < y < top + 1:
                for start, end in pairwise(points):
                    along = unit(end - start)
                    before, after = dot(point - start, along), dot(end - point, along)
                    if min(before, after) > -1 and abs(cross(along, point - start)) < 1:
                        ways += [along] * (after > 1) + [-along] * (before > 1)
        for disc in self._circles:
            if abs(abs(point - disc.centre) - disc.radius) < 1:
                # Bent a little inwards, so that the outside of a circle is the wider gap.
                ways += [(point - disc.centre) * turn for turn in (-0.2 + 1j, -0.2 - 1j)]
        return sorted(map(cmath.phase, ways))

    def finish(self, captions: Sequence[str], description: str) -> Figure:
        """Centres the drawing in the frame, with the key under it."""
        shift, top = (WIDTH - self.left - self.right) / 2, self.top + _EDGE

        def placed(point: complex) -> tuple[float, float]:
            return round((point.real + shift) * 10) / 10, round((top - point.imag) * 10) / 10

        shapes: list[Outline] = []
        for outline in self._outlines:
            if isinstance(outline, Disc):
                radius = round(outline.radius, 1)
                shapes.append(Circle(placed(outline.centre), radius, outline.fill, outline.stroke))
                continue
            points = tuple(map(placed, outline.points))
            if points[0] == points[-1] or outline.fill != "none":
                corner_points = points[:-1] if points[0] == points[-1] else points
                shapes.append(Polygon(corner_points, outline.fill, outline.stroke))
            else:
                shapes.append(Polyline(points, outline.stroke))
        labels = [Label(placed(at), text) for at, text in self._labels]
        height = math.ceil(top - self.bottom + _EDGE)
        under = [*_in_lines(self.key), *captions]
        labels += [Label((WIDTH / 2, height + 11 + LINE * row), text) for row, text in enumerate(under)]
        height += LINE * len(under) + 4 * bool(under)
        return Figure(WIDTH, height, tuple(shapes), tuple(labels), description)


def _in_lines(entries: Sequence[str]) -> list[str]:
    lines: list[str] = []
    for entry in entries:
        if lines and text_width(lines[-1] + _APART + entry) < WIDTH - 16:
            lines[-1] += _APART + entry
        else:
            lines.append(entry)
    return lines


def _cuts(start: complex, end: complex, middle: complex, half: complex) -> bool:
    """Whether a segment meets a box: no gap shows between them along x, along y or across the segment."""
    run, apart = (end - start) / 2, (start + end) / 2 - middle
    dx, dy = abs(run.real), abs(run.imag)
    return (
        abs(apart.real) < half.real + dx
        and abs(apart.imag) < half.imag + dy
        and abs(cross(run, apart)) <= half.real * dy + half.imag * dx
    )
