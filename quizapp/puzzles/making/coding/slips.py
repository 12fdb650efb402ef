"""Wrong options for a long code. They come in close pairs, so that the key does not stand out."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import say

Cell = TypeVar("Cell", str, int)
# A code with one small error at a place.
Slip = Callable[[Sequence[Cell], int], list[Cell]]


def interchanged(code: Sequence[Cell], place: int) -> list[Cell]:
    """The cell at `place` changes with the one before it."""
    cells = list(code)
    cells[place - 1], cells[place] = cells[place], cells[place - 1]
    return cells


def close_decoys(
    key: Sequence[Cell],
    mistaken: Sequence[tuple[Sequence[Cell], Decoy]],
    slip: Slip[Cell],
    random: Random,
    between: str = "",
) -> list[Decoy]:
    """`mistaken` pairs the cells that a wrong rule gives with the decoy that explains them."""

    def text(code: Sequence[Cell]) -> str:
        return between.join(map(str, code))

    def slipped(code: Sequence[Cell]) -> Decoy:
        at = next((at for at, cell in enumerate(code) if cell != key[at]), 0)
        because = say("wrong-cell", place=say(f"ordinal-{at + 1}"), right=key[at], wrong=code[at])
        return Decoy(text(code), "coding-one-place-wrong", because)

    wrong = [(code, decoy) for code, decoy in mistaken if list(code) != list(key)]
    random.shuffle(wrong)
    place, other, third = random.sample(range(1, len(key)), 3)
    if not wrong or random.random() < 0.25:
        wrong.insert(0, (slip(key, other), slipped(slip(key, other))))
    (code, decoy), *rest = wrong
    corner = random.choice([key, code, slip(key, place), slip(code, place)])
    fifth = rest[0][1] if rest else Decoy(text(slip(corner, third)))
    return [decoy, slipped(slip(key, place)), Decoy(text(slip(code, place))), fifth]
