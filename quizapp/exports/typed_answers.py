"""A written answer in the terms an LMS has: a number with a tolerance, or a few exact spellings."""

from dataclasses import dataclass
from fractions import Fraction

from quizapp.exports.surd_spellings import surd_spellings
from quizapp.maths.numerals import MINUS, write_decimal
from quizapp.maths.rounding import cut, decimal_places, round_half_up
from quizapp.maths.surds import Approximation
from quizapp.maths.units import unit_named
from quizapp.questions.question import Question, Value

_PLACES = 8
_HAIR = Fraction(1, 10**_PLACES)


@dataclass(frozen=True, slots=True)
class Window:
    """Every number within `tolerance` of `middle`, ends included."""

    middle: Fraction
    tolerance: Fraction = Fraction(0)

    def __contains__(self, value: Fraction) -> bool:
        return abs(value - self.middle) <= self.tolerance


def plain(value: Fraction) -> str:
    """As a program reads a number: no grouping commas, and an ASCII minus."""
    return write_decimal(value).replace(",", "").replace(MINUS, "-")


def is_numerical(question: Question) -> bool:
    """An LMS's number box takes none of 3:4, 3/4 and 5√3."""
    answer = question.answer
    return not answer.exact and unit_named(answer.unit).dimension not in ("ratio", "fraction")


def how_to_type(question: Question) -> str:
    """It tells nothing about the answer but its unit, and whether it has a root or π."""
    unit = unit_named(question.answer.unit)
    measure = "" if unit.dimension in ("number", "fraction") else f" ({unit.label})"
    if question.answer.exact:
        return (
            f"Type the exact answer{measure} in its simplest form, with no unit, spaces or commas. "
            "Type root for √ and pi for π, as in 2root11 or 13pi/7."
        )
    if unit.dimension == "ratio":
        return "Type the ratio in its lowest terms, with colons between the parts."
    if unit.dimension == "fraction":
        return "Type the fraction in its lowest terms, with a slash."
    advice = f"Type only the number{measure}, with no commas."
    if unit.directions:
        advice += f" Put a minus sign before a {unit.directions[1]}."
    if not question.answer.rounded:
        advice += " If it is not whole, use decimals, to at least two places."
    return advice


def window(value: Fraction, places: int | None) -> Window:
    """What the site takes as this value: anything that rounds to it where the question says to round,
    and otherwise the value itself, or it rounded or cut at two decimals or more."""
    if places is not None:
        return Window(round_half_up(value, places), Fraction(10) ** -places / 2 - _HAIR)
    if decimal_places(value) in (0, 1, 2):
        return Window(value)
    middle = round_half_up(value, _PLACES)
    # No rounding strays further than the cut at two places. The hair covers an LMS's floating point.
    return Window(middle, abs(middle - cut(value, 2)) + _HAIR)


def right_windows(question: Question) -> list[Window]:
    """One window, unless a named mistake lies so near that it must be narrowed and patched."""
    key, places = question.answer.value, question.answer.places
    assert isinstance(key, Fraction)
    whole = window(key, places)
    forms = [key] if places is not None else _decimal_forms(key)
    mistakes = [trap.value for trap in question.traps if isinstance(trap.value, Fraction)]
    wrong = [form for value in mistakes for form in (value, *_decimal_forms(value)) if form not in forms]
    gaps = [abs(value - whole.middle) for value in wrong if value in whole]
    if not gaps:
        return [whole]
    narrow = Window(whole.middle, cut(min(gaps) / 2, _PLACES))
    return [narrow, *(Window(form) for form in forms if form not in narrow)]


def spellings(value: Value, unit: str) -> list[str]:
    if isinstance(value, Approximation):
        near = [] if unit == "ratio" else [plain(form) for form in _decimal_forms(value)]
        return surd_spellings(value.surd, unit) + near
    if unit_named(unit).dimension == "ratio":
        parts = value if isinstance(value, tuple) else (value.numerator, value.denominator)
        return [colon.join(map(str, parts)) for colon in (":", " : ", ": ", " :")]
    assert isinstance(value, Fraction)
    whole, rest = divmod(value, 1)
    mixed = [f"{whole} {rest}"] if whole > 0 and rest else []
    decimals = [plain(form) for form in _decimal_forms(value)[:4]]
    return list(dict.fromkeys([str(value), str(value).replace("/", " / "), *mixed, *decimals]))


def _decimal_forms(value: Fraction) -> list[Fraction]:
    forms = (shorten(value, places) for places in range(2, _PLACES + 1) for shorten in (round_half_up, cut))
    return list(dict.fromkeys(forms))
