"""What a template calls for the primes, factors, digits and remainders of whole numbers."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from quizapp.maths import whole_numbers
from quizapp.questions.language.algebra.notation import Notation, chained, joined, numeral
from quizapp.questions.language.limits import MAX_ITEMS, TemplateError, UnusableError, as_whole, capped

_LARGEST_TO_FACTORISE = 10**10
_LARGEST_IN_A_RANGE = 10**6
_LARGEST_FACTORIAL = 200
_LARGEST_INDEX = 10**18
_FIGURES = "0123456789ABCDEF"
_TEN = Fraction(10)


def _within(value: Any, least: int, most: float, what: str) -> int:
    number = as_whole(value)
    if not least <= number <= most:
        limits = f"of at least {least}" if most == math.inf else f"from {least} to {most:,}"
        raise UnusableError(f"{what} needs a whole number {limits}")
    return number


def _to_factorise(value: Any, least: int = 1) -> int:
    return _within(value, least, _LARGEST_TO_FACTORISE, "finding factors")


def _base(value: Any) -> int:
    return _within(value, 2, len(_FIGURES), "a base")


def _listed(numbers: Iterable[int]) -> list[Fraction]:
    return capped([Fraction(number) for number in numbers])


def _factorised(value: Any) -> Notation:
    """2³ × 3² × 5, to be printed."""
    counted = Counter(whole_numbers.prime_factors(_to_factorise(value)))
    powers = [
        joined("**", numeral(prime), numeral(times)) if times > 1 else numeral(prime)
        for prime, times in counted.items()
    ]
    return chained("*", powers or [numeral(1)])


def _primes(first: Any, last: Any) -> list[Fraction]:
    low, high = (_within(end, 0, _LARGEST_IN_A_RANGE, "primes()") for end in (first, last))
    if high - low > MAX_ITEMS:
        raise TemplateError(f"the ends of primes() may be at most {MAX_ITEMS:,} apart")
    return _listed(filter(whole_numbers.is_prime, range(low, high + 1)))


def _times_dividing(divisor: Any, number: Any) -> Fraction:
    divisor = _within(divisor, 2, math.inf, "the divisor of times_dividing()")
    return Fraction(whole_numbers.times_dividing(divisor, _within(number, 1, math.inf, "times_dividing()")))


def _digits(number: Any, base: Any = _TEN) -> list[Fraction]:
    return _listed(whole_numbers.digits(_within(number, 0, math.inf, "digits()"), _base(base)))


def _from_digits(items: Any, base: Any = _TEN) -> Fraction:
    radix = _base(base)
    written = [_within(item, 0, radix - 1, f"a digit in base {radix}") for item in items]
    return Fraction(whole_numbers.from_digits(written, radix))


def _numeral(items: Any, *letters: Any) -> str:
    """Digits side by side, with no commas. The letters take the places of the blanks, in order."""
    if type(items) is not list:
        items = _digits(items)
    if len(letters) > sum(type(item) is str for item in items):
        raise TemplateError("numeral() has more letters than blanks")
    waiting = iter(letters)
    return "".join(
        next(waiting, item) if type(item) is str else _FIGURES[_within(item, 0, len(_FIGURES) - 1, "a digit")]
        for item in items
    )


def _power_remainder(base: Any, index: Any, divisor: Any) -> Fraction:
    index = _within(index, 0, _LARGEST_INDEX, "the index of power_remainder()")
    divisor = _within(divisor, 1, _LARGEST_INDEX, "the divisor of power_remainder()")
    return Fraction(pow(as_whole(base), index, divisor))


def _power_cycle(base: Any, divisor: Any) -> list[Fraction]:
    divisor = _within(divisor, 2, MAX_ITEMS, "the divisor of power_cycle()")
    return _listed(whole_numbers.power_cycle(as_whole(base), divisor))


NUMBER_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "digits": _digits,
    "factorial": lambda value: Fraction(math.factorial(_within(value, 0, _LARGEST_FACTORIAL, "a factorial"))),
    "factorised": _factorised,
    "factors": lambda value: _listed(whole_numbers.factors(_to_factorise(value))),
    "from_digits": _from_digits,
    "is_prime": lambda value: whole_numbers.is_prime(_to_factorise(value, least=0)),
    "numeral": _numeral,
    "power_cycle": _power_cycle,
    "power_remainder": _power_remainder,
    "prime_factors": lambda value: _listed(whole_numbers.prime_factors(_to_factorise(value))),
    "primes": _primes,
    "times_dividing": _times_dividing,
}
