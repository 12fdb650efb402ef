"""A question about an order or a family, and two statements that may be enough to answer it."""

from contextlib import suppress
from random import Random

from quizapp.puzzles.making.sufficiency.of_family import pose_family
from quizapp.puzzles.making.sufficiency.of_order import pose_order
from quizapp.puzzles.making.sufficiency.verdicts import VERDICTS
from quizapp.puzzles.posed import Posed
from quizapp.puzzles.stated import Redraw

_TRIES = 300


def pose(level: int, random: Random) -> Posed:
    """The verdict is kept through failed draws, or those that are easy to make would come more often."""
    verdict = random.choice(list(VERDICTS))
    form = pose_order if level == 1 else random.choice([pose_order, pose_family])
    for _ in range(_TRIES):
        with suppress(Redraw):
            return form(level, verdict, random)
    raise Redraw("no puzzle has this verdict")
