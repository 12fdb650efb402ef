"""What keeps a template from using up the server: caps on size, and a budget of processor time."""

import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from fractions import Fraction
from typing import Any

from quizapp.errors import QuizError
from quizapp.maths.surds import Real, Surd

MAX_BITS = 12_000  # under the 4,300 digits that Python will print
MAX_ITEMS = 1_200
SECONDS_A_QUESTION = 2

_COSTLY_BITS = 512


class TemplateError(QuizError):
    """Something is wrong in a content file."""


class UnusableError(TemplateError):
    """These particular numbers do not work, as when they divide by zero. Another draw may."""


class Values(dict[str, Any]):
    """The named values of one draw, and the time by which work on them must end."""

    __slots__ = ("deadline",)

    def __init__(self, deadline: float | None = None) -> None:
        self.deadline = deadline or time.thread_time() + SECONDS_A_QUESTION

    def __missing__(self, name: str) -> Any:
        raise TemplateError(f"“{name}” has no value at this point")

    def copy(self) -> "Values":
        twin = Values(self.deadline)
        twin.update(self)
        return twin

    def check_time(self) -> None:
        if time.thread_time() > self.deadline:
            raise TemplateError(f"one question takes more than {SECONDS_A_QUESTION} seconds to work out")

    def sized(self, number: Real) -> Real:
        if isinstance(number, Surd):
            self.check_time()  # a surd limits its own size
            return number
        size = number.numerator.bit_length() + number.denominator.bit_length()
        if size > _COSTLY_BITS:
            if size > MAX_BITS:
                raise TemplateError("a number grows too large to work with")
            self.check_time()
        return number


def as_number(value: Any) -> Fraction:
    if type(value) is Fraction:
        return value
    if isinstance(value, int):
        return Fraction(value)
    if type(value) is Surd:
        raise TemplateError(f"this needs a fraction, and {value} is not one; approx() gives its decimals")
    raise TemplateError("arithmetic needs numbers, and this is text, a list or a long ratio")


def as_real(value: Any) -> Real:
    return value if type(value) is Surd else as_number(value)


def as_whole(value: Any) -> int:
    number = as_number(value)
    if number.denominator != 1:
        raise UnusableError("a whole number is needed")
    return number.numerator


def capped(items: list[Any]) -> list[Any]:
    if _count(items) > MAX_ITEMS:
        raise TemplateError(f"a list may hold at most {MAX_ITEMS:,} items")
    return items


def _count(items: list[Any]) -> int:
    return sum(1 + _count(item) if type(item) is list else 1 for item in items)


def unseen_character(text: str) -> str | None:
    """Advice on the first character that looks like a space or like nothing, as text from a web page has."""
    for character in text:
        if character != " " and unicodedata.category(character) in ("Zs", "Cf"):
            name = unicodedata.name(character).lower()
            return f"there is a {name} (U+{ord(character):04X}), which cannot be seen; type that part again"
    return None


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Says that a name is not known, and offers the nearest that is."""
    if (kind, name) == ("value", "pi"):
        return "there is no value “pi”; the number is written π or pi()"
    near = get_close_matches(name[:80], [other for other in known if other != name], n=1)
    return f"there is no {kind} “{name[:80]}”" + (f"; did you mean “{near[0]}”?" if near else "")


@contextmanager
def at(place: str) -> Iterator[None]:
    """Puts the file or field in front of any error inside."""
    try:
        yield
    except QuizError as error:
        raise placed(place, error) from error


def placed(place: str, error: QuizError) -> TemplateError:
    kind = UnusableError if isinstance(error, UnusableError) else TemplateError
    return kind(f"{place}: {error}")
