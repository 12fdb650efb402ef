"""What every drawing is made with: a figure being drawn from the top down."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from quizapp.figures.figure import (
    WIDTH,
    Anchor,
    Circle,
    Figure,
    Fill,
    Label,
    Outline,
    Point,
    Polygon,
    Polyline,
    Stroke,
)
from quizapp.figures.spacing import GAP, LINE, spread, text_width

LEFT, RIGHT = 2, WIDTH - 2
_HEAD = 6  # the length of an arrow's head


@dataclass(frozen=True, slots=True)
class Arrow:
    """A labelled stretch of a line, in the drawing's own measure. It points from `start` to `end`."""

    start: float
    end: float
    text: str


@dataclass(slots=True)
class Canvas:
    shapes: list[Outline] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, *points: Point, stroke: Stroke = "plain") -> None:
        self.shapes.append(Polyline(tuple(map(_rounded, points)), stroke))

    def polygon(self, *points: Point, fill: Fill, stroke: Stroke = "plain") -> None:
        self.shapes.append(Polygon(tuple(map(_rounded, points)), fill, stroke))

    def box(self, corner: Point, opposite: Point, fill: Fill, stroke: Stroke = "plain") -> None:
        (left, top), (right, bottom) = corner, opposite
        self.polygon(corner, (right, top), opposite, (left, bottom), fill=fill, stroke=stroke)

    def circle(self, centre: Point, radius: float, fill: Fill = "solid") -> None:
        self.shapes.append(Circle(_rounded(centre), radius, fill))

    def arrow(self, start: Point, end: Point, *, both_ways: bool = False) -> None:
        self.line(start, end)
        for tail, (x, y) in [(start, end), (end, start)][: 1 + both_ways]:
            length = math.dist(tail, (x, y)) or 1
            dx, dy = (x - tail[0]) * _HEAD / length, (y - tail[1]) * _HEAD / length
            barbs = ((x - dx - side * dy / 2.4, y - dy + side * dx / 2.4) for side in (1, -1))
            self.polygon((x, y), *barbs, fill="solid")

    def label(self, at: Point, text: str, anchor: Anchor = "middle", *, bold: bool = False) -> None:
        if text:
            self.labels.append(Label(_rounded(at), text, anchor, bold))

    def label_row(self, y: float, wanted: Iterable[tuple[float, str]], *, bold: bool = False) -> list[float]:
        """Puts each text as near to its place as the others allow, and returns where they went."""
        written = [(x, text) for x, text in wanted if text]
        widths = [text_width(text, bold) for _, text in written]
        places = spread([x for x, _ in written], widths, LEFT, RIGHT)
        for x, (_, text) in zip(places, written, strict=True):
            self.label((x, y), text, bold=bold)
        return places

    def arrow_rows(
        self, top: float, arrows: Sequence[Arrow], x_of: Callable[[float], float], *, both_ways: bool = False
    ) -> float:
        """Each arrow, over its label, goes in the first row that has room. Returns where the rows end."""
        rows: list[list[tuple[float, float]]] = []
        for arrow in arrows:
            start, end = x_of(arrow.start), x_of(arrow.end)
            half = text_width(arrow.text) / 2
            middle = min(max((start + end) / 2, LEFT + half), RIGHT - half)
            left, right = min(start, end, middle - half - GAP / 2), max(start, end, middle + half + GAP / 2)
            free = (n for n, row in enumerate(rows) if all(right <= a or b <= left for a, b in row))
            number = next(free, len(rows))
            if number == len(rows):
                rows.append([])
            rows[number].append((left, right))
            y, inset = top + 6 + number * (LINE + 13), math.copysign(1.5, end - start)
            self.arrow((start + inset, y), (end - inset, y), both_ways=both_ways)
            self.label((middle, y + 12), arrow.text)
        return top + len(rows) * (LINE + 13)

    def finish(self, bottom: float, sentences: Iterable[str]) -> Figure:
        description = " ".join(text if text[-1] in ".?" else f"{text}." for text in sentences if text)
        return Figure(WIDTH, math.ceil(bottom + 2), tuple(self.shapes), tuple(self.labels), description)


def scale(values: Iterable[float], left: float, right: float) -> Callable[[float], float]:
    """Sends the least of the values to `left` and the greatest to `right`."""
    ordered = sorted(values)
    low, reach = ordered[0], ordered[-1] - ordered[0]
    return lambda value: left + (right - left) * ((value - low) / reach if reach else 0.5)


def listed(heading: str, items: Iterable[str]) -> str:
    """One sentence of a description: "Year 1: ₹1,000; ₹100"."""
    return ": ".join(filter(None, (heading, "; ".join(filter(None, items)))))


def _rounded(point: Point) -> Point:
    return round(point[0], 1), round(point[1], 1)
