"""A map of straight stretches, with a compass. It keeps what is north or east of what, and not the scale."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Figure, Label, Point, Polyline
from quizapp.figures.spacing import label_faults, text_width
from quizapp.puzzles.making.relations.compass import direction, small_compass
from quizapp.puzzles.stated import Picture, Redraw, say

Spot = tuple[int, int]  # so far east and so far north of the first point

_LEFT, _RIGHT, _TOP, _STEP = 28, 188, 26, 42
_UNIT: dict[int, Spot] = {0: (0, 1), 2: (1, 0), 4: (0, -1), 6: (-1, 0)}


@dataclass(frozen=True, slots=True)
class Leg:
    start: Spot
    heading: int
    length: int

    @property
    def end(self) -> Spot:
        return self.after(self.length)

    def after(self, length: int) -> Spot:
        east, north = _UNIT[self.heading]
        return self.start[0] + east * length, self.start[1] + north * length

    def backwards(self) -> "Leg":
        return Leg(self.end, (self.heading + 4) % 8, self.length)


class WalkMap:
    """Everything is placed once, so that nothing moves while the map fills in."""

    def __init__(
        self, legs: Sequence[Leg], names: Mapping[Spot, str], ends: tuple[Spot, Spot], unit: str
    ) -> None:
        self.legs, self.names, self.ends, self.unit = legs, names, ends, unit
        self.at = _on_page([spot for leg in legs for spot in (leg.start, leg.end)])
        self.bottom = max(90, *(y + 24 for _, y in self.at.values()))
        lines = [*((leg.start, leg.end) for leg in legs), ends]
        self.lines = tuple(Polyline((self.at[start], self.at[end])) for start, end in lines)
        self.labels: dict[Spot | Leg, Label] = {}
        for spot, name in names.items():
            self.labels[spot] = self._first_clear(_round_about(self.at[spot], name, list(self.at.values())))
        for leg in legs:
            self.labels[leg] = self._first_clear(_alongside(self.at[leg.start], self.at[leg.end], leg.length))

    def picture(self, count: int, arrows: bool, joined: bool = False) -> Picture:
        """The first `count` legs, and if `joined` the straight line between the two ends."""
        canvas, legs = Canvas(), self.legs[:count]
        for leg in legs:
            (x, y), (east, north) = self.at[leg.end], _UNIT[leg.heading]
            canvas.line(self.at[leg.start], (x, y))
            if arrows:
                canvas.arrow(self.at[leg.start], (x - 3 * east, y + 3 * north))
            canvas.labels.append(self.labels[leg])
        for spot in self.names:
            if any(spot in (leg.start, leg.end) for leg in legs):
                canvas.circle(self.at[spot], 2.5)
                canvas.labels.append(self.labels[spot])
        if joined:
            canvas.line(*(self.at[end] for end in self.ends), stroke="dashed")
        small_compass(canvas, (WIDTH - 31, 34))
        canvas.label((2, self.bottom + 9), f"@map-{self.unit}", "start")
        steps = [
            say("map-leg", length=leg.length, unit=say(self.unit), way=direction(leg.heading)) for leg in legs
        ]
        return Picture(canvas.finish(self.bottom + 18, ()), (say("map", legs=steps),))

    def _first_clear(self, choices: Iterable[Label]) -> Label:
        for label in choices:
            alone = Figure(WIDTH, self.bottom, self.lines, (label,), "")
            together = Figure(WIDTH, self.bottom, (), (*self.labels.values(), label), "")
            if not any(label_faults(alone)) and not any(label_faults(together)):
                return label
        raise Redraw("a label has no room on the map")


def _on_page(spots: Sequence[Spot]) -> dict[Spot, Point]:
    easts, norths = sorted({east for east, _ in spots}), sorted({north for _, north in spots}, reverse=True)
    across = min(70, (_RIGHT - _LEFT) / (len(easts) - 1))
    left = (_LEFT + _RIGHT - across * (len(easts) - 1)) / 2
    return {(e, n): (left + across * easts.index(e), _TOP + _STEP * norths.index(n)) for e, n in spots}


def _round_about(at: Point, name: str, corners: Sequence[Point]) -> list[Label]:
    """The outermost first, away from the lengths."""
    labels = [Label((at[0] + dx, at[1] + dy), name, bold=True) for dx in (-12, 12) for dy in (-13, 13)]
    return sorted(labels, key=lambda label: -sum(math.dist(label.at, corner) for corner in corners))


def _alongside(start: Point, end: Point, length: int) -> Iterator[Label]:
    dx, dy = (text_width(str(length)) / 2 + 4, 0) if start[0] == end[0] else (0, 12)
    for share in (0.5, 0.3, 0.7):
        x, y = (a + share * (b - a) for a, b in zip(start, end, strict=True))
        for side in (-1, 1):
            yield Label((round(x + side * dx, 1), round(y + side * dy, 1)), str(length))
