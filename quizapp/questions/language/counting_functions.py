"""What a template calls to count arrangements and selections: by formula, or one by one in a check."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import combinations, islice, permutations, product
from typing import Any

from quizapp.maths import counting
from quizapp.questions.language.limits import TemplateError, UnusableError, as_whole

_LARGEST = 200
_LONGEST_ROW = 20
_MOST_LISTED = 6_000


def _size(value: Any, most: int = _LARGEST) -> int:
    number = as_whole(value)
    if not 0 <= number <= most:
        raise UnusableError(f"counting needs a whole number from 0 to {most}")
    return number


def _things(items: Any, most: int = _LARGEST) -> list[Any]:
    if not isinstance(items, list | str) or len(items) > most or list in map(type, items):
        raise TemplateError(f"counting needs a word or a plain list, of at most {most} items")
    return list(items)


def _listed(outcomes: Iterable[tuple[Any, ...]]) -> list[list[Any]]:
    listed = list(map(list, islice(outcomes, _MOST_LISTED + 1)))
    if len(listed) > _MOST_LISTED:
        raise TemplateError(f"at most {_MOST_LISTED:,} outcomes can be listed")
    return listed


def _repeating(items: Any) -> dict[Any, int]:
    return {item: times for item, times in Counter(_things(items)).items() if times > 1}


def _count_sharings(total: Any, allowed: Any) -> Fraction:
    if type(allowed) is not list or len(allowed) > _LONGEST_ROW:
        raise TemplateError(
            f"count_sharings() needs a list of amounts for each of at most {_LONGEST_ROW} people"
        )
    amounts = [{_size(amount) for amount in _things(own)} for own in allowed]
    return Fraction(counting.count_sharings(_size(total), amounts))


COUNTING: dict[str, Callable[..., Any]] = {
    "ncr": lambda n, r: Fraction(math.comb(_size(n), _size(r))),
    "npr": lambda n, r: Fraction(math.perm(_size(n), _size(r))),
    "repeated": lambda items: list(_repeating(items)),
    "repeats": lambda items: list(map(Fraction, _repeating(items).values())),
}
BY_LISTING: dict[str, Callable[..., Any]] = {
    "count_orderings": lambda items: Fraction(counting.count_orderings(_things(items, _LONGEST_ROW))),
    "count_sharings": _count_sharings,
    "orderings": lambda items, r: _listed(permutations(_things(items), _size(r, _LONGEST_ROW))),
    "selections": lambda items, r: _listed(combinations(_things(items), _size(r, _LONGEST_ROW))),
    "throws": lambda faces, times: _listed(product(_things(faces), repeat=_size(times, _LONGEST_ROW))),
}
