"""The quantities that models share: their units, their limits, and how each is read."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

from quizapp.errors import QuizError
from quizapp.maths.powers import MAX_BITS, bits
from quizapp.maths.reading import read
from quizapp.maths.solver.errors import SolveError
from quizapp.maths.solver.periods import CONTINUOUS, read_frequency, split_rate

Given: TypeAlias = str | int | float | Fraction | Decimal

MAX_TYPED = 8_001


@dataclass(frozen=True, slots=True)
class Quantity:
    label: str  # as it reads in a sentence, after "the"
    unit: str
    largest: int
    limit: str  # `largest`, in words
    smallest_power: int  # a given other than zero is at least ten to this power
    max_bits: int


def _sum(label: str, digits: int) -> Quantity:
    return Quantity(label, "money", 10**digits, f"₹10^{digits}", -100, MAX_BITS)


def _rate(label: str) -> Quantity:
    return Quantity(label, "percent", 10_000, "10,000%", -12, 1_000)


QUANTITIES = {
    "principal": _sum("principal", 18),
    "rate": _rate("rate"),
    "years": Quantity("time", "years", 1_000, "1,000 years", -12, MAX_BITS),
    "per_year": Quantity("number of periods in a year", "number", 10_000, "10,000", -3, 1_000),
    "instalment": _sum("instalment", 18),
    "interest": _sum("interest", 100),
    "amount": _sum("amount", 100),
    "difference": _sum("difference", 100),
    "effective": Quantity("effective rate", "percent", 10**50, "10^50%", -12, MAX_BITS),
    "flat": _rate("flat rate"),
    "inflation": _rate("inflation"),
    "real": _rate("real return"),
}

# What `--json` writes, which may be far longer than anything a person types.
_PLAIN = re.compile(r"-?[0-9]{1,4000}(\.[0-9]{1,4000}|/[1-9][0-9]{0,3999})?")


def read_given(name: str, given: Given) -> Fraction:
    quantity = QUANTITIES[name]
    if name == "per_year" and isinstance(given, str) and (named := read_frequency(given)) is not None:
        return named if named == CONTINUOUS else read_given(name, named)
    value = _read_text(name, given) if isinstance(given, str) else _read_number(name, given)
    if abs(value) > quantity.largest:
        raise SolveError(f"The {quantity.label} is too large: the limit is {quantity.limit}.", name)
    if 0 < abs(value) < Fraction(10) ** quantity.smallest_power:
        limit = f"10^−{-quantity.smallest_power}"
        raise SolveError(f"The {quantity.label} is too small: the limit is {limit}.", name)
    if bits(value) > quantity.max_bits:
        raise SolveError(f"The {quantity.label} has too many digits.", name)
    if name == "per_year" and value <= 0:
        raise SolveError(f"The {quantity.label} must be above zero.", name)
    return value


def _read_text(name: str, text: str) -> Fraction:
    quantity = QUANTITIES[name]
    if len(text) > MAX_TYPED:
        raise SolveError(f"The {quantity.label} has too many digits.", name)
    if _PLAIN.fullmatch(text):
        return Fraction(text)
    text, periods = split_rate(text) if quantity.unit == "percent" else (text, Fraction(1))
    try:
        value = read(text, quantity.unit)
    except QuizError as error:
        advice = "Try 4, quarterly or every 8 months." if name == "per_year" else str(error)
        if name in ("rate", "flat"):
            advice += " or 2% per month"
        advice = advice.removeprefix("That could not be read.").lstrip()
        raise SolveError(f"The {quantity.label} could not be read. {advice}".rstrip(), name) from error
    assert isinstance(value, Fraction)
    return value * periods


def _read_number(name: str, given: object) -> Fraction:
    label = QUANTITIES[name].label
    if isinstance(given, float):
        # 7.1 means what its writer typed, not the nearest binary fraction.
        given = Decimal(float.__repr__(given))
    if isinstance(given, Decimal) and given.is_finite():
        if abs(given.adjusted()) > MAX_TYPED or len(given.as_tuple().digits) > MAX_TYPED:
            raise SolveError(f"The {label} has too many digits.", name)
        return Fraction(given)
    if isinstance(given, int | Fraction) and not isinstance(given, bool):
        return Fraction(given)
    raise SolveError(f"The {label} must be a finite number, or text such as people type.", name)
