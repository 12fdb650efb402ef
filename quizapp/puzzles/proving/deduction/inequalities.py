"""Inequalities, by looking for numbers that fit the statements and each outcome of the conclusions."""

from collections.abc import Iterator
from itertools import product

from quizapp.puzzles.proving.deduction.verdicts import conclusions_in, right_options
from quizapp.puzzles.stated import Redraw, Stated, Unsound

# The signs that the first letter less the second may have.
_ALLOWED = {">": {1}, "≥": {0, 1}, "=": {0}, "≤": {-1, 0}, "<": {-1}}
_ALLOWED_BY_CODE = {
    "means-above": {1},
    "means-not-below": {0, 1},
    "means-level": {0},
    "means-not-above": {-1, 0},
    "means-below": {-1},
}

Comparison = tuple[str, set[int], str]


def check(stated: Stated) -> list[list[int]]:
    codes = {
        line["code"]: _ALLOWED_BY_CODE[line.key] for line in stated.lines if line.key in _ALLOWED_BY_CODE
    }
    [chains] = [line["chains"] for line in stated.lines if line.key == "statements"]
    facts = [each for chain in chains for each in _read(chain, codes or _ALLOWED)]
    [(a, first, b)], [(c, second, d)] = (
        _read(line["claim"], codes or _ALLOWED) for line in conclusions_in(stated)
    )
    ways = [
        (x, y) for x, y in product((-1, 0, 1), repeat=2) if _has_numbers([*facts, (a, {x}, b), (c, {y}, d)])
    ]
    if not ways:
        raise Unsound("the statements contradict one another")
    if {x for x, _ in ways} < first or {y for _, y in ways} < second:
        raise Redraw("papers disagree on whether a weaker conclusion follows")
    return right_options(stated, {(x in first, y in second) for x, y in ways}, same_subjects={a, b} == {c, d})


def _read(chain: str, signs: dict[str, set[int]]) -> Iterator[Comparison]:
    words = chain.split()
    for place in range(1, len(words), 2):
        yield words[place - 1], signs[words[place]], words[place + 1]


def _has_numbers(facts: list[Comparison]) -> bool:
    """Raises whatever is too low until all are satisfied. Numbers that rise for ever mean that none fit."""
    floors = [(a, b, min(signs)) for a, signs, b in facts if -1 not in signs]
    floors += [(b, a, -max(signs)) for a, signs, b in facts if 1 not in signs]
    values = {letter: 0 for a, _, b in facts for letter in (a, b)}
    while max(values.values()) <= len(values):
        low = [
            (high, values[under] + gap) for high, under, gap in floors if values[high] < values[under] + gap
        ]
        if not low:
            return True
        values.update(low)
    return False
