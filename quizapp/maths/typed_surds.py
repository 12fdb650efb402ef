"""Roots and π as people type them: 5√3, 5 root 3, 49 pi, 10(√3+1)."""

import re
from fractions import Fraction

from quizapp.errors import QuizError
from quizapp.maths.labels import Unclear
from quizapp.maths.surds import PI, Real, Surd, square_root, terms_of
from quizapp.maths.typed_numerals import DECIMAL, LETTER

SURD_EXAMPLES = "5√3, 5 root 3, 2 + √7, 11π/6 or 11 pi/6"

_ROOT = r"√|(?:(?:square|sq\.?|under) ?)?root(?: of)?|sqrt|रूट|वर्गमूल"
_PI = r"π|pie?(?!e)|पाई"
# "Pi" also begins "pipes", so a letter may follow it only as the start of a unit or a root.
_MARK = re.compile(rf"[√π]|(?<!{LETTER})x?(?:{_ROOT}|{_PI})(?:(?!{LETTER})|(?=[ck]?m|sq|root|rad|pi))")
_TOKEN = re.compile(
    rf" ?(?:(?P<number>{DECIMAL})|(?P<root>{_ROOT})|(?P<pi>{_PI})|(?P<times>\*(?!\*)|[×x]|into)"
    r"|(?P<over>/|by|upon)|(?P<power>(?:\^|\*\*) ?\d\d?|[²³])|(?P<sign>[-+])"
    r"|(?P<open>[(\[])|(?P<close>[)\]]))",
    re.ASCII,
)
_CUE = re.compile(r"[√π°θ]|\b(?:sin|cos|tan|cot|cosec)\b|\^\(1/2\)")
_SURD_UNITS = ("cm", "mm", "units", "sq-cm", "sq-m", "sq-units", "cu-cm", "cu-m", "cu-units", "radians")
_UNFINISHED = "Simplify it first."
_DEEPEST = 6


def has_surd(text: str) -> bool:
    """`text` is as `typed_numerals.plain` leaves it."""
    return _MARK.search(text) is not None


def invites_surds(question: str, unit: str) -> bool:
    """Whether the answer may well have a root or π, judged only from what the student can see."""
    return unit in _SURD_UNITS or _CUE.search(question) is not None


def read_surd(text: str) -> tuple[Real, str]:
    """The number that the text starts with, and what follows it.

    Unfinished working is refused, as 100 + 5 is. Otherwise a question could be typed as its own answer.
    """
    reader = _SurdReader(text)
    try:
        return reader.sum(0), text[reader.at :]
    except ZeroDivisionError:
        raise Unclear("That divides by zero.") from None
    except QuizError as error:
        raise Unclear(str(error)) from None


class _SurdReader:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def sum(self, depth: int) -> Real:
        total: Real = Fraction(0)
        count, sign = 0, self._take("sign") or "+"
        while sign:
            term = self._product(depth)
            total, count = total - term if sign == "-" else total + term, count + len(terms_of(term))
            sign = self._take("sign")
        if len(terms_of(total)) < count:
            raise Unclear(f"{_UNFINISHED} Add up the like terms.")
        return total

    def _product(self, depth: int) -> Real:
        value, divided = self._factor(depth), False
        while True:
            if self._take("over"):
                bottom, divided = self._factor(depth), True
                if len(terms_of(bottom)) > 1:
                    raise Unclear(f"{_UNFINISHED} Leave no sum below the line.")
                value /= bottom
                continue
            if self._take("times"):
                divided = False
            elif self._next() not in ("root", "pi", "open"):
                return value
            if divided:
                raise Unclear("That can be read in two ways. Use brackets, as in (1/2)√7 or 1/(2√7).")
            factor = self._factor(depth)
            if min(len(terms_of(value)), len(terms_of(factor))) > 1:
                raise Unclear(f"{_UNFINISHED} Multiply out the brackets.")
            value *= factor

    def _factor(self, depth: int) -> Real:
        if self._take("root"):
            inside = self._atom(depth)
            if isinstance(inside, Surd):
                raise Unclear(f"{_UNFINISHED} Leave only a number under the root.")
            return square_root(inside)
        value = self._atom(depth)
        if power := self._take("power"):
            if value != PI:
                raise Unclear(f"{_UNFINISHED} Work out the power.")
            return PI ** int({"²": "2", "³": "3"}.get(power) or power.lstrip("^* "))
        return value

    def _atom(self, depth: int) -> Real:
        if number := self._take("number"):
            return Fraction(number.replace(",", "").replace(" ", ""))
        if self._take("pi"):
            return PI
        if depth < _DEEPEST and self._take("open"):
            inside = self.sum(depth + 1)
            if self._take("close"):
                return inside
            raise Unclear("A bracket is not closed.")
        raise Unclear

    def _next(self) -> str | None:
        token = _TOKEN.match(self.text, self.at)
        return token and token.lastgroup

    def _take(self, kind: str) -> str:
        token = _TOKEN.match(self.text, self.at)
        if token is None or token.lastgroup != kind:
            return ""
        self.at = token.end()
        return token[kind]
