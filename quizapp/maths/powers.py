"""Powers, roots and logarithms of fractions: exact where the result is rational, else to `DIGITS` digits."""

import math
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from quizapp.errors import QuizError

DIGITS = 50
# Room for daily compounding over a century at a rate with many decimals.
MAX_BITS = 2_500_000
MAX_EXP = 10_000

_GUARD_DIGITS = 10


def bits(value: Fraction) -> int:
    """The size of a fraction, which is what arithmetic on it costs."""
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def exact_root(value: Fraction, index: int) -> Fraction | None:
    """The rational number whose `index`-th power is `value`, if there is one."""
    if index < 1 or index != int(index):
        raise QuizError("The index of a root must be a whole number, 1 or more.")
    index = int(index)
    if value < 0:
        root = exact_root(-value, index) if index % 2 else None
        return None if root is None else -root
    top = _whole_root(value.numerator, index)
    bottom = None if top is None else _whole_root(value.denominator, index)
    return None if top is None or bottom is None else Fraction(top, bottom)


def power(base: Fraction, exponent: Fraction | int) -> Fraction:
    if base == 0 and exponent < 0:
        raise QuizError("Zero has no negative power.")
    root = Fraction(base) if exponent.denominator == 1 else exact_root(base, exponent.denominator)
    if root is None:
        if base < 0 and exponent.denominator % 2 == 0:
            raise QuizError("A negative number has no even root.")
        size = exp(exponent * ln(abs(base)))
        return -size if base < 0 and exponent.numerator % 2 else size
    if bits(root) > 1 and bits(root) * abs(exponent.numerator) > MAX_BITS:
        raise QuizError("That power has too many digits to work out.")
    return root**exponent.numerator


def ln(x: Fraction) -> Fraction:
    if x <= 0:
        raise QuizError("Only a number above zero has a logarithm.")
    gap = Fraction(x) - 1
    if abs(gap) < Fraction(1, 10**DIGITS):
        return approximate(gap)
    # Near 1 the leading digits cancel, so twice as many go in.
    return Fraction(_context(DIGITS).ln(to_decimal(x, 2 * DIGITS + _GUARD_DIGITS)))


def exp(x: Fraction) -> Fraction:
    if abs(x) > MAX_EXP:
        raise QuizError("That power has too many digits to work out.")
    return Fraction(_context(DIGITS).exp(to_decimal(x, DIGITS + _GUARD_DIGITS)))


def exact_log(value: Fraction, base: Fraction) -> Fraction | None:
    """The rational power of `base` that gives `value`, if there is one."""
    if value <= 0 or base <= 0 or base == 1:
        raise QuizError("A logarithm needs a number above zero, and a base above zero other than 1.")
    # If the answer is p/q in lowest terms then the base is a q-th power, so it has at least q bits.
    guess = (ln(value) / ln(base)).limit_denominator(bits(base))
    root = exact_root(base, guess.denominator)
    if root is None or (bits(root) - 1) * abs(guess.numerator) > bits(value):
        return None
    return guess if root**guess.numerator == value else None


def approximate(value: Fraction, digits: int = DIGITS) -> Fraction:
    """`value` to so many significant digits."""
    return Fraction(to_decimal(value, digits))


def to_decimal(value: Fraction, digits: int = DIGITS) -> Decimal:
    """`value` to so many significant digits, quickly however long its two parts are."""
    context = _context(digits + _GUARD_DIGITS)
    keep = 4 * context.prec
    top, bottom = value.numerator, value.denominator
    top_cut, bottom_cut = max(top.bit_length() - keep, 0), max(bottom.bit_length() - keep, 0)
    quotient = context.divide(top >> top_cut, bottom >> bottom_cut)
    if top_cut != bottom_cut:
        quotient = context.multiply(quotient, context.power(2, top_cut - bottom_cut))
    return _context(digits).plus(quotient)


def _context(digits: int) -> Context:
    return Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)


def _whole_root(whole: int, index: int) -> int | None:
    if whole < 2 or index == 1:
        return whole
    if index >= whole.bit_length():
        return None
    root = math.isqrt(whole) if index == 2 else _floor_root(whole, index)
    return root if root**index == whole else None


def _floor_root(whole: int, index: int) -> int:
    # Newton's method crawls from a poor start when the index is large, so start just above the root.
    size = math.log2(whole) / index
    shift = max(int(size) - 40, 0)
    root = (int(2 ** (size - shift) * (1 + 1e-8)) + 1) << shift
    while (lower := ((index - 1) * root + whole // root ** (index - 1)) // index) < root:
        root = lower
    return root
