"""What views of a dice and its net share: the question, and the four faces that are not the answer."""

from collections.abc import Mapping, Sequence
from random import Random

from quizapp.puzzles.posed import Decoy
from quizapp.puzzles.stated import Line, say

Face = int | str


def opposite_asked(asked: Face, random: Random) -> Line:
    return say(random.choice(["ask-opposite", "ask-opposite", "ask-top"]), face=asked)


def neighbours(
    faces: Sequence[Face], asked: Face, beside: Mapping[Face, Line], random: Random
) -> list[Decoy]:
    """Every other face. `beside` has those that can be seen to touch the one that is asked about."""
    decoys = []
    for face in random.sample(faces, len(faces)):
        if face == asked:
            continue
        if face in beside:
            decoys.append(Decoy(face, "dice-neighbour-for-opposite", beside[face]))
        elif isinstance(asked, int) and face == 7 - asked:
            decoys.append(Decoy(face, "dice-seven-assumed", say("seven", asked=asked, wrong=face)))
        else:
            decoys.append(Decoy(face))
    return decoys
