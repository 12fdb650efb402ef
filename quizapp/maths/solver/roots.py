"""Finds where a rising function meets a target: close in numerically, guess the fraction, then prove it."""

import math
from collections.abc import Callable
from decimal import MAX_EMAX, Context
from fractions import Fraction

from quizapp.maths.formulas import Power
from quizapp.maths.powers import approximate, to_decimal

Curve = Callable[[Fraction, Power], Fraction]

# Well over the 50 digits that are kept, because at a tiny rate most of them cancel.
ROUGH_DIGITS = 110
# Anything smaller becomes zero. As a fraction its bottom could have millions of digits.
_SMALLEST_POWER = -400_000
_ROUGH = Context(prec=ROUGH_DIGITS, Emax=MAX_EMAX, Emin=_SMALLEST_POWER)
_NARROW = Fraction(1, 10**56)
_CLOSE = Fraction(1, 10**30)
_NOISE = Fraction(1, 10**90)
_MAX_ROUNDS = 600
_MAX_DENOMINATOR = 10**24


def rough_power(base: Fraction, exponent: Fraction | int) -> Fraction:
    if exponent == 0:
        return Fraction(1)
    raised = to_decimal(Fraction(exponent), ROUGH_DIGITS)
    return Fraction(_ROUGH.power(to_decimal(base, ROUGH_DIGITS), raised))


def rough_exp(x: Fraction) -> Fraction:
    return Fraction(_ROUGH.exp(to_decimal(x, ROUGH_DIGITS)))


def close(first: Fraction, second: Fraction) -> bool:
    """Whether two values differ by no more than our own approximations could explain."""
    first, second = approximate(first), approximate(second)
    return abs(first - second) <= _CLOSE * max(abs(first), abs(second))


def whole_part(estimate: Fraction) -> int:
    """An approximation of 3 may fall a hair short of it, and is still 3."""
    return math.floor(estimate + Fraction(1, 10**40))


def search(curve: Curve, target: Fraction, low: Fraction, limit: Fraction) -> Fraction | None:
    """Where the curve, which is not above the target at `low`, meets it. None if that is past `limit`."""
    target = approximate(target, ROUGH_DIGITS)

    def excess(at: Fraction) -> Fraction:
        return approximate(curve(at, rough_power), ROUGH_DIGITS) - target

    start, high = low, min(low + 1, limit)
    if (under := excess(low)) >= -abs(target) * _NOISE:
        return low
    while (over := excess(high)) < 0:
        if high == limit:
            return limit if close(target + over, target) else None
        low, under, high = high, over, min(start + 2 * (high - start), limit)
    for _ in range(_MAX_ROUNDS):
        width = high - low
        if width <= _NARROW * high:
            break
        # Probing either side of the straight-line guess doubles the digits. Halving covers its misses.
        guess = low + width * under / (under - over)
        margin = max(width * width / high / 4, _NARROW * high / 4)
        for probe in (guess - margin, guess + margin, low + width / 2):
            if low < (at := approximate(probe, 70)) < high:
                if (found := excess(at)) < 0:
                    low, under = at, found
                else:
                    high, over = at, found
    return high


def simplest_near(root: Fraction) -> Fraction | None:
    """The short fraction that an approximate root appears to be. It is a guess until it is put back."""
    guess = root.limit_denominator(_MAX_DENOMINATOR)
    return guess if abs(guess - root) <= 1000 * _NARROW * abs(root) else None
