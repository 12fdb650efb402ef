"""Units typed with one wrong letter."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache

from quizapp.maths.vocabulary import measures

_SHORTEST, _LONGEST = 5, 14
# Real words that are one letter from a unit.
_NOT_SLIPS = ("minus", "pairs", "house", "yearly", "hourly", "weekly", "monthly", "grand", "yards", "miles")


def neighbours(word: str) -> set[str]:
    """Two words share one of these if a letter was added, dropped, changed or moved."""
    return {word, *(word[:at] + word[at + 1 :] for at in range(len(word)))}


def unit_meant(word: str, dimension: str) -> Fraction | None:
    """The size of the only unit that the word is a slip for: "ruppees", "minuets"."""
    if not _SHORTEST <= len(word) <= _LONGEST or not word.isalpha() or word in _NOT_SLIPS:
        return None
    index = _index(dimension)
    sizes = {size for spelling in neighbours(word) for size in index.get((word[:2], spelling), ())}
    return sizes.pop() if len(sizes) == 1 else None


@cache
def _index(dimension: str) -> Mapping[tuple[str, str], set[Fraction]]:
    # The first two letters must be right, or "mgrams" and "kgrams" would both be grams.
    index: dict[tuple[str, str], set[Fraction]] = {}
    for name, size in measures(dimension).items():
        if _SHORTEST <= len(name) <= _LONGEST and name.isascii() and name.isalpha() and dimension != "speed":
            for spelling in neighbours(name):
                index.setdefault((name[:2], spelling), set()).add(size)
    return index
