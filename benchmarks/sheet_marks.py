"""Simulated students who fill in bubble sheets, as untidily as real ones."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import cos, sin, sqrt, tau
from random import Random

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from quizapp.bubbles.geometry import WIDTH, PlacedRow, Spot

PLAIN = {"filled": 66, "off-centre": 8, "overflowing": 7, "partly filled": 5, "blank": 8}
# No reader should take these on trust.
AWKWARD = (
    "double",
    "faint",
    "erased",
    "erased and changed",
    "crossed out",
    "crossed and changed",
    "tick",
    "cross",
    "dot",
    "circled",
)
_AWKWARD_IN_100 = 6
_GRAIN = 4  # specks to a millimetre, of pencil on paper


@dataclass(frozen=True)
class Meant:
    kind: str
    option: int | None


def choose_marks(rows: Iterable[PlacedRow], rng: Random) -> dict[PlacedRow, Meant]:
    weights = PLAIN | dict.fromkeys(AWKWARD, _AWKWARD_IN_100 / len(AWKWARD))
    kinds = {row: rng.choices(list(weights), list(weights.values()))[0] for row in rows if row.bubbles}
    return {
        row: Meant(kind, None if kind == "blank" else rng.randrange(len(row.bubbles)))
        for row, kind in kinds.items()
    }


def fill_in(page: Image.Image, marks: dict[PlacedRow, Meant], rng: Random, pencil: bool) -> Image.Image:
    hand = _Hand(page, rng, pencil)
    for row, meant in marks.items():
        if meant.option is not None:
            other = rng.choice([x for place, x in enumerate(row.bubbles) if place != meant.option])
            hand.mark(meant.kind, (row.bubbles[meant.option], row.y), (other, row.y))
    ink = hand.ink.filter(ImageFilter.BoxBlur(0.6))
    if pencil:
        size = (round(page.width * _GRAIN / hand.scale), round(page.height * _GRAIN / hand.scale))
        grain = Image.frombytes("L", size, rng.randbytes(size[0] * size[1])).point(lambda it: 170 + it // 3)
        ink = ImageChops.multiply(ink, grain.resize(page.size, Image.Resampling.BILINEAR))
    return ImageChops.multiply(page, ImageChops.invert(ink))


class _Hand:
    """One student's pen or pencil. Lengths are in millimetres, and darkness runs from 0 to 1."""

    def __init__(self, page: Image.Image, rng: Random, pencil: bool) -> None:
        self.ink = Image.new("L", page.size)
        self.scale = page.width / WIDTH
        self._draw, self._rng = ImageDraw.Draw(self.ink), rng
        self._darkness = rng.uniform(0.55, 0.85) if pencil else rng.uniform(0.6, 0.92)
        self._nib = rng.uniform(0.45, 0.8) if pencil else rng.uniform(0.35, 0.6)
        self._looseness = rng.uniform(0.5, 1.0)  # the gap between strokes, in nibs

    def mark(self, kind: str, at: Spot, other: Spot) -> None:
        between = self._rng.uniform
        if kind in ("filled", "double", "erased and changed", "crossed out", "crossed and changed"):
            self._fill(at, between(0, 0.35), between(1.9, 2.4))
        if kind == "off-centre":
            self._fill(at, between(0.4, 0.9), between(1.9, 2.4))
        elif kind == "overflowing":
            self._fill(at, between(0, 0.4), between(2.5, 3.1))
        elif kind == "partly filled":
            self._fill(at, between(0, 0.6), between(1.4, 1.9), until=between(0.3, 1))
        elif kind in ("double", "crossed and changed"):
            self._fill(other, between(0, 0.5), between(1.7, 2.5))
        elif kind == "faint":
            self._fill(at, between(0, 0.5), between(1.7, 2.4), darkness=between(0.15, 0.28))
        elif kind in ("erased", "erased and changed"):
            self._rub_out(at if kind == "erased" else other)
        elif kind == "tick":
            self._shape(at, between(0.7, 1.4), [(-1.5, -0.1), (-0.4, 1.3), (2.3, -2.1)])
        elif kind == "dot":
            self._fill(at, between(0, 0.8), between(0.4, 0.8))
        elif kind == "circled":
            turn = [(cos(step * tau / 20), sin(step * tau / 20)) for step in range(22)]
            self._shape(at, between(3.0, 3.8), turn)
        if kind in ("cross", "crossed out", "crossed and changed"):
            size = between(1.3, 2.8) if kind == "cross" else between(2.4, 3.2)
            for stroke in ([(-1, -1), (1, 1)], [(1, -1), (-1, 1)]):
                self._shape(other if kind == "crossed and changed" else at, size, stroke)

    def _fill(self, at: Spot, off: float, radius: float, until: float = 1, darkness: float = 0) -> None:
        """Round and round, or to and fro from one side as far as `until` (1 is the other side)."""
        rng, gap = self._rng, self._nib * self._looseness
        reach = max(radius - self._nib / 2, 0.1)
        if until == 1 and rng.random() < 0.5:
            steps = round(reach / gap * 14) + 14
            spiral = ((reach * min(1, step / max(steps - 14, 1)), step * tau / 14) for step in range(steps))
            points = [(out * cos(angle), out * sin(angle)) for out, angle in spiral]
        else:
            steps = max(round(reach * (1 + until) / gap * 1.5), 2)
            along = (-1 + (1 + until) * step / steps for step in range(steps + 1))
            points = [(reach * x, reach * sqrt(max(1 - x * x, 0)) * (-1) ** n) for n, x in enumerate(along)]
        way = rng.uniform(0, tau)
        middle = (at[0] + off * cos(way), at[1] + off * sin(way))
        self._stroke(middle, _turned(points, rng.uniform(0, tau)), darkness or self._pressed(), self._nib)

    def _rub_out(self, at: Spot) -> None:
        """A smear, with the ghost of the strokes in it."""
        left = self._rng.uniform(0.12, 0.3)
        smear = _turned([(-1, 0), (1, 0)], self._rng.uniform(0, tau))
        self._stroke(at, smear, left / 2, self._rng.uniform(3.5, 5))
        self._fill(at, 0.2, 2.1, darkness=left)

    def _shape(self, at: Spot, size: float, points: Sequence[Spot]) -> None:
        rng = self._rng
        middle = (at[0] + rng.uniform(-0.5, 0.5), at[1] + rng.uniform(-0.5, 0.5))
        sized = [(x * size, y * size) for x, y in points]
        self._stroke(middle, _turned(sized, rng.uniform(-0.25, 0.25)), self._pressed(), self._nib)

    def _pressed(self) -> float:
        return min(self._darkness * self._rng.uniform(0.85, 1.1), 0.95)

    def _stroke(self, middle: Spot, points: Sequence[Spot], darkness: float, nib: float) -> None:
        shake = self._rng.gauss
        line = [
            ((middle[0] + x + shake(0, 0.1)) * self.scale, (middle[1] + y + shake(0, 0.1)) * self.scale)
            for x, y in points
        ]
        self._draw.line(line, fill=round(255 * darkness), width=round(nib * self.scale), joint="curve")
        for end in (line[0], line[-1]):
            self._draw.circle(end, nib * self.scale / 2, fill=round(255 * darkness))


def _turned(points: Sequence[Spot], angle: float) -> list[Spot]:
    return [(x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)) for x, y in points]
