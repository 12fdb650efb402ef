"""Checks the puzzles about signs. Python's own parser reads the printed text and decides what comes first."""

import ast
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product

from quizapp.puzzles.stated import Line, Shown, Stated, Unsound

_SIGNS = "+−×÷"
_AS_PYTHON = str.maketrans(_SIGNS, "+-*/")
_OPERATIONS: Mapping[type[ast.operator], Callable[[Fraction, Fraction], Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def check_decoding(stated: Stated) -> list[list[int]]:
    [(asked, options)] = stated.questions
    changes: dict[str, str] = {}
    for line in stated.lines:
        if line.key == "means":
            changes[line["printed"]] = line["real"]
        elif line.key in ("swap-signs", "swap-numbers"):
            changes |= _both_ways([line["first"], line["second"]])
    value = _value(_rewritten(asked[-1]["text"], changes))
    return [[place for place, option in enumerate(options) if option == value]]


def check_swapping(stated: Stated) -> list[list[int]]:
    [((question, equation), options)] = stated.questions
    text = equation["text"]
    if _holds(text):
        raise Unsound(f"{text} is true already")
    signs = list(combinations(_SIGNS, 2))
    numbers = list(combinations(re.findall(r"\d+", text.partition("=")[0]), 2))
    kinds: Mapping[str, Sequence[Sequence[str]]] = {
        "which-signs": signs,
        "which-numbers": numbers,
        "which-both": [(*one, *other) for one, other in product(signs, numbers)],
    }
    swaps = kinds[question.key]
    if (count := sum(_holds(_rewritten(text, _both_ways(swap))) for swap in swaps)) != 1:
        raise Unsound(f"{count} interchanges make {text} true")
    tried = [_rewritten(text, _both_ways(_named(option))) for option in options]
    return [[place for place, each in enumerate(tried) if _holds(each)]]


def check_filling(stated: Stated) -> list[list[int]]:
    [(asked, options)] = stated.questions
    pattern = asked[-1]["text"].replace("*", "{}")
    filled = [pattern.format(*str(option).split(", ")) for option in options]
    return [[place for place, each in enumerate(filled) if _holds(each)]]


def _named(option: Shown) -> list[object]:
    assert isinstance(option, Line)
    return [option[gap] for gap in ("first", "second", "third", "fourth") if gap in option.gaps]


def _both_ways(pairs: Sequence[object]) -> dict[str, str]:
    """The first changes with the second, and the third with the fourth."""
    return {str(each): str(pairs[place ^ 1]) for place, each in enumerate(pairs)}


def _rewritten(text: str, changes: Mapping[str, str]) -> str:
    return re.sub(r"\d+|\S", lambda found: changes.get(found[0], found[0]), text)


def _holds(equation: str) -> bool:
    left, right = map(_value, equation.split("="))
    return left is not None and left == right


def _value(text: str) -> Fraction | None:
    try:
        return _worked(ast.parse(text.strip().translate(_AS_PYTHON), mode="eval").body)
    except ZeroDivisionError:
        return None


def _worked(node: ast.expr) -> Fraction:
    if isinstance(node, ast.BinOp):
        return _OPERATIONS[type(node.op)](_worked(node.left), _worked(node.right))
    return Fraction(ast.literal_eval(node))
