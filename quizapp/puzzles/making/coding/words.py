"""The lists of words.toml."""

from functools import cache
from pathlib import Path
from typing import Any

import tomli


@cache
def _lists() -> dict[str, Any]:
    return tomli.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))


@cache
def words_of(*lengths: int, repeats: bool = True) -> tuple[str, ...]:
    """In capitals. Without `repeats`, no letter comes twice in a word."""
    words = _lists()["plain"].upper().split()
    return tuple(word for word in words if len(word) in lengths and (repeats or len(set(word)) == len(word)))


def families() -> list[list[str]]:
    return [family.upper().split() for family in _lists()["families"]]


def sentence_parts(length: int) -> list[list[str]]:
    """The words that may stand in each place of a sentence of three, four or five words."""
    left_out = ("manner", "quality")[: 5 - length]
    return [words.split() for part, words in _lists()["sentence"].items() if part not in left_out]
