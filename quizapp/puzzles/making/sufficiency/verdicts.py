"""Two statements, each tested alone and then together, and the five verdicts on them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from quizapp.puzzles.posed import Ask, Decoy, Move, Posed
from quizapp.puzzles.stated import Line, Piece, Redraw, say

_Fact = TypeVar("_Fact")

# Whether I is enough, whether II is, and whether the two are together.
VERDICTS = {
    "first": (True, False, True),
    "second": (False, True, True),
    "either": (True, True, True),
    "neither": (False, False, False),
    "both": (False, False, True),
}
_PARTS = ("first", "second", "together")
_TRIES = 12


@dataclass(frozen=True, slots=True)
class Weighing:
    """What some clues tell about the question."""

    moves: Sequence[Move]
    outcome: Line  # the answer that they give, or what they leave open


def draw_pair(
    verdict: str, draw: Callable[[], list[_Fact]], settles: Callable[[list[_Fact]], bool | None]
) -> tuple[list[_Fact], list[_Fact]]:
    """Both come from one `draw`, so length tells nothing. `settles` is None where books would differ."""
    first, second, together = VERDICTS[verdict]
    one = next((facts for facts in (draw() for _ in range(_TRIES)) if settles(facts) is first), None)
    if one is None:
        raise Redraw("no first statement has this verdict")
    for other in (draw() for _ in range(_TRIES)):
        alike = 2 * sum(fact in one for fact in other) > len(other)
        if not alike and settles(other) is second and (first or second or settles(one + other) is together):
            return one, other
    raise Redraw("no two statements have this verdict")


def judged(
    verdict: str, opening: Sequence[Piece], statements: Sequence[Sequence[Line]], found: Sequence[Weighing]
) -> Posed:
    """`found` is for I, for II and, if neither is enough, for the two together."""
    moves: list[Move] = []
    for part, enough, weighing in zip(_PARTS, VERDICTS[verdict], found, strict=False):
        ending = say(f"{part}-enough" if enough else f"{part}-not-enough")
        steps = [replace(move, tells=part != "first") for move in weighing.moves]
        steps.append(Move([weighing.outcome, ending], tells=part != "first"))
        said = steps[0].say
        moves += [replace(steps[0], say=[say(f"take-{part}"), *([said] if isinstance(said, Line) else said)])]
        moves += steps[1:]
    moves.append(Move(say("so-verdict", verdict=say(f"verdict-{verdict}"))))
    numbered = [
        (say("statement", number=number), *lines)
        for number, lines in zip(("I", "II"), statements, strict=True)
    ]
    decoys = [_decoy(other, verdict, found) for other in VERDICTS if other != verdict]
    order = [say(f"verdict-{each}") for each in VERDICTS]
    ask = Ask(say("which-enough"), say(f"verdict-{verdict}"), decoys, moves, order=order)
    return Posed([*opening, *numbered], [ask])


def _decoy(chosen: str, verdict: str, found: Sequence[Weighing]) -> Decoy:
    """It is named for the first test that it gets wrong."""
    place = next(n for n in range(3) if VERDICTS[chosen][n] != VERDICTS[verdict][n])
    part, enough = _PARTS[place], VERDICTS[verdict][place]
    mistake = "clues-taken-as-enough"
    if enough:
        mistake = "clues-not-joined" if part == "together" else "clues-enough-missed"
    ending = say(f"{part}-enough" if enough else f"{part}-not-enough")
    return Decoy(say(f"verdict-{chosen}"), mistake, [say(f"take-{part}"), found[place].outcome, ending])
