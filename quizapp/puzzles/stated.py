"""A puzzle as a student meets it, in no language: the keys of its sentences, and what fills their gaps."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

from quizapp.figures.figure import Figure


@dataclass(frozen=True, slots=True)
class Line:
    """A sentence or a noun of a content file, by its key.

    A gap holds a number, a text that is the same in every language (a letter, a code), another `Line`,
    or a list of these. It may also hold a node of `maths.tree`, which is set as mathematics.
    """

    key: str
    gaps: Mapping[str, Any]

    def __getitem__(self, gap: str) -> Any:
        return self.gaps[gap]

    def __hash__(self) -> int:
        return hash(self.key)


def say(key: str, /, **gaps: Any) -> Line:
    return Line(key, gaps)


@dataclass(frozen=True, slots=True)
class Grid:
    """A table. Its first row is the heading, and a cell holds what a gap may."""

    rows: tuple[tuple[Any, ...], ...]


@dataclass(frozen=True, slots=True)
class Picture:
    """A drawing, and the sentences that stand in for it. The figure's own description is not read."""

    figure: Figure
    words: tuple[Line, ...]


# A tuple of lines is one paragraph, and a line alone has a line of the page to itself.
Piece: TypeAlias = Line | tuple[Line, ...] | Grid | Picture
Shown: TypeAlias = int | str | Line | Picture


@dataclass(frozen=True, slots=True)
class Stated:
    """All that a checker is given. It returns the places of the right options of each question."""

    given: tuple[Piece, ...]
    questions: tuple[tuple[tuple[Line, ...], tuple[Shown, ...]], ...]  # what is asked, and its options
    thorough: bool = False  # there is time to prove, as well, that no clue is needless

    @property
    def lines(self) -> list[Line]:
        """Every sentence that is given, in order."""
        paragraphs = ((piece,) if isinstance(piece, Line) else piece for piece in self.given)
        return [line for paragraph in paragraphs if isinstance(paragraph, tuple) for line in paragraph]


class Redraw(Exception):
    """This draw is no fault of the code, but it would not be a fair question, so another is made."""


class Unsound(Exception):
    """A checker has found what a maker should never pose, such as two solutions or a needless clue."""
