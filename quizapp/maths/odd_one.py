"""The properties by which a paper picks the odd number out, and the numbers that they single out."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from math import isqrt, prod

LARGEST = 1_000_000

_DIVISORS = range(2, 31)


def _is_square(number: int) -> bool:
    return number >= 0 and isqrt(number) ** 2 == number


def _is_cube(number: int) -> bool:
    return number >= 0 and round(number ** (1 / 3)) ** 3 == number


def _digits(number: int) -> list[int]:
    return [int(digit) for digit in str(number)]


def _from_the_others(place: int, combine: Callable[[list[int]], int]) -> Callable[[int], bool]:
    def holds(number: int) -> bool:
        digits = _digits(number)
        return len(digits) == 3 and digits.pop(place) == combine(digits)

    return holds


# A number is odd if all the others have one value of a measure, and it has another.
_MEASURES: tuple[Callable[[int], Hashable], ...] = (
    lambda n: n > 1 and all(n % d for d in range(2, isqrt(n) + 1)),
    lambda n: n % 2,
    lambda n: n % 10,
    lambda n: len(str(n)),
    lambda n: sum(_digits(n)),
    lambda n: prod(_digits(n)),
)
# A number is odd if it alone lacks a property. To be the only multiple of 7 does not make it so.
_PROPERTIES: tuple[Callable[[int], bool], ...] = (
    _is_square,
    _is_cube,
    lambda n: _is_square(n - 1),
    lambda n: _is_square(n + 1),
    lambda n: _is_cube(n - 1),
    lambda n: _is_cube(n + 1),
    lambda n: _is_square(4 * n + 1),  # k × (k + 1)
    lambda n: str(n) == str(n)[::-1],
    *(_from_the_others(place, combine) for place in range(3) for combine in (sum, prod)),
)


@lru_cache(maxsize=2048)
def _profile(number: int) -> tuple[tuple[Hashable, ...], tuple[bool, ...]]:
    properties = (*(has(number) for has in _PROPERTIES), *(number % divisor == 0 for divisor in _DIVISORS))
    return tuple(measure(number) for measure in _MEASURES), properties


def odd_places(numbers: Sequence[int]) -> list[int]:
    """The places, from 0, of the numbers that differ from all the rest in some known way."""
    measures, properties = zip(*map(_profile, numbers), strict=True)
    places = {column.index(False) for column in zip(*properties, strict=True) if column.count(False) == 1}
    for column in zip(*measures, strict=True):
        counts = Counter(column)
        if len(counts) == 2:
            places |= {column.index(value) for value, count in counts.items() if count == 1}
    return sorted(places)
