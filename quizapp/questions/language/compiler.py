"""Turns the source of an expression into functions, from a whitelist of Python's syntax."""

import ast
import inspect
import operator
import re
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any
from weakref import WeakValueDictionary

from quizapp.maths.surds import PI, Real, Surd
from quizapp.questions.language.algebra.quoting import QUOTING, quoting_call
from quizapp.questions.language.functions import Function, raise_to, wrong_place
from quizapp.questions.language.limits import (
    TemplateError,
    Values,
    as_number,
    as_real,
    capped,
    unseen_character,
)

MAX_LENGTH = 600
MAX_DEPTH = 40
_LEAVES_KEPT = 4096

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
_ARITHMETIC: dict[type, Callable[[Any, Any], Real]] = {
    ast.FloorDiv: lambda a, b: Fraction(a // b),
    ast.Mod: operator.mod,
    ast.Pow: raise_to,
}
_WITH_SURDS: dict[type, Callable[[Any, Any], Real]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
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
# No value can have one of these names. Any template may have a value called pi.
_CONSTANTS: dict[str, bool | Surd] = {"true": True, "false": False, "π": PI}


class Compiled:
    """What a source means wherever it stands. It never changes once made, so threads can share it."""

    __slots__ = ("__weakref__", "_bound", "_functions", "evaluate", "names", "parts", "source", "tree")

    def __init__(self, source: str, functions: Mapping[str, Function]) -> None:
        self.source = source
        self.names: frozenset[str] = frozenset()
        self.parts: dict[ast.AST, Evaluate] = {}
        self._functions = functions
        self._bound: list[str] = []
        tree = _parse(source)
        self.evaluate = self._compile(tree, 0)
        self.tree: ast.expr = _Slimming(self.parts).visit(tree)

    def rounds(self, loops: list[ast.comprehension], values: Values) -> Iterator[Values]:
        loop = loops[0]
        assert isinstance(loop.target, ast.Name)
        for item in self.parts[loop.iter](values):
            values.check_time()
            values[loop.target.id] = Fraction(item) if type(item) is int else item
            if all(self.parts[condition](values) for condition in loop.ifs):
                yield from self.rounds(loops[1:], values) if loops[1:] else (values,)

    def _compile(self, node: ast.expr, depth: int) -> Evaluate:
        if depth > MAX_DEPTH:
            raise TemplateError("the expression is nested too deeply")
        self.parts[node] = self._build(node, lambda part: self._compile(part, depth + 1))
        return self.parts[node]

    def _build(self, node: ast.expr, inner: Callable[[ast.expr], Evaluate]) -> Evaluate:
        match node:
            case ast.Constant(value=str() | bool() | int() | float()):
                return _giving(self._constant(node))
            case ast.Name(id=name) if name in _CONSTANTS:
                return _giving(_CONSTANTS[name])
            case ast.Name(id=name):
                if name not in self._bound:
                    self.names |= {name}
                return _reading(name)
            case ast.BinOp(op=ast.BitXor()):
                raise TemplateError("write a power with **, not ^")
            case ast.BinOp() if type(node.op) in _CROSSED:
                kind = type(node.op)
                return _Arithmetic(_CROSSED[kind], kind, inner(node.left), inner(node.right)).work
            case ast.BinOp() if type(node.op) in _ARITHMETIC:
                apply, left, right = _ARITHMETIC[type(node.op)], inner(node.left), inner(node.right)
                return lambda values: values.sized(apply(as_real(left(values)), as_number(right(values))))
            case ast.UnaryOp(op=ast.USub() | ast.Not()):
                operand = inner(node.operand)
                if isinstance(node.op, ast.Not):
                    return lambda values: not operand(values)
                return lambda values: -as_real(operand(values))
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
            case ast.Call(func=ast.Name(id=name)) if name in QUOTING:
                return quoting_call(name, node, inner)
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
        return lambda values: capped([item(seen) for seen in self.rounds(node.generators, values.copy())])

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


class _Slimming(ast.NodeTransformer):
    """Makes a tree smaller: one node for a name or number serves every tree, and positions go."""

    def __init__(self, parts: dict[ast.AST, Evaluate]) -> None:
        self.parts = parts

    def generic_visit(self, node: ast.AST) -> ast.AST:
        node.__dict__ = dict(ast.iter_fields(node))
        return super().generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self._swap(node, _name_node(node.id))

    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        return self._swap(node, _constant_node(node.value, self.parts[node]))

    def _swap(self, node: ast.expr, shared: ast.expr) -> ast.expr:
        if node in self.parts:  # A function's name, or the name after a `for`, is not evaluated.
            self.parts[shared] = self.parts.pop(node)
        return shared


@lru_cache(maxsize=_LEAVES_KEPT)
def _name_node(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


@lru_cache(maxsize=_LEAVES_KEPT, typed=True)
def _constant_node(value: Any, evaluate: Evaluate) -> ast.Constant:
    """`evaluate` tells apart two long decimals that Python reads as one float."""
    return ast.Constant(value)


@lru_cache(maxsize=_LEAVES_KEPT)
def _reading(name: str) -> Evaluate:
    return operator.itemgetter(name)


@lru_cache(maxsize=_LEAVES_KEPT, typed=True)
def _giving(constant: Real | str | bool) -> Evaluate:
    return lambda values: constant


_signature = cache(inspect.signature)
# An entry goes with the last template that uses it. It holds its functions, so their id is never reused.
_in_use: WeakValueDictionary[tuple[str, int], Compiled] = WeakValueDictionary()
_compiling = threading.Lock()


def compile_once(source: str, functions: Mapping[str, Function]) -> Compiled:
    """Every level and case of a template repeats most of its expressions, and so do other templates."""
    key = source, id(functions)
    with _compiling:
        compiled = _in_use.get(key)
        if compiled is None:
            compiled = _in_use[key] = Compiled(source, functions)
        return compiled


def _parse(source: str) -> ast.expr:
    if len(source) > MAX_LENGTH:
        raise TemplateError(f"an expression may be at most {MAX_LENGTH} characters long")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        cause = f"; {unseen}" if (unseen := unseen_character(source)) else ""
        raise TemplateError(f"cannot read “{source}” as an expression{cause}") from None
    if isinstance(tree, ast.Tuple):
        raise TemplateError(f"write the numbers in “{source}” without commas")
    return tree


@dataclass(frozen=True, slots=True)
class _Arithmetic:
    """The commonest node, and as a closure it would take three times the memory."""

    cross: Callable[[int, int, int, int], tuple[int, int]]
    kind: type
    left: Evaluate
    right: Evaluate

    def work(self, values: Values) -> Real:
        first, second = self.left(values), self.right(values)
        if type(first) is not Fraction or type(second) is not Fraction:
            if type(first) is Surd or type(second) is Surd:
                return values.sized(_WITH_SURDS[self.kind](as_real(first), as_real(second)))
            first, second = as_number(first), as_number(second)
        top, bottom = self.cross(*first.as_integer_ratio(), *second.as_integer_ratio())
        result = Fraction(top) if bottom == 1 else Fraction(top, bottom)
        return result if -_SMALL < top < _SMALL and -_SMALL < bottom < _SMALL else values.sized(result)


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
