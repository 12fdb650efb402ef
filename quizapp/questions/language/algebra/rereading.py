"""Works out a sum from its printed text alone, as a check on both the printing and the key."""

import re
from fractions import Fraction

from quizapp.maths.tree import to_text
from quizapp.questions.language.algebra.notation import Notation
from quizapp.questions.language.algebra.setting import set_out
from quizapp.questions.language.functions import raise_to
from quizapp.questions.language.limits import TemplateError, as_number

_TOKEN = re.compile(r"\d[\d,]* \d+/\d+|\d[\d,]*(?:\.\d+)?[½⅓⅔¼¾]?|of|[⁰¹²³⁴-⁹]+|\S")
_GLYPHS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_CLOSING = {"(": ")", "{": "}", "[": "]"}
_ROOTS = {"√": 2, "∛": 3, "∜": 4}
# From the signs that are done last to those that are done first.
_RANKS = (("+", "−"), ("×", "÷"), ("of",), ("/",))


def reread(notation: Notation) -> Fraction:
    return value_of_text(to_text(set_out(notation, {}, {})))


def value_of_text(text: str) -> Fraction:
    tokens = ["", *_TOKEN.findall(text)[::-1]]
    value = _chain(tokens, 0)
    _take(tokens, "")
    return value


def _take(tokens: list[str], wanted: str) -> None:
    if (found := tokens.pop()) != wanted:
        raise TemplateError(f"reread() cannot read “{found}” there")


def _chain(tokens: list[str], rank: int) -> Fraction:
    if rank == len(_RANKS):
        return _raised(tokens)
    value = Fraction(0) if rank == 0 and tokens[-1] == "−" else _chain(tokens, rank + 1)
    while tokens[-1] in _RANKS[rank]:
        sign, other = tokens.pop(), _chain(tokens, rank + 1)
        if rank == 0:
            value += other if sign == "+" else -other
        else:
            value *= 1 / other if sign in "÷/" else other
    return value


def _raised(tokens: list[str]) -> Fraction:
    value = _operand(tokens)
    if not tokens[-1].isascii() and (exponent := tokens[-1].translate(_LOWERED)).isdecimal():
        tokens.pop()
        return as_number(raise_to(value, Fraction(exponent)))
    if tokens[-1] == "%":
        tokens.pop()
        return value / 100
    return value


def _operand(tokens: list[str]) -> Fraction:
    token = tokens.pop()
    if token in _ROOTS:
        return as_number(raise_to(_operand(tokens), Fraction(1, _ROOTS[token])))
    if token in _CLOSING:
        value = _chain(tokens, 0)
        _take(tokens, _CLOSING[token])
        return value
    if not token[:1].isdecimal():
        raise TemplateError(f"reread() cannot read “{token}” there")
    if token[-1] in _GLYPHS:
        token = f"{token[:-1]} {_GLYPHS[token[-1]]}"
    return sum(map(Fraction, token.replace(",", "").split()), Fraction(0))
