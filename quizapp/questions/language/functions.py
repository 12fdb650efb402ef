"""The functions that a template may call, in three sets so that its three routes to an answer stay apart."""

import calendar
import math
from collections.abc import Callable
from contextlib import suppress
from datetime import date, timedelta
from fractions import Fraction
from functools import wraps
from typing import Any

from quizapp.errors import QuizError
from quizapp.maths import formulas, ledgers, powers
from quizapp.maths.surds import Real, Surd, approximate, rounded, square_root
from quizapp.maths.units import ratio_of
from quizapp.questions.language.counting_functions import BY_LISTING, COUNTING
from quizapp.questions.language.geometry import CONSTRUCTIONS
from quizapp.questions.language.limits import (
    MAX_BITS,
    MAX_ITEMS,
    TemplateError,
    UnusableError,
    as_number,
    as_real,
    as_whole,
    unknown,
)
from quizapp.questions.language.number_functions import NUMBER_FUNCTIONS
from quizapp.questions.language.series_functions import SERIES
from quizapp.questions.language.surd_functions import BY_COORDINATES, SURD_FUNCTIONS

Function = Callable[..., Any]

MAX_PLACES = 12
BLANK = "?"


def raise_to(base: Real, exponent: Fraction) -> Real:
    if isinstance(base, Surd):
        return _surd_to(base, exponent)
    if max(powers.bits(base) - 1, 0) * abs(exponent.numerator) > MAX_BITS * exponent.denominator:
        raise TemplateError("a power grows too large to work with")
    return base**exponent.numerator if exponent.denominator == 1 else powers.power(base, exponent)


def _surd_to(base: Surd, exponent: Fraction) -> Real:
    """Exact where it can be, and otherwise in decimals, as any other root is."""
    if exponent.denominator == 1:
        return base**exponent.numerator
    if exponent.denominator == 2:
        with suppress(QuizError):
            return square_root(base) ** exponent.numerator
    return raise_to(approximate(base), exponent)


def _numbers(items: tuple[Any, ...]) -> list[Real]:
    """Accepts f(a, b) and f([a, b]) alike."""
    listed = items[0] if len(items) == 1 and isinstance(items[0], list | tuple) else items
    return [as_real(item) for item in listed]


def _fold(items: tuple[Any, ...], start: int, combine: Callable[[Real, Real], Real]) -> Real:
    result: Real = Fraction(start)
    for item in _numbers(items):
        result = combine(result, item)
        if isinstance(result, Fraction) and powers.bits(result) > MAX_BITS:
            raise TemplateError("a number grows too large to work with")
    return result


def _pick(choose: Callable[[list[Real]], Real], items: tuple[Any, ...]) -> Real:
    numbers = _numbers(items)
    if not numbers:
        raise UnusableError("the list is empty")
    return choose(numbers)


def _round(value: Fraction, places: Fraction = Fraction(0)) -> Fraction:
    if abs(places) > MAX_PLACES:
        raise TemplateError(f"round to at most {MAX_PLACES} places")
    return rounded(as_real(value), as_whole(places))


def _log(value: Fraction, base: Fraction) -> Fraction:
    if value > 0 and base > 0 and base != 1:
        # Most templates ask for a whole power, which floats guess and one exact power confirms.
        guess = round(math.log(value) / (math.log(base) or 1))
        if abs(guess) < 100 and base**guess == value:
            return Fraction(guess)
    exact = powers.exact_log(value, base)
    return powers.ln(value) / powers.ln(base) if exact is None else exact


def _span(first: Fraction, last: Fraction, step: Fraction = Fraction(1)) -> list[Fraction]:
    count = (last - first) // step + 1
    if count > MAX_ITEMS:
        raise TemplateError(f"a list may hold at most {MAX_ITEMS:,} items")
    return [first + step * index for index in range(count)]


def _ratio(*parts: Any) -> Real | tuple[int, ...]:
    numbers = _numbers(parts)
    if not 2 <= len(numbers) <= 6:
        raise TemplateError("a ratio has 2 to 6 parts")
    if min(numbers) <= 0:
        raise UnusableError("every part of a ratio must be above zero")
    return numbers[0] / numbers[1] if len(numbers) == 2 else ratio_of([as_number(each) for each in numbers])


def _item(items: Any, position: Fraction) -> Any:
    place = as_whole(position)
    if not 1 <= place <= len(items):
        raise UnusableError("the list has no item at that position")
    item = items[place - 1]
    return Fraction(item) if type(item) is int else item


def _blanked(items: list[Any], *positions: Any) -> list[Any]:
    """A list to print in place of another. A step can read only the items that are left."""
    hidden = _numbers(positions)
    return [BLANK if position in hidden else item for position, item in enumerate(items, 1)]


def _parts(ratio: Fraction | tuple[int, ...]) -> list[Fraction]:
    """The terms of a ratio, in their lowest form, whether it has two or more."""
    terms = ratio if isinstance(ratio, tuple) else as_number(ratio).as_integer_ratio()
    return [Fraction(term) for term in terms]


def _date(year: Fraction, month: Fraction, day: Fraction) -> Fraction:
    try:
        return Fraction(date(as_whole(year), as_whole(month), as_whole(day)).toordinal())
    except ValueError:
        raise UnusableError("there is no such date") from None


def _days_by_month(start: Fraction, end: Fraction) -> list[Fraction]:
    """The days after `start`, up to and including `end`, month by month."""
    if end - start > MAX_ITEMS:
        raise TemplateError(f"the dates may be at most {MAX_ITEMS:,} days apart")
    day, last, counts = date.fromordinal(as_whole(start) + 1), date.fromordinal(as_whole(end)), []
    while day <= last:
        stop = min(last, day.replace(day=calendar.monthrange(day.year, day.month)[1]))
        counts.append(Fraction((stop - day).days + 1))
        day = stop + timedelta(days=1)
    return counts


def _determines(target: list[Fraction], *facts: list[Any]) -> bool:
    """Whether `target` is a combination of the facts, each a list of coefficients or a list of such lists."""
    rows = [row for fact in facts for row in (fact if not fact or type(fact[0]) is list else [fact])]
    if len(target) > 8 or len(rows) > 16:
        raise TemplateError("determines() takes at most 8 unknowns and 16 facts")
    rows.append(target)
    for index in range(len(rows) - 1):
        pivot = rows[index]
        column = next((column for column, entry in enumerate(pivot) if entry), None)
        if column is not None:
            rows[index + 1 :] = [
                [a - b * row[column] / pivot[column] for a, b in zip(row, pivot, strict=True)]
                for row in rows[index + 1 :]
            ]
    return not any(rows[-1])


def _solve(model: str, wanted: str, **givens: Any) -> Fraction:
    from quizapp.maths.solver import solve

    found = solve(model, **givens).values
    if wanted not in found:
        raise TemplateError(unknown("quantity", str(wanted), found))
    return found[wanted]


def _closing(ledger: Callable[..., list[ledgers.Entry]]) -> Function:
    @wraps(ledger)
    def closing(*arguments: Any, **keywords: Any) -> Fraction:
        return ledger(*arguments, **keywords)[-1].closing

    return closing


def _by_name(*functions: Function) -> dict[str, Function]:
    return {function.__name__: function for function in functions}


# What a pupil can do by hand. Steps and mistakes have only these.
BY_HAND: dict[str, Function] = {
    "abs": lambda value: abs(as_real(value)),
    "all": lambda items: all(items),
    "any": lambda items: any(items),
    "blanked": _blanked,
    "ceil": lambda value: Fraction(math.ceil(value)),
    "count": lambda items: Fraction(len(items)),
    "date": _date,
    "days_by_month": _days_by_month,
    "denominator": lambda value: Fraction(value.denominator),
    "determines": _determines,
    "distinct": lambda items: list(dict.fromkeys(items)),
    "exp": powers.exp,
    "floor": lambda value: Fraction(math.floor(value)),
    "hcf": lambda *items: Fraction(math.gcd(*map(as_whole, _numbers(items)))),
    "item": _item,
    "lcm": lambda *items: _fold(items, 1, lambda a, b: Fraction(math.lcm(as_whole(a), as_whole(b)))),
    "ln": powers.ln,
    "log": _log,
    "max": lambda *items: _pick(max, items),
    "min": lambda *items: _pick(min, items),
    "numerator": lambda value: Fraction(value.numerator),
    "part": lambda ratio, position: _item(_parts(ratio), position),
    "parts": _parts,
    "percent": lambda rate: as_number(rate) / 100,
    "product": lambda *items: _fold(items, 1, lambda a, b: a * b),
    "ratio": _ratio,
    "root": lambda value, index: raise_to(as_real(value), 1 / as_number(index)),
    "round": _round,
    "sorted": lambda *items: sorted(_numbers(items)),
    "span": _span,
    "sqrt": lambda value: raise_to(as_real(value), Fraction(1, 2)),
    "sum": lambda *items: _fold(items, 0, lambda a, b: a + b),
    "whole": lambda *items: all(
        isinstance(each, Fraction) and each.denominator == 1 for each in _numbers(items)
    ),
}
BY_HAND |= COUNTING
BY_HAND |= SURD_FUNCTIONS
BY_HAND |= SERIES
BY_HAND |= NUMBER_FUNCTIONS
_SOLVER = {"solve": _solve} | _by_name(
    formulas.simple_interest,
    formulas.simple_amount,
    formulas.compound_amount,
    formulas.compound_interest,
    formulas.continuous_amount,
    formulas.difference,
    formulas.depreciated,
    formulas.instalment,
    formulas.simple_instalment,
    formulas.sip_amount,
    formulas.effective_rate,
    formulas.real_return,
)
_LEDGERS = _by_name(
    ledgers.simple_ledger,
    ledgers.compound_ledger,
    ledgers.changes_ledger,
    ledgers.loan_ledger,
    ledgers.deposit_ledger,
    ledgers.simple_deposit_ledger,
)

FOR_VALUES = BY_HAND | _SOLVER
FOR_CHECKS = (
    BY_HAND | BY_COORDINATES | CONSTRUCTIONS | {name: _closing(ledger) for name, ledger in _LEDGERS.items()}
)
FOR_CHECKS |= BY_LISTING
FOR_TABLES = BY_HAND | _LEDGERS


def wrong_place(name: str) -> str:
    if name in _SOLVER:
        return f"{name}() is the solver's, and belongs in [values]; here, write the arithmetic out"
    if name in BY_COORDINATES or name in BY_LISTING:
        return f"{name}() belongs in a check"
    if name in _LEDGERS:
        return f"{name}() belongs in a check or a table"
    if name in CONSTRUCTIONS:
        return f"{name}() belongs in a figure or a check"
    return unknown("function", name, FOR_VALUES | _LEDGERS)
