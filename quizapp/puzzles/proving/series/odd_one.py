"""Measures four clusters in every way that we know, and sees which of them each way leaves alone."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, pairwise

from quizapp.puzzles.proving.series.rivals import ROUND, VOWEL_PLACES, places_of, sole_fit
from quizapp.puzzles.stated import Stated

Cluster = tuple[int, ...]


def check(stated: Stated) -> list[list[int]]:
    ((_, options),) = stated.questions
    clusters = [places_of("".join(filter(str.isalpha, str(option)))) for option in options]
    usual, far_fetched = _left_alone(clusters, _distances), _left_alone(clusters, _other_features)
    return sole_fit(range(len(clusters)), usual.__contains__, far_fetched.__contains__)


def _left_alone(clusters: Sequence[Cluster], measure: Callable[[Cluster], Iterator[Hashable]]) -> set[int]:
    alone = set()
    for values in zip(*map(measure, clusters), strict=True):
        if len(set(values)) == 2:
            alone |= {at for at, value in enumerate(values) if values.count(value) == 1}
    return alone


def _distances(places: Cluster) -> Iterator[Hashable]:
    for one, other in combinations(places, 2):
        yield (other - one) % ROUND
        yield one + other == ROUND + 1 or (one, other)


def _other_features(places: Cluster) -> Iterator[Hashable]:
    gaps = [(b - a) % ROUND for a, b in pairwise(places)]
    yield from places
    yield from ((one + other) % ROUND for one, other in combinations(places, 2))
    yield from (min((a - b) % ROUND, (b - a) % ROUND) for a, b in combinations(places, 2))
    yield from ((b - a) % ROUND for a, b in pairwise(gaps))
    yield sum(places)
    yield sum(place in VOWEL_PLACES for place in places)
    yield len(set(places))
    yield all(place % 2 for place in places)
    yield any(place % 2 for place in places)
    yield list(places) == sorted(places)
    yield list(places) == sorted(places, reverse=True)
    yield tuple(sorted(gaps))
    yield any(a + b == c or a * b == c for a, b, c in combinations(sorted(places), 3)) or places
