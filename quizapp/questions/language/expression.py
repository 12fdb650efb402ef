"""Exact arithmetic written as Python would write it, compiled once from a whitelist of syntax."""

import ast
import inspect
import operator
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from quizapp.errors import QuizError
from quizapp.questions.language.functions import Function, raise_to, wrong_place
from quizapp.questions.language.limits import (
    TemplateError,
    UnusableError,
    Values,
    as_number,
    capped,
    placed,
)

MAX_LENGTH = 600
MAX_DEPTH = 40

Evaluate = Callable[[Values], Any]

_NUMERAL = re.compile(r"[\d_]{0,20}\.?\d{0,20}")
# a/b with c/d, as a top and a bottom. Fraction's own operators cost several more calls each.
_CROSSED: dict[type, Callable[[int, int, int, int], tuple[int, int]]] = {
    ast.Add: lambda a, b, c, d: (a * d + c * b, b * d),
    ast.Sub: lambda a, b, c, d: (a * d - c * b, b * d),
    ast.Mult: lambda a, b, c, d: (a * c, b * d),
    ast.Div: lambda a, b, c, d: (a * d, b * c),
}
_SMALL = 2**200
_ARITHMETIC: dict[type, Callable[[Fraction, Fraction], Fraction]] = {
    ast.FloorDiv: lambda a, b: Fraction(a // b),
    ast.Mod: operator.mod,
    ast.Pow: raise_to,
}
_COMPARISONS: dict[type, Callable[[Any, Any], bool]] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.In: lambda item, items: item in items,
    ast.NotIn: lambda item, items: item not in items,
}
_TRUTHS = {"true": True, "false": False}


class Expression:
    """`names` are the values it reads, and `place` is the field that its errors name."""

    def __init__(self, source: str | int, functions: Mapping[str, Function], place: str) -> None:
        self.source = " ".join(str(source).split())
        self.place = place
        self.names: set[str] = set()
        self.parts: dict[ast.AST, Evaluate] = {}
        self._functions = functions
        self._bound: list[str] = []
        try:
            self.tree = _parse(self.source)
            self._evaluate = self._compile(self.tree, 0)
        except TemplateError as error:
            raise placed(place, error) from error

    def __call__(self, values: Values) -> Any:
        try:
            return self._evaluate(values)
        except ZeroDivisionError:
            raise UnusableError(f"{self.place}: it divides by zero") from None
        except TemplateError as error:
            raise placed(self.place, error) from error
        except QuizError as error:
            raise UnusableError(f"{self.place}: {error}") from error
        except (TypeError, ValueError, IndexError, AttributeError, OverflowError, RecursionError):
            raise TemplateError(f"{self.place}: a value in “{self.source}” is of the wrong kind") from None

    def number(self, values: Values) -> Fraction:
        value = self(values)
        if type(value) is not Fraction:
            raise TemplateError(f"{self.place}: “{self.source}” must be a number")
        return value

    def items(self, node: ast.GeneratorExp | ast.ListComp, values: Values) -> Iterator[Values]:
        """The values as each round of a `for` sees them."""
        return self._rounds(node.generators, values.copy())

    def _rounds(self, loops: list[ast.comprehension], values: Values) -> Iterator[Values]:
        loop = loops[0]
        assert isinstance(loop.target, ast.Name)
        for item in self.parts[loop.iter](values):
            values.check_time()
            values[loop.target.id] = Fraction(item) if type(item) is int else item
            if all(self.parts[condition](values) for condition in loop.ifs):
                yield from self._rounds(loops[1:], values) if loops[1:] else (values,)

    def _compile(self, node: ast.expr, depth: int) -> Evaluate:
        if depth > MAX_DEPTH:
            raise TemplateError("the expression is nested too deeply")
        self.parts[node] = self._build(node, lambda part: self._compile(part, depth + 1))
        return self.parts[node]

    def _build(self, node: ast.expr, inner: Callable[[ast.expr], Evaluate]) -> Evaluate:
        match node:
            case ast.Constant(value=str() | bool() | int() | float()):
                constant = self._constant(node)
                return lambda values: constant
            case ast.Name(id=name) if name in _TRUTHS:
                return lambda values: _TRUTHS[name]
            case ast.Name(id=name):
                if name not in self._bound:
                    self.names.add(name)
                return operator.itemgetter(name)
            case ast.BinOp(op=ast.BitXor()):
                raise TemplateError("write a power with **, not ^")
            case ast.BinOp() if type(node.op) in _CROSSED:
                return _arithmetic(_CROSSED[type(node.op)], inner(node.left), inner(node.right))
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                apply, left, right = _ARITHMETIC[type(node.op)], inner(node.left), inner(node.right)
                return lambda values: values.sized(apply(as_number(left(values)), as_number(right(values))))
            case ast.UnaryOp(op=ast.USub() | ast.Not()):
                operand = inner(node.operand)
                if isinstance(node.op, ast.Not):
                    return lambda values: not operand(values)
                return lambda values: -as_number(operand(values))
            case ast.BoolOp():
                combine, parts = all if isinstance(node.op, ast.And) else any, list(map(inner, node.values))
                return lambda values: combine(part(values) for part in parts)
            case ast.Compare() if all(type(op) in _COMPARISONS for op in node.ops):
                return _comparison(node.ops, [inner(side) for side in (node.left, *node.comparators)])
            case ast.IfExp():
                test, then, otherwise = inner(node.test), inner(node.body), inner(node.orelse)
                return lambda values: then(values) if test(values) else otherwise(values)
            case ast.List() | ast.Tuple():
                items = list(map(inner, node.elts))
                return lambda values: capped([item(values) for item in items])
            case ast.GeneratorExp() | ast.ListComp():
                return self._comprehension(node, inner)
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node, inner)
        raise TemplateError(f"“{ast.unparse(node)[:60]}” is not allowed in an expression")

    def _constant(self, node: ast.Constant) -> Any:
        if isinstance(node.value, str | bool):
            return node.value
        written = self.source.encode()[node.col_offset : node.end_col_offset].decode()
        if not _NUMERAL.fullmatch(written):
            raise TemplateError(f"write {written[:30]} as plain digits, at most 20 of them")
        return Fraction(written)

    def _comprehension(
        self, node: ast.GeneratorExp | ast.ListComp, inner: Callable[[ast.expr], Evaluate]
    ) -> Evaluate:
        for loop in node.generators:
            if not isinstance(loop.target, ast.Name) or loop.is_async:
                raise TemplateError("“for” takes one name, as in: for k in span(1, n)")
            inner(loop.iter)
            self._bound.append(loop.target.id)
            for condition in loop.ifs:
                inner(condition)
        item = inner(node.elt)
        del self._bound[-len(node.generators) :]
        return lambda values: capped([item(seen) for seen in self.items(node, values)])

    def _call(self, name: str, node: ast.Call, inner: Callable[[ast.expr], Evaluate]) -> Evaluate:
        function = self._functions.get(name)
        if function is None:
            raise TemplateError(wrong_place(name))
        arguments = list(map(inner, node.args))
        keywords = {str(keyword.arg): inner(keyword.value) for keyword in node.keywords}
        try:
            _signature(function).bind(*arguments, **keywords)
        except TypeError as error:
            raise TemplateError(f"{name}(): {error}") from None

        def call(values: Values) -> Any:
            values.check_time()
            named = {key: keyword(values) for key, keyword in keywords.items()}
            result = function(*[argument(values) for argument in arguments], **named)
            return values.sized(result) if type(result) is Fraction else result

        return call


_signature = cache(inspect.signature)


def _parse(source: str) -> ast.expr:
    if len(source) > MAX_LENGTH:
        raise TemplateError(f"an expression may be at most {MAX_LENGTH} characters long")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        raise TemplateError(f"cannot read “{source}” as an expression") from None
    if isinstance(tree, ast.Tuple):
        raise TemplateError(f"write the numbers in “{source}” without commas")
    return tree


def _arithmetic(
    cross: Callable[[int, int, int, int], tuple[int, int]], left: Evaluate, right: Evaluate
) -> Evaluate:
    def work(values: Values) -> Fraction:
        first, second = left(values), right(values)
        if type(first) is not Fraction or type(second) is not Fraction:
            first, second = as_number(first), as_number(second)
        top, bottom = cross(*first.as_integer_ratio(), *second.as_integer_ratio())
        result = Fraction(top) if bottom == 1 else Fraction(top, bottom)
        return result if -_SMALL < top < _SMALL and -_SMALL < bottom < _SMALL else values.sized(result)

    return work


def _comparison(signs: list[ast.cmpop], sides: list[Evaluate]) -> Evaluate:
    first = sides[0]
    rest = [(_COMPARISONS[type(sign)], side) for sign, side in zip(signs, sides[1:], strict=True)]

    def compare(values: Values) -> bool:
        left = first(values)
        for holds, side in rest:
            right = side(values)
            if not holds(left, right):
                return False
            left = right
        return True

    return compare
