"""How one value looks: in a sentence, inside working, and as the result of a step."""

from datetime import date
from fractions import Fraction
from functools import lru_cache

from quizapp.maths import tree
from quizapp.maths.numerals import MINUS, write_decimal, write_whole
from quizapp.maths.rounding import decimal_places, round_half_up
from quizapp.maths.surd_writing import common_factor, surd_node, with_unit, write_exactly
from quizapp.maths.surds import Approximation, Real, Surd, approximate, as_fraction, exact_of
from quizapp.maths.units import UNITS, write, write_rounded
from quizapp.questions.language.limits import TemplateError, unknown
from quizapp.questions.question import Value

TEXT = "text"
DATE = "date"
TIME_OF_DAY = "time-of-day"
# They are printed in words, in working too, and cannot be typed.
MOMENTS = (DATE, TIME_OF_DAY)
RUPEES = ("money", "money-profit")

_AS_FRACTION = (None, "fraction", "ratio")
_LARGEST_BOTTOM = 10**9
_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905


def check_unit(unit: str | None) -> None:
    if unit is not None and unit not in UNITS and unit not in (TEXT, *MOMENTS):
        raise TemplateError(unknown("unit", unit, [*UNITS, TEXT, *MOMENTS]))


def as_held(value: Value | Surd) -> Value:
    """As a question holds it, where every single number is a Fraction."""
    return as_fraction(value) if isinstance(value, Surd) else value


def surd_in(value: Value | Surd | None) -> Surd | None:
    return value.surd if type(value) is Approximation else value if type(value) is Surd else None


def is_clean(value: Value | Surd, unit: str) -> bool:
    """It ends within two decimals, or is a mixed fraction with a small bottom; money is never a fraction."""
    if isinstance(value, tuple):
        return max(value) < 1000
    if isinstance(value, (Surd, Approximation)):
        return _is_within(value, 3, 1000, 180 if unit in (*_AS_FRACTION, "radians") else 12)
    if unit in ("ratio", "fraction"):
        return max(abs(value.numerator), value.denominator) < 10_000
    return 100 % value.denominator == 0 or (value.denominator <= 12 and unit not in RUPEES)


def _is_within(value: Surd | Approximation, terms: int, radicand: int, bottom: int) -> bool:
    surd = value if isinstance(value, Surd) else value.surd
    small = all(term.radicand < radicand and abs(term.pi_power) <= 2 for term in surd.terms)
    return small and len(surd.terms) <= terms and common_factor(surd).denominator <= bottom


def is_printable(value: Value | Surd, unit: str | None) -> bool:
    """Whether a paper would print it exactly. Looser than `is_clean`: a given power has many decimals."""
    if isinstance(value, (Surd, Approximation)):
        return _is_within(value, 6, 10**6, 10**4)
    if isinstance(value, tuple) or value.denominator == 1:
        return True
    if unit in _AS_FRACTION:
        return value.denominator <= _LARGEST_BOTTOM
    places = decimal_places(value)
    if unit in RUPEES:
        return places is not None and places <= 4
    return value.denominator <= 144 or (places is not None and places <= (8 if unit == "number" else 4))


def in_words(value: Value | Surd, unit: str | None) -> str:
    if isinstance(value, (Surd, Approximation)):
        if unit not in MOMENTS and is_printable(value, unit):
            return write_exactly(value, unit)
        value = approximate(exact_of(value))
    if isinstance(value, tuple):
        return write(value, "ratio")
    return _in_words(*value.as_integer_ratio(), unit)


@lru_cache(maxsize=4096)
def _in_words(top: int, bottom: int, unit: str | None) -> str:
    value = Fraction(top, bottom)
    if unit == DATE:
        if value.denominator != 1 or not 1 <= value <= date.max.toordinal():
            raise TemplateError("a date comes from date(year, month, day), with whole days added")
        day = date.fromordinal(value.numerator)
        return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"
    if unit == TIME_OF_DAY:
        return _time_of_day(value)
    if is_printable(value, unit):
        return write(value, unit or "fraction")
    return (
        write_rounded(value, "number", 6)
        if unit is None or unit in _AS_FRACTION
        else write_rounded(value, unit)
    )


def _time_of_day(hours: Fraction) -> str:
    """Without dots, so that it can end a sentence."""
    if 60 % hours.denominator:
        raise TemplateError("a time of day is in hours after midnight, and must come to whole minutes")
    hour, minute = divmod(int(hours * 60) % (24 * 60), 60)
    if minute == 0 and hour in (0, 12):
        return "12 noon" if hour else "12 midnight"
    return f"{hour % 12 or 12}:{minute:02} {'am' if hour < 12 else 'pm'}"


def in_list(value: Fraction, unit: str | None = "number") -> str:
    """Commas part the items of a list, so a bare number has none of its own."""
    text = in_words(value, unit)
    return text.replace(",", "") if unit in (None, "number") else text


def as_answer(value: Value | Surd, unit: str, places: int | None) -> str:
    """A key or an option. Where the text says how to round, 12.75% is not written 12¾%."""
    if places is None or isinstance(value, tuple):
        return write_exactly(value, unit)
    return write_rounded(as_fraction(value), unit, places)


def in_working(value: Real, unit: str | None) -> tree.Node:
    """A bare number, as a decimal if that is short and otherwise as the fraction a pupil would use."""
    if isinstance(value, (Surd, Approximation)):
        if (surd := surd_in(value)) and is_printable(surd, unit):
            return surd_node(surd, unit)
        value = approximate(exact_of(value))
    if value.numerator < 0:
        return tree.row(tree.sign(MINUS), in_working(-value, unit))
    if value.denominator == 1:
        return tree.number(write_whole(value.numerator))
    if not is_printable(value, unit):
        return tree.number(write_decimal(round_half_up(value, 2 if unit in RUPEES else 6)))
    if unit in _AS_FRACTION or decimal_places(value) is None:
        return tree.fraction(tree.number(str(value.numerator)), tree.number(str(value.denominator)))
    return tree.number(write_decimal(value, 2 if unit in RUPEES and 100 % value.denominator == 0 else None))


def as_result(value: Value | Surd, unit: str | None) -> tree.Node:
    if (surd := surd_in(value)) and is_printable(surd, unit):
        items = with_unit(surd, unit)
        return items[0] if len(items) == 1 else tree.row(*items)
    if isinstance(value, Fraction) and unit in (None, "fraction"):
        return in_working(value, unit)
    return tree.words(in_words(value, unit))
