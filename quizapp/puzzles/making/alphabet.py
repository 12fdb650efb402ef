"""The places of letters, from A = 1 to Z = 26, and moves along an alphabet that wraps round."""

from collections.abc import Iterable
from string import ascii_uppercase

LETTERS = ascii_uppercase
VOWELS = "AEIOU"


def place(letter: str) -> int:
    return LETTERS.index(letter) + 1


def letter_at(number: int) -> str:
    """27 is A again, and 0 is Z."""
    return LETTERS[(number - 1) % len(LETTERS)]


def shifted(letter: str, by: int) -> str:
    return letter_at(place(letter) + by)


def moved(letters: str, shifts: Iterable[int]) -> str:
    """Each letter by its own shift."""
    return "".join(shifted(letter, by) for letter, by in zip(letters, shifts, strict=True))


def opposite(letters: str) -> str:
    """A and Z change places, as do B and Y."""
    return "".join(letter_at(len(LETTERS) + 1 - place(letter)) for letter in letters)


def shift_between(start: str, end: str) -> int:
    """The shorter way round, from −12 to 13."""
    return (place(end) - place(start) + 12) % len(LETTERS) - 12


def signed(shift: int) -> str:
    """As papers write a shift: +3, −2 or 0."""
    return f"{shift:+}".replace("-", "−") if shift else "0"
