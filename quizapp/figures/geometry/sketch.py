"""What a geometry figure holds, before it has a size or its labels have places.

A point is a complex number, with y pointing up as it does in a textbook.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from quizapp.figures.figure import Fill, Stroke


@dataclass(frozen=True, slots=True)
class Trace:
    """A line through its points. It is closed if it ends where it began."""

    points: tuple[complex, ...]
    stroke: Stroke = "plain"
    fill: Fill = "none"
    kind: str = ""  # such as “sector”, where its points alone would not tell
    named_by: tuple[complex, ...] = ()  # the points whose letters follow the kind, as in “sector OAB”


@dataclass(frozen=True, slots=True)
class Disc:
    centre: complex
    radius: float
    stroke: Stroke = "plain"
    fill: Fill = "none"


@dataclass(frozen=True, slots=True)
class Tag:
    """Text that belongs to a point."""

    at: complex
    text: str


@dataclass(frozen=True, slots=True)
class LengthMark:
    start: complex
    end: complex
    text: str
    subject: str = ""  # what the key under the figure calls it, should it have no room
    span: float = 0  # pixels from the line to an arrow of its own, if it has one
    side: complex = 0j  # the way to put the label, if not away from the middle of the figure


@dataclass(frozen=True, slots=True)
class AngleMark:
    start: complex
    vertex: complex
    end: complex
    text: str = ""
    subject: str = ""
    arcs: int = 1  # none for the square of a right angle
    reflex: bool = False


@dataclass(frozen=True, slots=True)
class SideMark:
    """Strokes across equal sides, or arrowheads along parallel ones."""

    start: complex
    end: complex
    count: int
    parallel: bool = False


@dataclass(slots=True)
class Sketch:
    outlines: list[Trace | Disc] = field(default_factory=list)
    dots: list[complex] = field(default_factory=list)
    arrows: list[tuple[complex, complex]] = field(default_factory=list)
    ground: tuple[complex, complex] | None = None
    sides: list[SideMark] = field(default_factory=list)
    angles: list[AngleMark] = field(default_factory=list)
    lengths: list[LengthMark] = field(default_factory=list)
    names: list[Tag] = field(default_factory=list)  # beside their points
    notes: list[Tag] = field(default_factory=list)  # on their points
    axes: bool = False
    key: list[str] = field(default_factory=list)  # sizes given under the figure, as “AB = 5 cm”
    captions: list[str] = field(default_factory=list)  # lines under those

    def bounds(self) -> tuple[complex, complex]:
        """The bottom left and top right corners of all that is drawn."""
        points = [*self.dots, *(self.ground or ()), *(end for arrow in self.arrows for end in arrow)]
        points += [tag.at for tag in self.names + self.notes]
        for outline in self.outlines:
            if isinstance(outline, Trace):
                points += outline.points
            else:
                points += [outline.centre + outline.radius * way for way in (1 + 1j, -1 - 1j)]
        return corners([*points, 0j] if self.axes or not points else points)

    def middle(self) -> complex:
        """The mean of its corners and centres. Labels lean away from it."""
        points = {*self.dots, *(self.ground or ()), *(end for arrow in self.arrows for end in arrow)}
        for outline in self.outlines:
            if isinstance(outline, Disc):
                points.add(outline.centre)
            else:
                points.update(outline.points[:: 1 + len(outline.points) // 8])
        return sum(points) / len(points) if points else 0j


def corners(points: Sequence[complex]) -> tuple[complex, complex]:
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def cross(first: complex, second: complex) -> float:
    """Above zero if `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


def dot(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def unit(way: complex) -> complex:
    return way / abs(way) if way else 1 + 0j


def is_between(point: complex, start: complex, end: complex) -> bool:
    """Whether the point is on the segment, and is neither of its ends."""
    if start == end:
        return False
    share = (point - start) / (end - start)
    return abs(share.imag) < 1e-6 < share.real < 1 - 1e-6
