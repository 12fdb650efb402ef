"""The question that inequalities and syllogisms share: which of two conclusions follow?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random

from quizapp.puzzles.posed import Ask, Decoy, Move
from quizapp.puzzles.stated import Line, say

NUMERALS = ("I", "II")
EITHER = "either"
_VERDICTS = {
    (True, False): "only-first",
    (False, True): "only-second",
    (False, False): "neither",
    (True, True): "both",
}
_PRINTED = ("only-first", "only-second", EITHER, "neither", "both")


@dataclass(frozen=True, slots=True)
class Judged:
    """One conclusion, with the reasoning that settles it and the mistake that would settle it wrongly."""

    claim: Line
    follows: bool
    moves: Sequence[Move]
    mistake: str | None = None
    because: Line | Sequence[Line] = ()


def pick_verdict(random: Random) -> tuple[bool, bool] | None:
    """Whether each conclusion is to follow, or None for an either-or pair. All five are equally likely."""
    return random.choice([*_VERDICTS, None])


def listed(conclusions: Sequence[Judged]) -> list[Line]:
    numbered = zip(NUMERALS, conclusions, strict=True)
    return [say("conclusions"), *(say("conclusion", number=n, claim=each.claim) for n, each in numbered)]


def which_follow(first: Judged, second: Judged, pair: Line | None, random: Random) -> Ask:
    """`pair` says why exactly one of them must be true, if that is so."""
    key = EITHER if pair else _VERDICTS[first.follows, second.follows]
    decoys = {name: Decoy(say(name)) for name in _PRINTED}
    for flipped, misjudged in (
        ((not first.follows, second.follows), first),
        ((first.follows, not second.follows), second),
    ):
        name = _VERDICTS[flipped]
        decoys[name] = Decoy(say(name), misjudged.mistake, misjudged.because)
    if pair:
        decoys["neither"] = Decoy(say("neither"), "either-or-missed", pair)
    else:
        sure = [number for number, each in zip(NUMERALS, (first, second), strict=True) if each.follows]
        why = say("follows-alone", number=sure[0]) if sure else say("both-can-fail")
        decoys[EITHER] = Decoy(say(EITHER), "either-or-without-pair", why)
    # Were the named ones kept first, the option that is left out of four would point to the key.
    shuffled = random.sample(list(decoys.values()), len(decoys))
    ending = Move([pair, say("so", verdict=say(key))] if pair else say("so", verdict=say(key)))
    moves = [*first.moves, *second.moves[:-1], replace(second.moves[-1], tells=True), ending]
    return Ask(say("ask"), say(key), shuffled, moves, order=[say(name) for name in _PRINTED])
