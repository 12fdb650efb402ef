"""One symbol or letter in a figure: where it is, how it lies, its mirror image, and its words."""

import cmath
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

from quizapp.puzzles.making.figures.shapes import CIRCLE, HANDED, LETTERS, PLAIN, SYMBOLS, Path
from quizapp.puzzles.stated import Line, say

# A frame runs from -REACH to REACH each way. These are its outer places, clockwise from the top.
REACH = 6
RING = (-4j, 4 - 4j, 4 + 0j, 4 + 4j, 4j, -4 + 4j, -4 + 0j, -4 - 4j)
UPRIGHT, LEVEL = 0, 2


@dataclass(frozen=True, slots=True)
class Axis:
    """A line to mirror or fold in. Its slant is in eighths of a turn, clockwise from upright."""

    slant: int
    through: complex = 0

    def image(self, point: complex) -> complex:
        return self.through - (1, 1j, -1, -1j)[self.slant] * (point - self.through).conjugate()


@dataclass(frozen=True, slots=True)
class MovingPart:
    shape: str
    at: complex
    size: float = 1.5
    turn: int = 0  # eighths of a turn, clockwise, made after any flip
    flipped: bool = False
    solid: bool = False

    def mirrored(self, axis: Axis) -> "MovingPart":
        turn = (2 * axis.slant - self.turn) % 8
        return replace(self, at=axis.image(self.at), turn=turn, flipped=not self.flipped)

    def flipped_in_place(self, slant: int) -> "MovingPart":
        return self.mirrored(Axis(slant, self.at))

    def is_changed_by(self, slant: int) -> bool:
        return self.flipped_in_place(slant)._edges() != self._edges()

    def paths(self) -> list[Path]:
        """A circle has none."""
        if self.shape == CIRCLE:
            return []
        spin = cmath.rect(self.size, self.turn * cmath.pi / 4)
        return [
            tuple(self.at + spin * (-point.conjugate() if self.flipped else point) for point in path)
            for path in LETTERS.get(self.shape) or [SYMBOLS[self.shape]]
        ]

    @property
    def tip(self) -> int:
        """The way in which a handed symbol sticks out from its stem."""
        return (self.turn + (-2 if self.flipped else 2)) % 8

    @property
    def name(self) -> Line:
        return say("letter", letter=self.shape) if self.shape in LETTERS else say(f"the-{self.shape}")

    def _edges(self) -> set[frozenset[tuple[float, float]]]:
        paths = self.paths() if self.shape in LETTERS else [(*path, path[0]) for path in self.paths()]
        return {
            frozenset((round(end.real, 3), round(end.imag, 3)) for end in edge)
            for path in paths
            for edge in pairwise(path)
        }


def way(eighths: int) -> Line:
    return say(f"way-{eighths % 8}")


def way_of(step: complex) -> Line:
    return way(round(cmath.phase(step * 1j) * 4 / cmath.pi))


def place(at: complex) -> Line:
    return say(f"place-{RING.index(at)}" if at else "place-centre")


def in_reading_order(parts: Iterable[MovingPart]) -> list[MovingPart]:
    return sorted(parts, key=lambda part: (part.at.imag, part.at.real))


def described(parts: Iterable[MovingPart]) -> tuple[Line, ...]:
    """Symbols at the places of a frame."""
    return tuple(
        say(
            "part-plain" if part.shape in PLAIN else "part-handed" if part.shape in HANDED else "part-points",
            place=place(part.at),
            symbol=say(f"{'shaded' if part.solid else 'empty'}-{part.shape}"),
            way=way(part.turn),
            side=way(part.tip),
        )
        for part in in_reading_order(parts)
    )
