"""The order of operations: working a sum one operation at a time, and the usual ways of misreading it."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from quizapp.questions.language.algebra.evaluation import value_of
from quizapp.questions.language.algebra.notation import NUMBERS, Notation, joined
from quizapp.questions.language.limits import TemplateError, UnusableError, unknown

_SUMS, _PRODUCTS = ("+", "-"), ("*", "times", "divide")
# Anything that is not here, such as a power or a root, comes before all of these.
_TURNS = {"of": 1, "/": 1, "*": 2, "times": 2, "divide": 2, "+": 3, "-": 3}


@dataclass(frozen=True, slots=True)
class Operation:
    """One step of the working."""

    whole: Notation  # the sum as it stands before this step
    part: Notation
    inside: str  # the marks of the brackets that it is in, if any
    result: Any


def operations(notation: Notation, form: str) -> Iterator[Operation]:
    """In BODMAS order. `form` is how each result is written in the sum that remains."""
    while notation.op not in NUMBERS:
        if _is_number(notation):
            yield Operation(notation, notation, "", value_of(notation))
            return
        part, inside = _next(notation, "")
        result = value_of(part)
        yield Operation(notation, part, inside, result)
        notation = _swapped(notation, part, Notation(form, (), result))


def improper(notation: Notation) -> Notation:
    if not notation.parts:
        return replace(notation, op="fraction") if notation.op == "mixed" else notation
    return joined(notation.op, *map(improper, notation.parts), value=notation.value)


def _is_number(notation: Notation) -> bool:
    wrapped = notation.op in ("percent", "negative", "brackets", "degrees")
    return not notation.parts or (wrapped and _is_number(notation.parts[0]))


def _next(scope: Notation, inside: str) -> tuple[Notation, str]:
    nodes = [node for node in _nodes(scope) if not _is_number(node)]
    if bracket := next((node for node in nodes if node.op == "brackets"), None):
        return _next(bracket.parts[0], bracket.value)
    ready = [node for node in nodes if all(map(_is_number, node.parts))]
    return min(ready, key=lambda node: _TURNS.get(node.op, 0)), inside


def _nodes(notation: Notation) -> Iterator[Notation]:
    yield notation
    for part in notation.parts:
        yield from _nodes(part)


def _swapped(notation: Notation, old: Notation, new: Notation) -> Notation:
    """Brackets go once they hold one number."""
    if notation is old:
        return new
    if not notation.parts:
        return notation
    parts = [_swapped(part, old, new) for part in notation.parts]
    if all(map(operator.is_, parts, notation.parts)):
        return notation
    if notation.op == "brackets" and not parts[0].parts:
        return parts[0]
    return joined(notation.op, *parts, value=notation.value)


def _in_a_row(notation: Notation, ops: tuple[str, ...]) -> tuple[list[Notation], list[str]]:
    """The operands and the signs between them, as they are printed."""
    if notation.op not in ops:
        return [notation], []
    (left, before), (right, after) = (_in_a_row(part, ops) for part in notation.parts)
    return left + right, [*before, notation.op, *after]


def _from_the_left(operands: list[Notation], signs: list[str]) -> Notation:
    result = operands[0]
    for sign, operand in zip(signs, operands[1:], strict=True):
        result = joined(sign, result, operand)
    return result


def _left_to_right(notation: Notation) -> Notation:
    if notation.op == "brackets":
        return joined("brackets", _left_to_right(notation.parts[0]), value=notation.value)
    operands, signs = _in_a_row(notation, _SUMS + _PRODUCTS)
    return _from_the_left([_left_to_right(each) for each in operands], signs) if signs else notation


def _bracketed(op: str, *parts: Notation) -> Notation:
    return joined("brackets", joined(op, *parts), value="()")


def _of_last(node: Notation) -> Notation:
    first, later = node.parts[1].parts
    return joined("times", _bracketed("divide", node.parts[0], first), later)


def _minus_not_carried(node: Notation) -> Notation:
    operands, signs = _in_a_row(node.parts[1].parts[0], _SUMS)
    return _from_the_left([node.parts[0], *operands], ["-", *signs])


def _multiplies_a_bracket(node: Notation) -> bool:
    return node.op in ("times", "of") and _is_bracketed_sum(node.parts[1])


def _first_term_only(node: Notation) -> Notation:
    (first, *others), signs = _in_a_row(node.parts[1].parts[0], _SUMS)
    return _from_the_left([joined("times", node.parts[0], first), *others], signs)


def _later_first(node: Notation) -> Notation:
    earlier = node.parts[0]
    return joined(earlier.op, earlier.parts[0], _bracketed(node.op, earlier.parts[1], node.parts[1]))


def _is_bracketed_sum(node: Notation) -> bool:
    return node.op == "brackets" and node.parts[0].op in _SUMS


# For each: whether a student can slip at this node, and what they make of it.
_MISREADINGS: dict[str, tuple[Callable[[Notation], bool], Callable[[Notation], Notation]]] = {
    "left-to-right": (lambda node: node.op in _SUMS and node.parts[1].op in _PRODUCTS, _left_to_right),
    "of-after-division": (lambda node: node.op == "divide" and node.parts[1].op == "of", _of_last),
    "minus-not-carried": (
        lambda node: node.op == "-" and _is_bracketed_sum(node.parts[1]),
        _minus_not_carried,
    ),
    "first-term-only": (_multiplies_a_bracket, _first_term_only),
    "added-for-subtracted": (lambda node: node.op == "-", lambda node: joined("+", *node.parts)),
    "multiply-first": (lambda node: node.op == "times" and node.parts[0].op == "divide", _later_first),
    "add-first": (lambda node: node.op == "+" and node.parts[0].op == "-", _later_first),
    "power-as-product": (lambda node: node.op == "power", lambda node: joined("times", *node.parts)),
    "not-inverted": (
        lambda node: node.op == "divide" and value_of(node.parts[1]).denominator > 1,
        lambda node: joined("times", *node.parts),
    ),
}


def _slip(notation: Notation, how: str) -> Notation:
    if how not in _MISREADINGS:
        raise TemplateError(unknown("misreading", str(how), _MISREADINGS))
    node = next(filter(_MISREADINGS[how][0], _nodes(notation)), None)
    if node is None:
        raise UnusableError(f"it cannot be misread as “{how}”")
    return node


def misread(notation: Notation, how: str) -> Notation:
    """The sum as that student works it. Unusable if the slip cannot be made, or changes nothing."""
    node = _slip(notation, how)
    if how == "left-to-right":
        node = notation
    wrong = _swapped(notation, node, _MISREADINGS[how][1](node))
    if value_of(wrong) == value_of(notation):
        raise UnusableError(f"misread as “{how}”, it has the same value")
    return wrong


def misread_part(notation: Notation, how: str) -> Notation:
    """The part to name in feedback: what was to be done first, or what was wrongly worked."""
    node = _slip(notation, how)
    if how in ("multiply-first", "add-first"):
        return node.parts[0]
    return node if how == "power-as-product" else node.parts[1]
