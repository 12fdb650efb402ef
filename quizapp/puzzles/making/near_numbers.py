"""Wrong options for a key that is a number, chosen so that its rank among them tells nothing."""

from collections.abc import Sequence
from random import Random

from quizapp.puzzles.posed import Decoy

_DECOYS = 4
_FAR = 5  # an option more than this many times away from the key is seen through at once


def believable(key: int, decoys: Sequence[Decoy]) -> dict[int, Decoy]:
    """The first decoy of each value that is not the key, and not too far from it."""
    found: dict[int, Decoy] = {}
    for decoy in decoys:
        if isinstance(decoy.shown, int) and decoy.shown != key and key / _FAR <= decoy.shown <= key * _FAR:
            found.setdefault(decoy.shown, decoy)
    return found


def decoys_round(key: int, mistaken: Sequence[Decoy], random: Random) -> list[Decoy]:
    """Each decoy's side of the key is drawn first. A mistake fills it where one can. The key is above 4."""
    below = random.randint(0, _DECOYS)
    sides = [-1] * below + [1] * (_DECOYS - below)
    random.shuffle(sides)
    reach = max(_DECOYS, min(key // 2, 30))
    near = [Decoy(key + gap) for gap in range(-reach, reach + 1)]
    random.shuffle(near)
    left = believable(key, [*mistaken, *near])
    return [left.pop(next(value for value in left if (value - key) * side > 0)) for side in sides]
