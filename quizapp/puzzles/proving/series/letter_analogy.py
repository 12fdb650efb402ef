"""Finds every way to get the second cluster of each pair from the first, and tries them on the options."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations_with_replacement, permutations

from quizapp.puzzles.proving.series.rivals import ROUND, VOWEL_PLACES, lines_called, places_of, sole_fit
from quizapp.puzzles.stated import Line, Stated

Cluster = tuple[int, ...]
Pairs = Sequence[tuple[Cluster, Cluster]]

# Ways to tell letters apart, where a letter's shift might depend on its sort.
_SORTS: tuple[Callable[[int], Hashable], ...] = (
    lambda place: place in VOWEL_PLACES,
    lambda place: place % 2,
    lambda place: place > ROUND // 2,
)


def check(stated: Stated) -> list[list[int]]:
    (((asked,), options),) = stated.questions
    examples = [(line["left"], line["right"]) for line in lines_called(stated, "pair")]
    offered = [
        (each["left"], each["right"]) if isinstance(each, Line) else (asked["left"], each) for each in options
    ]
    readings = [
        [(places_of(left), places_of(right)) for left, right in (*examples, pair)] for pair in offered
    ]
    return sole_fit(readings, _usual, _far_fetched)


def _usual(pairs: Pairs) -> bool:
    """Some order of the letters, or of their opposites, is a fixed distance from the result in each place."""
    sources, results = (list(zip(*side, strict=True)) for side in zip(*pairs, strict=True))
    for sign in (1, -1):
        fits = [
            [_in_step([sign * place for place in source], result) for source in sources] for result in results
        ]
        orders = permutations(range(len(sources)))
        if any(all(fit[at] for fit, at in zip(fits, order, strict=True)) for order in orders):
            return True
    return False


def _far_fetched(pairs: Pairs) -> bool:
    sorted_first = [(tuple(sorted(left)), right) for left, right in pairs]
    return any(
        _each_letter_has_a_formula(each) or _shifts_go_by_sort(each) or _shifts_grow_from_pair_to_pair(each)
        for each in (pairs, sorted_first, [(left[::-1], right) for left, right in pairs])
    )


def _each_letter_has_a_formula(pairs: Pairs) -> bool:
    formulas = list(zip(*(_formulas(left) for left, _ in pairs), strict=True))
    results = zip(*(right for _, right in pairs), strict=True)
    return all(any(_in_step(formula, result) for formula in formulas) for result in results)


def _formulas(places: Cluster) -> Iterator[int]:
    for place in places:
        yield from (place, -place, 3 * place, place**2, place // 2, sum(divmod(place, 10)))
    for one, other in combinations_with_replacement(places, 2):
        yield from (one + other, one - other, other - one)


def _shifts_go_by_sort(pairs: Pairs) -> bool:
    changes = [change for left, right in pairs for change in zip(left, right, strict=True)]
    return any(
        len({(sort(old), (new - old) % ROUND) for old, new in changes})
        == len({sort(old) for old, _ in changes})
        for sort in _SORTS
    )


def _shifts_grow_from_pair_to_pair(pairs: Pairs) -> bool:
    """Each pair has the same pattern of shifts, and its size goes up or down in even steps."""
    shifts = [[new - old for old, new in zip(left, right, strict=True)] for left, right in pairs]
    first, second, third = shifts
    return _in_step(first, second) and all(
        (2 * b - a - c) % ROUND == 0 for a, b, c in zip(first, second, third, strict=True)
    )


def _in_step(one: Sequence[int], other: Sequence[int]) -> bool:
    return len({(b - a) % ROUND for a, b in zip(one, other, strict=True)}) == 1
