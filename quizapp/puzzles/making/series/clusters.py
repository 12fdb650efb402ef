"""What the puzzles about clusters of letters share: drawing one, and showing or miscounting a move."""

from collections.abc import Sequence
from itertools import accumulate
from random import Random

from quizapp.puzzles.making.alphabet import LETTERS, letter_at, place, shifted, signed
from quizapp.puzzles.making.series.options import with_letter
from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Line, Redraw, say


def walk(steps: Sequence[int], random: Random, *, wraps: bool) -> str:
    """Letters that are these steps apart, from any start that suits."""
    offsets = list(accumulate(steps, initial=0))
    low, high = (1, len(LETTERS)) if wraps else (1 - min(offsets), len(LETTERS) - max(offsets))
    if low > high:
        raise Redraw("the steps do not fit in the alphabet")
    start = random.randint(low, high)
    return "".join(letter_at(start + offset) for offset in offsets)


def passes_an_end(letter: str, by: int) -> bool:
    return not 1 <= place(letter) + by <= len(LETTERS)


def worked_move(letter: str, by: int) -> Line:
    total, end = place(letter) + by, shifted(letter, by)
    key = "lands" if not passes_an_end(letter, by) else "lands-past-z" if by > 0 else "lands-before-a"
    added = f"{place(letter)} {signed(by)[0]} {abs(by)}"
    return say(key, start=letter, place=place(letter), sum=added, total=total, number=place(end), end=end)


def miscounted(key: str, at: int, by: int, random: Random) -> Decoy:
    """`by` is the move that led to the letter at this place of the key."""
    wrong = shifted(key[at], random.choice([error for error in (-1, 1) if by + error]))
    because = [say("not-this-letter", right=key[at], wrong=wrong), worked_move(shifted(key[at], -by), by)]
    return Decoy(with_letter(key, at, wrong), "letter-move-miscounted", because)


def ordinal(number: int) -> Line:
    return say(f"ordinal-{number}")
