"""What a template calls to build a number series, and to ask which answers the known rules allow."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from quizapp.maths import odd_one, series
from quizapp.questions.language.limits import TemplateError, UnusableError, as_number, as_whole

_LARGEST = 10**9


def _chained(first: Any, times: Any, adds: Any) -> list[Fraction]:
    """Each of `times` and `adds` is a list with an entry for each link, or one number for all the links."""
    lengths = {len(row) for row in (times, adds) if type(row) is list}
    if len(lengths) != 1 or max(lengths) >= series.MOST_TERMS:
        raise TemplateError(f"chained() needs one or two lists, of one length below {series.MOST_TERMS}")
    times, adds = (_small(row if type(row) is list else [row] * max(lengths)) for row in (times, adds))
    return [Fraction(term) for term in series.chained(_small([first])[0], times, adds)]


def _fillings(terms: Any) -> list[Fraction]:
    blanks = [place for place, term in enumerate(_of_usual_length(terms)) if type(term) is str]
    if len(blanks) != 1:
        raise TemplateError("fillings() needs a list with one blank, as blanked() makes")
    before, after = _small(terms[: blanks[0]]), _small(terms[blanks[0] + 1 :])
    return [Fraction(term) for term in series.fillings(before, after)]


def _wrong_terms(terms: Any) -> list[Fraction]:
    return [Fraction(terms[place]) for place in series.wrong_places(_small(_of_usual_length(terms)))]


def _odd_ones(items: Any) -> list[Fraction]:
    numbers = [as_whole(item) for item in _of_usual_length(items, fewest=4)]
    if not all(0 < number <= odd_one.LARGEST for number in numbers):
        raise UnusableError(f"odd_ones() takes numbers from 1 to {odd_one.LARGEST:,}")
    return [Fraction(numbers[place]) for place in odd_one.odd_places(numbers)]


def _of_usual_length(terms: Any, fewest: int = series.FEWEST_TERMS) -> list[Any]:
    if type(terms) is not list or not fewest <= len(terms) <= series.MOST_TERMS:
        raise TemplateError(f"a list of {fewest} to {series.MOST_TERMS} terms is needed")
    return terms


def _small(items: list[Any]) -> list[series.Number]:
    numbers = [as_number(item) for item in items]
    if any(max(abs(number.numerator), number.denominator) > _LARGEST for number in numbers):
        raise UnusableError("a term of the series is too large")
    return [series.plain(number) for number in numbers]


SERIES: dict[str, Callable[..., Any]] = {
    "chained": _chained,
    "fillings": _fillings,
    "odd_ones": _odd_ones,
    "wrong_terms": _wrong_terms,
}
