"""What a maker returns: the puzzle, its questions with their keys, and the reasoning that leads to them."""

from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.maths.tree import Node
from quizapp.puzzles.stated import Line, Picture, Piece, Shown


@dataclass(frozen=True, slots=True)
class Move:
    """One step of a solution."""

    say: Line | Sequence[Line]
    picture: Picture | None = None
    working: Node | None = None
    value: int | None = None  # the result that `working` ends in, which a guided question asks for
    tells: bool = False  # it shows the answer, so hints stop before it; the last step always does


@dataclass(frozen=True, slots=True)
class Decoy:
    """A wrong option. If a mistake leads to it, `because` tells that with this puzzle's own facts."""

    shown: Shown
    mistake: str | None = None
    because: Line | Sequence[Line] = ()


@dataclass(frozen=True, slots=True)
class Ask:
    say: Line | Sequence[Line]  # each on a line of its own
    key: Shown
    decoys: Sequence[Decoy]  # the best first; repeats and the key are passed over
    moves: Sequence[Move] = ()  # after the puzzle's own
    shortcut: Sequence[Move] = ()
    unit: str = "number"  # of a key that is a number
    order: Sequence[Shown] = ()  # for options that papers always print in one order


@dataclass(frozen=True, slots=True)
class Posed:
    given: Sequence[Piece]
    asks: Sequence[Ask]  # as many as the file's `set_size`
    moves: Sequence[Move] = ()  # the reasoning that all of its questions share
