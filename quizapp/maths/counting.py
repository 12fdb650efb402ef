"""Counts found by building the things one choice at a time. No factorial is used, so they can check one."""

from collections import Counter
from collections.abc import Hashable, Iterable


def count_orderings(items: Iterable[Hashable]) -> int:
    """The different rows that use every item, where equal items cannot be told apart."""
    copies = tuple(sorted(Counter(items).values()))
    # Rows so far, by how many copies of each item are still to be placed.
    rows = Counter({copies: 1})
    for _ in range(sum(copies)):
        longer: Counter[tuple[int, ...]] = Counter()
        for left, ways in rows.items():
            for index, spare in enumerate(left):
                if spare:
                    longer[tuple(sorted((*left[:index], spare - 1, *left[index + 1 :])))] += ways
        rows = longer
    return rows.total()


def count_sharings(total: int, allowed: Iterable[Iterable[int]]) -> int:
    """The ways to give out exactly `total`, where each person takes one of their own allowed amounts."""
    given = Counter({0: 1})
    for amounts in allowed:
        further: Counter[int] = Counter()
        for amount in amounts:
            for so_far, ways in given.items():
                if so_far + amount <= total:
                    further[so_far + amount] += ways
        given = further
    return given[total]
