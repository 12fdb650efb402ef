"""Relations as paths of single steps: a mother's brother is ("mother", "brother")."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

from quizapp.puzzles.stated import Line, say

Sex = Literal["male", "female"]
Way = Literal["up", "down", "side", "spouse"]
Kin = tuple[str, ...]

SEXES: tuple[Sex, Sex] = ("male", "female")
OTHER_SEX: dict[Sex, Sex] = {"male": "female", "female": "male"}
WORDS: dict[Way, dict[Sex, str]] = {
    "up": {"male": "father", "female": "mother"},
    "down": {"male": "son", "female": "daughter"},
    "side": {"male": "brother", "female": "sister"},
    "spouse": {"male": "husband", "female": "wife"},
}
WAY = {word: way for way, words in WORDS.items() for word in words.values()}
SEX = {word: sex for words in WORDS.values() for sex, word in words.items()}
BACK: dict[Way, Way] = {"up": "down", "down": "up", "side": "side", "spouse": "spouse"}
RISE: dict[Way, int] = {"up": 1, "down": -1, "side": 0, "spouse": 0}

# Each is the shortest path to its relative, so no two are names for one person.
_SHAPES: tuple[tuple[Way, ...], ...] = (
    *((way,) for way in WORDS),
    ("up", "up"),
    ("up", "side"),
    ("down", "down"),
    ("down", "spouse"),
    ("side", "down"),
    ("side", "spouse"),
    ("spouse", "up"),
    ("spouse", "side"),
    ("up", "side", "down"),
    ("up", "side", "spouse"),
    ("spouse", "side", "down"),
    ("spouse", "side", "spouse"),
)
NAMED: tuple[Kin, ...] = tuple(
    kin
    for shape in _SHAPES
    for kin in product(*(WORDS[way].values() for way in shape))
    if len(kin) == 1 or shape[-1] != "spouse" or SEX[kin[-1]] != SEX[kin[-2]]
)


@dataclass(frozen=True, slots=True)
class Tie:
    """`who` is the `word` of `of`. It tells the sex of `who`, and of `of` only in a marriage."""

    who: str
    word: str
    of: str

    @property
    def line(self) -> Line:
        return is_kin(self.who, (self.word,), self.of)


def noun(kin: Kin) -> Line:
    return say("-".join(("kin", *kin)))


def is_kin(who: str, kin: Kin, of: str) -> Line:
    return say("is-kin", who=who, kin=noun(kin), of=of)


def with_other_sex(kin: Kin, step: int) -> Kin:
    word = kin[step]
    return (*kin[:step], WORDS[WAY[word]][OTHER_SEX[SEX[word]]], *kin[step + 1 :])


def seen_back(kin: Kin, start: Sex) -> Kin:
    """The same path from its other end, when it starts at a person of this sex."""
    sexes = [start, *(SEX[word] for word in kin[:-1])]
    return tuple(WORDS[BACK[WAY[word]]][sex] for word, sex in zip(kin, sexes, strict=True))[::-1]


def generations(kin: Kin) -> int:
    return sum(RISE[WAY[word]] for word in kin)
