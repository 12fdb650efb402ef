"""Shows an expression with the numbers put in. The same expression is evaluated, so the two cannot differ."""

import ast
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from quizapp.maths import tree
from quizapp.maths.numerals import MINUS
from quizapp.maths.surd_writing import PI_SIGN, is_sum
from quizapp.maths.surds import Surd, as_fraction
from quizapp.maths.tree import Node
from quizapp.maths.units import write_rounded
from quizapp.questions.language.algebra.quoting import QUOTING, QuotingCall
from quizapp.questions.language.algebra.setting import set_out
from quizapp.questions.language.counting_display import chosen_from, multiplied_out
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import (
    MOMENTS,
    as_result,
    in_words,
    in_working,
    is_clean,
    is_printable,
    surd_in,
)
from quizapp.questions.language.limits import TemplateError, Values
from quizapp.questions.language.number_display import factorial_of, remainder_of_power
from quizapp.questions.language.surd_display import trig_ratio, with_value_put_in
from quizapp.questions.language.surd_functions import TRIG_RATIOS

# How tightly a piece holds together, which decides where brackets go.
_LOOSE, _SUM, _PRODUCT, _ATOM = range(4)
_SIGNS = {
    ast.Add: "+",
    ast.Sub: MINUS,
    ast.Eq: "=",
    ast.NotEq: "≠",
    ast.Lt: "<",
    ast.LtE: "≤",
    ast.Gt: ">",
    ast.GtE: "≥",
}
_WORDED = {"floor": "whole part of ", "ceil": "next whole number from ", "hcf": "HCF", "lcm": "LCM"}
_SHOWN_AS_RESULT = (
    "item",
    "part",
    "numerator",
    "denominator",
    "count",
    "date",
    "span",
    "days_by_month",
    "distinct",
    "multiple_of",
    "pi",
    "from_digits",
    "times_dividing",
)
_TIMES = tree.sign("×")
MAX_TERMS = 40

# What is shown, how tightly it holds, and whether it has a stacked fraction in it.
Piece = tuple[Node, int, bool]


class Display:
    """Names in `letters` appear as their letter; every other appears as its value."""

    def __init__(
        self,
        expression: Expression,
        units: Mapping[str, str | None],
        letters: Mapping[str, str] | None = None,
    ) -> None:
        self.expression, self.units, self.letters = expression, units, letters or {}
        self.rounds = False
        self._spells_out = False

    def show(self, values: Values) -> Node:
        return self._piece(self.expression.tree, values)[0]

    def worked(self, values: Values, result: Any, unit: str | None) -> Node:
        """The working, then its result."""
        working, outcome = self.show(values), as_result(result, unit)
        if _adds_nothing(working, outcome):
            # Dividing by 1 and the sign in 5 × √3 go unwritten, unless that is all that the step does.
            self._spells_out = True
            working = self.show(values)
            self._spells_out = False
            if _adds_nothing(working, outcome):
                return outcome
        if tree.to_text(working) == tree.to_text(outcome) and (
            unit == "ratio" or (type(result) is Fraction and result < 0 and result.denominator == 1)
        ):
            return outcome
        exact = is_printable(result, unit) and not self.rounds
        return tree.row(*_spread(working), *self._factors(values), tree.sign("=" if exact else "≈"), outcome)

    def _factors(self, values: Values) -> tuple[Node, ...]:
        """A step that is only ⁸C₃, ⁸P₃ or 5! goes on to the product that it stands for."""
        match self.expression.tree:
            case ast.Call(func=ast.Name(id="ncr" | "npr" | "factorial" as name), args=[_, *_] as given):
                n, r = (int(self._evaluate(each, values)) for each in (given[0], given[-1]))
                if factors := multiplied_out(name, n, r):
                    return tree.sign("="), *factors
        return ()

    def mistaken(self, values: Values, result: Any, unit: str | None) -> Node:
        """A mistake's working. Nothing makes its result clean, so an untidy one is rounded."""
        if surd_in(result) and is_printable(result, unit):
            return self.worked(values, result, unit)
        # Two decimals would lose too much of a small quantity, but nobody writes 55/104%.
        small = Fraction(1, 10) if unit in ("percent", "profit", "change") else 1
        if unit is None or is_clean(result, unit) or unit in ("ratio", "fraction") or abs(result) < small:
            return self.worked(values, result, unit)
        return tree.row(
            *_spread(self.show(values)), tree.sign("≈"), tree.words(write_rounded(as_fraction(result), unit))
        )

    def _piece(self, node: ast.expr, values: Values) -> Piece:
        if type(node) is ast.Name and node.id in values:
            if node.id in self.letters:
                written = self.letters[node.id]
                return tree.letter(written) if len(written) == 1 else tree.words(written), _ATOM, False
            return _value(values[node.id], self.units.get(node.id))
        if type(node) is ast.BinOp:
            return self._arithmetic(node, values)
        if type(node) is ast.Constant:
            return _value(self._evaluate(node, values), "number")
        match node:
            case ast.UnaryOp(op=ast.USub()):
                operand = self._piece(node.operand, values)
                return tree.row(tree.sign(MINUS), *_held(operand, _PRODUCT)), _SUM, operand[2]
            case ast.IfExp():
                return self._piece(node.body if self._evaluate(node.test, values) else node.orelse, values)
            case ast.Compare() if all(type(sign) in _SIGNS for sign in node.ops):
                items = list(_spread(self._piece(node.left, values)[0]))
                for sign, side in zip(node.ops, node.comparators, strict=True):
                    items += [tree.sign(_SIGNS[type(sign)]), *_spread(self._piece(side, values)[0])]
                return tree.row(*items), _LOOSE, False
            case ast.Call(func=ast.Name(id="evaluate")):
                call = self.expression.parts[node]
                assert isinstance(call, QuotingCall)
                shown = set_out(call.arguments(values)[0], self.units, self.letters)
                return shown, _SUM if shown[0] == "row" else _ATOM, True
            case ast.Call(func=ast.Name(id=name)) if name not in _SHOWN_AS_RESULT and name not in QUOTING:
                return self._call(name, node, values)
        return _value(self._evaluate(node, values), None)

    def _evaluate(self, node: ast.expr, values: Values) -> Any:
        return self.expression.parts[node](values)

    def _arithmetic(self, node: ast.BinOp, values: Values) -> Piece:
        left, right, kind = self._piece(node.left, values), self._piece(node.right, values), type(node.op)
        stacked = left[2] or right[2]
        if kind is ast.Mult and not self._spells_out and _is_a_multiple(left[0], right[0], node.right):
            return right if left[0] == ("number", "1") else (tree.row(left[0], right[0]), _PRODUCT, False)
        if kind is ast.Pow and right[0][0] == "number" and (ratio := _ratio_called(node.left)):
            return trig_ratio(ratio[0], self._piece(ratio[1], values)[0], right[0]), _ATOM, left[2]
        if kind is ast.Mult:
            return ("row", (*_held(left, _PRODUCT), _TIMES, *_held(right, _PRODUCT))), _PRODUCT, stacked
        if kind is ast.Add or kind is ast.Sub:
            # A sum on the right was bracketed by its author, to show that it is one term.
            apart = kind is ast.Sub or type(node.right) is ast.BinOp or _is_negative(right[0])
            later = _held(right, _PRODUCT if apart else _SUM)
            return tree.row(*_held(left, _SUM), tree.sign(_SIGNS[kind]), *later), _SUM, stacked
        if kind is ast.Pow:
            return left if right[0] == ("number", "1") else (tree.power(left[0], right[0]), _ATOM, left[2])
        if kind is ast.Div:
            unwritten = right[0] == ("number", "1") and not self._spells_out
            return left if unwritten else _quotient(left, right)
        lead = "remainder of " if kind is ast.Mod else _WORDED["floor"]
        return (
            tree.row(tree.words(lead), *_held(left, _ATOM), tree.sign("÷"), *_held(right, _ATOM)),
            _LOOSE,
            stacked,
        )

    def _call(self, name: str, node: ast.Call, values: Values) -> Piece:
        if name in ("ncr", "npr") and len(node.args) == 2:
            # Books write ⁷C₂, never the subtraction that gave the 7.
            n, r = (
                self._piece(each, values) if self.letters else _value(self._evaluate(each, values), "number")
                for each in node.args
            )
            return chosen_from(name, n[0], r[0]), _ATOM, False
        given = [*node.args, *(keyword.value for keyword in node.keywords)]
        terms = [term for argument in given for term in self._terms(argument, values)]
        if not 0 < len(terms) <= MAX_TERMS:
            raise TemplateError(f"{self.expression.place}: {name}() can show 1 to {MAX_TERMS} terms")
        first, stacked = terms[0], any(term[2] for term in terms)
        match name:
            case "sum":
                return first if len(terms) == 1 else (_joined(terms, "+", _PRODUCT), _SUM, stacked)
            case "product":
                return first if len(terms) == 1 else (_joined(terms, "×", _PRODUCT), _PRODUCT, stacked)
            case "ratio":
                return _joined(terms, ":", _ATOM), _LOOSE, stacked
            case "sqrt" | "root" | "surd":
                index = terms[1][0] if terms[1:] and terms[1][0] != ("number", "2") else None
                return first if index == ("number", "1") else (tree.root(first[0], index), _ATOM, stacked)
            case "round":
                self.rounds |= self._evaluate(node, values) != self._evaluate(given[0], values)
                return first
            case "percent":
                rate = self._evaluate(given[0], values)
                return tree.row(tree.words(in_words(rate, "percent"))), _SUM if rate < 0 else _ATOM, False
            case "exp":
                return tree.power(tree.letter("e"), first[0]), _ATOM, False
            case "log":
                top, bottom = (tree.row(tree.words("log"), tree.brackets(term[0])) for term in terms)
                return tree.fraction(top, bottom), _ATOM, True
            case _ if name in TRIG_RATIOS:
                return trig_ratio(name, first[0]), _ATOM, stacked
            case "factorial":
                return factorial_of(first[0]), _ATOM, stacked
            case "power_remainder":
                return remainder_of_power(*(term[0] for term in terms)), _LOOSE, stacked
            case "approx":
                return first
            case "taking":
                value, constant = (self._evaluate(each, values) for each in given[:2])
                if type(value) is not Surd:
                    return first
                put = with_value_put_in(value, constant, terms[2][0])
                return put, _SUM if put[0] == "row" else _ATOM, terms[2][2] or put[0] == "fraction"
            case "abs":
                return self._size(given[0], first, values)
        listed = tree.brackets(_joined(terms, ",", _LOOSE))
        return tree.row(tree.words(_WORDED.get(name, name)), listed), _ATOM, stacked

    def _size(self, node: ast.expr, piece: Piece, values: Values) -> Piece:
        """A pupil takes the smaller from the larger, and writes no bars."""
        value = self._evaluate(node, values)
        if value >= 0:
            return piece
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Sub):
            return self._arithmetic(ast.BinOp(node.right, node.op, node.left), values)
        return _value(-value, self.units.get(node.id) if isinstance(node, ast.Name) else None)

    def _terms(self, node: ast.expr, values: Values) -> list[Piece]:
        if isinstance(node, ast.List | ast.Tuple):
            return [self._piece(item, values) for item in node.elts]
        if isinstance(node, ast.GeneratorExp | ast.ListComp):
            return [self._piece(node.elt, seen) for seen in self.expression.items(node, values)]
        if isinstance(node, ast.IfExp):
            return self._terms(node.body if self._evaluate(node.test, values) else node.orelse, values)
        if isinstance(node, ast.Name | ast.Call):
            value = self._evaluate(node, values)
            if isinstance(value, list | tuple):
                return [_value(Fraction(item) if type(item) is int else item, "number") for item in value]
        return [self._piece(node, values)]


def _adds_nothing(working: Node, outcome: Node) -> bool:
    if working[0] in ("number", "words") or working == outcome:
        return not tree.to_text(working).endswith("!")
    # A surd is set apart from its unit, as in 5√3 m.
    match outcome:
        case ("row", (number, ("words", _))):
            return tree.to_text(number) == tree.to_text(working)
    return False


def _is_a_multiple(left: Node, right: Node, written: ast.expr) -> bool:
    """5√3 and 49π need no sign. A sqrt() keeps its sign, since it stands for a decimal."""
    if left[0] != "number" or (right != PI_SIGN and right[0] != "root"):
        return False
    return isinstance(written, ast.Name) or ast.unparse(written).startswith(("surd(", "pi("))


def _ratio_called(node: ast.expr) -> tuple[str, ast.expr] | None:
    match node:
        case ast.Call(func=ast.Name(id=name), args=[angle]) if name in TRIG_RATIOS:
            return name, angle
    return None


def _value(value: Any, unit: str | None) -> Piece:
    if type(value) is Surd:
        shown = in_working(value, unit)
        hold = _SUM if is_sum(shown) or _is_negative(shown) else _PRODUCT if shown[0] == "row" else _ATOM
        return shown, hold, any(item[0] == "fraction" for item in _spread(shown))
    if type(value) is Fraction and unit not in MOMENTS:
        return _number(*value.as_integer_ratio(), unit)
    if isinstance(value, Fraction | tuple):
        return tree.words(in_words(value, unit)), _ATOM, False
    raise TemplateError("working can show only numbers, and this is text, a list or a condition")


@lru_cache(maxsize=4096)
def _number(top: int, bottom: int, unit: str | None) -> Piece:
    """A question shows its few numbers many times over, and whole numbers hash faster than a Fraction."""
    shown = in_working(Fraction(top, bottom), unit)
    negative = shown[0] == "row"
    return shown, _SUM if negative else _ATOM, shown[0] == "fraction" or (negative and bottom > 1)


def _quotient(top: Piece, bottom: Piece) -> Piece:
    if top[0][0] == "fraction" and bottom[0] == ("number", "100"):
        # 16⅔% is written 50/300.
        upper, lower = top[0][1], top[0][2]
        if upper[0] == "number" and lower[0] == "number" and lower[1].isdigit():
            return tree.fraction(upper, tree.number(lower[1] + "00")), _ATOM, True
    if top[2] or bottom[2]:
        return tree.row(*_held(top, _PRODUCT), tree.sign("÷"), *_held(bottom, _ATOM)), _PRODUCT, True
    return tree.fraction(top[0], bottom[0]), _ATOM, True


def _held(piece: Piece, tightness: int) -> tuple[Node, ...]:
    node = piece[0]
    if piece[1] < tightness:
        return (tree.brackets(node),)
    return node[1] if node[0] == "row" else (node,)


def _spread(node: Node) -> tuple[Node, ...]:
    return node[1] if node[0] == "row" else (node,)


def _is_negative(node: Node) -> bool:
    return node[0] == "row" and node[1][0] == ("sign", MINUS)


def _joined(terms: list[Piece], sign: str, tightness: int) -> Node:
    items = [item for term in terms for item in (tree.sign(sign), *_held(term, tightness))]
    return tree.row(*items[1:])
