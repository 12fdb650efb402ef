"""Finds the fractions, powers and roots in a sentence that a person typed: 3/4, x^2, sqrt(5), (a+b)/2.

Whatever has two readings, such as 1/2x or a date, is left as it was typed.
"""

import re
from typing import NamedTuple

from quizapp.maths import tree
from quizapp.maths.numerals import MINUS
from quizapp.maths.prose import prose
from quizapp.maths.tree import Node

_DEEPEST = 6
_LONGEST_BRACKET = 120
_NUMBER = re.compile(r"[0-9]+(?:,[0-9]{2,3})*(?:\.[0-9]+)?")
_LETTER = re.compile(r"[A-Za-zπθ](?![A-Za-z])")
_ROOT = re.compile(r"sqrt(?=\()|cbrt(?=\()|[√∛]", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]+|\s+|.", re.DOTALL)
_SIGNS = {"+": "+", "-": MINUS, MINUS: MINUS, "*": "×", "×": "×", "÷": "÷", "=": "=", ",": ",", "/": "÷"}


class _Found(NamedTuple):
    node: Node
    end: int
    is_maths: bool = False  # it holds a fraction, a power or a root, and is not just a number or a bracket


def set_maths(text: str) -> str:
    if not any(mark in text for mark in "/^√∛("):
        return text
    parts: list[str | Node] = []
    at = 0
    while at < len(text):
        found = _fraction(text, at, 0)
        if found and found.is_maths:
            parts.append(found.node)
            at = found.end
        else:
            passed = _NUMBER.match(text, at) or _WORD.match(text, at)
            assert passed
            parts.append(passed[0])
            at = passed.end()
    return prose(*parts)


def _fraction(text: str, at: int, depth: int) -> _Found | None:
    top = _product(text, at, depth)
    if top is None or text[at - 1 : at] in ("/", "^"):
        return None
    if text[top.end : top.end + 1] != "/":
        return top
    bottom = _power(text, top.end + 1, depth)
    if bottom is None or re.match(r"[/(\w√]", text[bottom.end : bottom.end + 1]):
        return top
    # m/s, A/C and 2025/26
    if (top.node[0] == bottom.node[0] == "letter") or re.fullmatch(r"20\d\d/\d\d", text[at : bottom.end]):
        return top
    if text[at : top.end].endswith("m") and text[top.end + 1] in "sh":
        return top
    return _Found(tree.fraction(_bare(top.node), _bare(bottom.node)), bottom.end, True)


def _product(text: str, at: int, depth: int) -> _Found | None:
    """Factors written side by side, as in 3x^2 or 2√5."""
    factors: list[_Found] = []
    while factor := _power(text, factors[-1].end if factors else at, depth):
        factors.append(factor)
    if len(factors) < 2:
        return factors[0] if factors else None
    return _Found(
        tree.row(*[each.node for each in factors]), factors[-1].end, any(f.is_maths for f in factors)
    )


def _power(text: str, at: int, depth: int) -> _Found | None:
    base = _atom(text, at, depth)
    if base is None and (unit := re.compile(r"[A-Za-z]+(?=\^)").match(text, at)):
        base = _Found(tree.words(unit[0]), unit.end())
    if base is None or text[base.end : base.end + 1] != "^":
        return base
    negative = text[base.end + 1 : base.end + 2] in ("-", MINUS)
    exponent = _atom(text, base.end + 1 + negative, depth)
    if exponent is None or text[exponent.end : exponent.end + 1] == "^":
        return None
    raised = tree.row(tree.sign(MINUS), exponent.node) if negative else _bare(exponent.node)
    return _Found(tree.power(base.node, raised), exponent.end, True)


def _atom(text: str, at: int, depth: int) -> _Found | None:
    if depth > _DEEPEST:
        return None
    if mark := _ROOT.match(text, at):
        inner = _atom(text, mark.end(), depth + 1)
        index = tree.number("3") if mark[0].lower() in ("cbrt", "∛") else None
        return inner and _Found(tree.root(_bare(inner.node), index), inner.end, True)
    if number := _NUMBER.match(text, at):
        return _Found(tree.number(number[0]), number.end())
    if letter := _LETTER.match(text, at):
        return _Found(tree.letter(letter[0]), letter.end())
    return _bracket(text, at, depth) if text[at : at + 1] == "(" else None


def _bracket(text: str, start: int, depth: int) -> _Found | None:
    """None if it holds words, which are a remark and no formula."""
    items: list[Node] = []
    at, is_maths = start + 1, False
    while at < min(len(text), start + _LONGEST_BRACKET):
        if text[at] == ")":
            inner = items[0] if len(items) == 1 else tree.row(*items)
            return _Found(tree.brackets(inner), at + 1, is_maths) if items else None
        if found := _fraction(text, at, depth + 1):
            items.append(found.node)
            at, is_maths = found.end, is_maths or found.is_maths
        elif text[at] in _SIGNS:
            items.append(tree.sign(_SIGNS[text[at]]))
            at += 1
        elif text[at] == " ":
            at += 1
            # In "2 1/2" the space has a meaning, which setting would lose.
            if items and items[-1][0] != "sign" and text[at : at + 1].isalnum():
                return None
        else:
            return None
    return None


def _bare(node: Node) -> Node:
    return node[1] if node[0] == "brackets" else node
