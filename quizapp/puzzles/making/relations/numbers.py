"""Sums in a solution, and wrong numbers that do not point to the key."""

from collections.abc import Sequence
from random import Random

from quizapp.maths.tree import number, row, sign
from quizapp.puzzles.posed import Decoy, Move
from quizapp.puzzles.stated import Line, Picture


def summed(
    said: Line | Sequence[Line], *terms: int, picture: Picture | None = None, tells: bool = False
) -> Move:
    """A step that adds up its terms. The first is positive, and one that is negative is taken away."""
    rest = [node for term in terms[1:] for node in (sign("+" if term >= 0 else "−"), number(str(abs(term))))]
    working = row(number(str(terms[0])), *rest, sign("="), number(str(sum(terms))))
    return Move(said, picture, working, sum(terms), tells)


def around(key: int, named: Sequence[Decoy], random: Random, allowed: range = range(1, 1000)) -> list[Decoy]:
    """Four wrong numbers, the named ones first. The key's place by size is left to chance."""
    near = [Decoy(key + side * far) for far in range(1, 7) for side in (1, -1)]
    by_value: dict[int, Decoy] = {}
    for decoy in [*named, *near]:
        if isinstance(decoy.shown, int) and decoy.shown in allowed:
            by_value.setdefault(decoy.shown, decoy)
    lower = [decoy for value, decoy in by_value.items() if value < key]
    higher = [decoy for value, decoy in by_value.items() if value > key]
    # Pólya's urn: the number of lower options is uniform after three draws, and again after four.
    urn, chosen = [lower, higher], []
    for _ in range(4):
        side = random.choice(urn)
        urn.append(side)
        chosen.append((side or lower or higher).pop(0))
    return chosen
