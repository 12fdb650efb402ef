"""Expressions as rows of numbers and signs: drawing them, writing them, and working them out."""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from random import Random
from typing import TypeAlias

from quizapp.maths import tree

# A tuple inside an expression is a bracket.
Token: TypeAlias = "int | Fraction | str | Expression"
Expression: TypeAlias = tuple[Token, ...]

PLUS, MINUS, TIMES, DIVIDE = SIGNS = ("+", "−", "×", "÷")
BODMAS = ((DIVIDE,), (TIMES,), (PLUS, MINUS))
LEFT_TO_RIGHT = (SIGNS,)
ADDING_FIRST = ((DIVIDE,), (TIMES,), (PLUS,), (MINUS,))

_Number: TypeAlias = int | Fraction
_DOES: Mapping[str, Callable[[_Number, _Number], _Number]] = {
    PLUS: operator.add,
    MINUS: operator.sub,
    TIMES: operator.mul,
    DIVIDE: lambda top, bottom: Fraction(top, bottom) if top % bottom else top // bottom,
}
_SMALLEST_VALUE, _LARGEST_VALUE = 10, 250


def value_of(expression: Expression, order: Sequence[Sequence[str]] = BODMAS) -> _Number:
    """Raises ZeroDivisionError if a bracket that is worth nothing divides."""
    expression = opened(expression, order)
    for signs in order:
        expression = after(expression, signs)
    return _number(expression[0])


def opened(expression: Expression, order: Sequence[Sequence[str]] = BODMAS) -> Expression:
    """With each bracket replaced by its value."""
    return tuple([value_of(each, order) if isinstance(each, tuple) else each for each in expression])


def after(expression: Expression, signs: Sequence[str]) -> Expression:
    """What is left once these signs are worked from left to right. There are no brackets."""
    done = [expression[0]]
    for sign, number in zip(expression[1::2], expression[2::2], strict=True):
        if isinstance(sign, str) and sign in signs:
            done[-1] = _DOES[sign](_number(done[-1]), _number(number))
        else:
            done += [sign, number]
    return tuple(done)


def stages(expression: Expression) -> list[Expression]:
    """The expression, then each shorter form on the way to its value."""
    found = [expression, opened(expression)]
    for signs in BODMAS:
        found.append(after(found[-1], signs))
    return list(dict.fromkeys(found))


def tokens_in(expression: Expression) -> Iterator[Token]:
    for each in expression:
        yield from tokens_in(each) if isinstance(each, tuple) else (each,)


def numbers_in(expression: Expression) -> list[int]:
    return [each for each in tokens_in(expression) if isinstance(each, int)]


def replaced(expression: Expression, changes: Mapping[Token, Token]) -> Expression:
    return tuple(
        [
            replaced(each, changes) if isinstance(each, tuple) else changes.get(each, each)
            for each in expression
        ]
    )


def interchange(*pairs: Sequence[Token]) -> dict[Token, Token]:
    return {one: other for first, second in pairs for one, other in ((first, second), (second, first))}


def written(expression: Expression) -> str:
    return " ".join([f"({written(each)})" if isinstance(each, tuple) else _text(each) for each in expression])


def chain(*expressions: Expression) -> tree.Node:
    """The expressions as working, with = between them."""
    items = [node for each in expressions for node in (tree.sign("="), *_nodes(each))]
    return tree.row(*items[1:])


def draw_expression(signs: Sequence[str], random: Random, brackets: int = 0, top: int = 12) -> Expression:
    """Its numbers all differ, each division is exact, and no running total is below zero.

    Factors go up to `top`. The signs are shuffled, and ÷ is among them at most once.
    """
    while True:
        expression = _filled(random.sample(signs, len(signs)), random, top)
        beside = [place for place in range(0, len(expression), 2) if _is_factor(expression, place)]
        for place in random.sample(beside, brackets):
            expression[place] = _bracket_worth(int(_number(expression[place])), random)
        if is_tidy(tuple(expression)):
            return tuple(expression)


def is_tidy(expression: Expression) -> bool:
    numbers, terms = numbers_in(expression), after(after(opened(expression), (DIVIDE,)), (TIMES,))
    totals = [value_of(terms[:end]) for end in range(1, len(terms) + 1, 2)]
    return (
        len(set(numbers)) == len(numbers)
        and min(numbers) > 1
        and all(0 < total <= _LARGEST_VALUE for total in totals)
        and totals[-1] >= _SMALLEST_VALUE
    )


def _filled(signs: Sequence[str], random: Random, top: int) -> list[Token]:
    expression: list[Token] = [0]
    for sign in signs:
        expression += [sign, 0]
    for place in range(0, len(expression), 2):
        expression[place] = random.randint(2, top if _is_factor(expression, place) else 3 * top)
    if DIVIDE in signs:
        place = expression.index(DIVIDE)
        expression[place - 1] = _number(expression[place + 1]) * random.randint(2, top)
    return expression


def _is_factor(expression: Sequence[Token], place: int) -> bool:
    return any(each in (TIMES, DIVIDE) for each in expression[max(place - 1, 0) : place + 2])


def _bracket_worth(value: int, random: Random) -> Expression:
    part, one, other = random.randint(2, 15), random.randint(2, 9), random.randint(2, 9)
    gap = value - one * other
    return random.choice(
        [
            (value + part, MINUS, part),
            (value - part, PLUS, part),
            (one, TIMES, other, PLUS if gap > 0 else MINUS, abs(gap)),
        ]
    )


def _number(token: Token) -> _Number:
    assert not isinstance(token, str | tuple)
    return token


def _text(token: Token) -> str:
    return str(token).replace("-", MINUS)


def _nodes(expression: Expression) -> Iterator[tree.Node]:
    for each in expression:
        if isinstance(each, tuple):
            yield tree.brackets(tree.row(*_nodes(each)))
        else:
            yield tree.sign(each) if isinstance(each, str) else tree.number(_text(each))
