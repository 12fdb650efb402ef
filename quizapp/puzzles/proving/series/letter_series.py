"""Puts each option into a letter series, and sees whether any rule then runs through all of it."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise, permutations, product

from quizapp.puzzles.proving.series.rivals import ROUND, VOWEL_PLACES, lines_called, places_of, sole_fit
from quizapp.puzzles.stated import Stated

Terms = Sequence[tuple[int, ...]]

_CONSONANT_PLACES = tuple(place for place in range(1, ROUND + 1) if place not in VOWEL_PLACES)
_KNOWN_RUNS = (
    (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37),
    (4, 6, 8, 9, 10, 12, 14, 15, 16, 18, 20, 21),
    tuple(n**2 for n in range(12)),
    tuple(n**3 for n in range(8)),
    (1, 2, 6, 24, 120, 720),
)
_KNOWN_STRETCHES = {
    tuple(sign * number % ROUND for number in known[start:end])[::way]
    for known in _KNOWN_RUNS
    for start, end in combinations(range(len(known) + 1), 2)
    for sign, way in product((1, -1), repeat=2)
}


def check(stated: Stated) -> list[list[int]]:
    (series,), ((_, options),) = lines_called(stated, "series"), stated.questions
    readings = [
        [places_of(option if term == "?" else term) for term in series["terms"]] for option in options
    ]
    return sole_fit(readings, _usual, _far_fetched)


def _usual(terms: Terms) -> bool:
    return all(map(_is_plain, zip(*terms, strict=True)))


def _far_fetched(terms: Terms) -> bool:
    """The letters may also change places, in the same way from each term to the next."""
    orders = permutations(range(len(terms[0])))
    return any(all(map(_has_a_rule, _tracks(terms, order))) for order in orders)


@lru_cache(maxsize=256)
def _has_a_rule(track: tuple[int, ...]) -> bool:
    """Options differ in few letters, so most tracks come up many times."""
    return _is_plain(track) or any(_odd_rules(track))


def _tracks(terms: Terms, order: Sequence[int]) -> Iterator[tuple[int, ...]]:
    for at in order:
        track = []
        for term in terms:
            track.append(term[at])
            at = order[at]
        yield tuple(track)


def _is_plain(track: Sequence[int]) -> bool:
    steps = _steps(track)
    return _repeats(_steps(steps), 1) or _repeats(steps, 2) or _repeats(_steps(track, 2), 2)


def _odd_rules(track: Sequence[int]) -> Iterator[bool]:
    steps = _steps(track)
    unsigned = [step * (-1) ** at % ROUND for at, step in enumerate(steps)]
    yield _repeats(steps, 3) or _repeats(track, 3) or _repeats(track, 4) or _repeats(_steps(track, 3), 3)
    yield _repeats(_steps(_steps(steps)), 1) or _repeats(_steps(steps), 2) or _repeats(_steps(steps, 2), 2)
    yield _repeats(_steps(unsigned), 1)
    yield list(track) == list(track)[::-1]
    for run in (track, steps, unsigned):
        yield any(all((times * a - b) % ROUND == 0 for a, b in pairwise(run)) for times in (2, 3, -2))
        yield all((a + b - c) % ROUND == 0 for a, b, c in zip(run, run[1:], run[2:], strict=False))
        yield tuple(place % ROUND for place in run) in _KNOWN_STRETCHES
    for letters in (VOWEL_PLACES, _CONSONANT_PLACES):
        if all(place in letters for place in track):
            ranks = [letters.index(place) for place in track]
            yield len({(b - a) % len(letters) for a, b in pairwise(ranks)}) == 1


def _steps(run: Sequence[int], apart: int = 1) -> list[int]:
    return [(b - a) % ROUND for a, b in zip(run, run[apart:], strict=False)]


def _repeats(run: Sequence[int], period: int) -> bool:
    """It must come true twice, since an option could always be chosen to make it come true once."""
    return len(run) >= period + 2 and not any(_steps(run, period))
