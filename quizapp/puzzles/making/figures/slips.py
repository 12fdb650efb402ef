"""Wrong drawings that do not give the right one away."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Line, Picture

Plan = TypeVar("Plan")


@dataclass(frozen=True, slots=True)
class Mishap(Generic[Plan]):
    """One error, as a change to whatever the right option is drawn from."""

    made: Callable[[Plan], Plan]
    mistake: str
    because: Line


def crossed(
    right: Plan, one: Mishap[Plan], other: Mishap[Plan], draw: Callable[[Plan], Picture]
) -> list[Decoy]:
    """Each slip alone, and both together. So the key is no more like the rest than any other option is."""
    alone = [Decoy(draw(slip.made(right)), slip.mistake, slip.because) for slip in (one, other)]
    return [*alone, Decoy(draw(other.made(one.made(right))))]
