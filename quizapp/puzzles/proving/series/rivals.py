"""The verdict on a puzzle whose rule has to be guessed, and the places of its letters."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from quizapp.puzzles.stated import Line, Redraw, Stated

Reading = TypeVar("Reading")

ROUND = 26
VOWEL_PLACES = (1, 5, 9, 15, 21)


def places_of(letters: object) -> tuple[int, ...]:
    return tuple(ord(letter) - ord("A") + 1 for letter in str(letters))


def lines_called(stated: Stated, key: str) -> list[Line]:
    return [line for line in stated.lines if line.key == key]


def sole_fit(
    readings: Sequence[Reading], usual: Callable[[Reading], bool], far_fetched: Callable[[Reading], bool]
) -> list[list[int]]:
    """The key needs a rule of the usual kind, and no other option may have even a far-fetched one.

    There is a reading for each option: the puzzle as it would stand if that option were right.
    """
    right = [at for at, reading in enumerate(readings) if usual(reading)]
    others = (reading for at, reading in enumerate(readings) if at not in right)
    if len(right) > 1 or (right and any(map(far_fetched, others))):
        raise Redraw("another rule leads to another option")
    return [right]
