"""The functions whose arguments are taken as they are written, and not worked out first."""

import ast
import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from quizapp.questions.language.algebra.blurring import blurred, cut_off
from quizapp.questions.language.algebra.bodmas import misread, misread_part
from quizapp.questions.language.algebra.building import built
from quizapp.questions.language.algebra.evaluation import holds, same, value_of
from quizapp.questions.language.algebra.notation import (
    RATIOS,
    Notation,
    as_notation,
    chained,
    joined,
    substituted,
)
from quizapp.questions.language.algebra.polynomials import coefficient, expand
from quizapp.questions.language.algebra.quick_parts import quick_part
from quizapp.questions.language.algebra.rereading import reread
from quizapp.questions.language.functions import Function
from quizapp.questions.language.limits import TemplateError, Values

Compile = Callable[[ast.expr], Callable[[Values], Any]]
Quote = Callable[[Values], Notation]

# Each takes so many written arguments, and then ordinary ones. A keyword gives a symbol its value.
QUOTING: dict[str, tuple[Function, int]] = {
    "maths": (lambda written: written, 1),
    "evaluate": (value_of, 1),
    "holds": (holds, 1),
    "same": (same, 2),
    "expand": (expand, 1),
    "coefficient": (coefficient, 2),
    "built": (built, 0),
    "step_by_step": (value_of, 1),
    "misread": (misread, 1),
    "misread_part": (misread_part, 1),
    "quick_part": (quick_part, 1),
    "reread": (reread, 1),
    "blurred": (blurred, 1),
    "cut_off": (cut_off, 1),
}
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS = {ast.Eq: "=", ast.NotEq: "≠", ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥"}
# What is written and not worked out, with the number of its parts. None is any number.
_WRITTEN: dict[str, int | None] = {
    **dict.fromkeys(("sqrt", "abs", "ln", "percent", "degrees", "factorial", *RATIOS), 1),
    **dict.fromkeys(("root", "log", "times", "divide", "of", "power", "subscript", "about"), 2),
    **dict.fromkeys(("ratio", "set", "union", "so", "sum", "product")),
}
_FORMS = ("value", "decimal", "fraction", "mixed", "recurring")
_FENCES = {"brackets": (1, ("()", "{}", "[]")), "interval": (2, ("()", "[]", "[)", "(]"))}


@dataclass(frozen=True, slots=True)
class QuotingCall:
    function: Function
    written: list[Quote]
    ordinary: list[Callable[[Values], Any]]
    symbols: dict[str, Quote]

    def arguments(self, values: Values) -> list[Notation]:
        given = {name: quote(values) for name, quote in self.symbols.items()}
        return [substituted(quote(values), given) for quote in self.written]

    def __call__(self, values: Values) -> Any:
        values.check_time()
        return self.function(*self.arguments(values), *[each(values) for each in self.ordinary])


def quoting_call(name: str, node: ast.Call, inner: Compile) -> QuotingCall:
    function, count = QUOTING[name]
    try:
        inspect.signature(function).bind(*node.args)
    except TypeError as error:
        raise TemplateError(f"{name}(): {error}") from None
    return QuotingCall(
        function,
        [_quoted(argument, inner) for argument in node.args[:count]],
        [inner(argument) for argument in node.args[count:]],
        {str(keyword.arg): _quoted(keyword.value, inner) for keyword in node.keywords},
    )


def _quoted(node: ast.expr, inner: Compile) -> Quote:
    def written(op: str, *nodes: ast.expr, value: Any = None) -> Quote:
        parts = [_quoted(part, inner) for part in nodes]
        return lambda values: joined(op, *[part(values) for part in parts], value=value)

    match node:
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return written(_OPERATORS[type(node.op)], node.left, node.right)
        case ast.UnaryOp(op=ast.USub()):
            return written("negative", node.operand)
        case ast.Compare() if all(type(sign) in _RELATIONS for sign in node.ops):
            signs = tuple(_RELATIONS[type(sign)] for sign in node.ops)
            return written("relation", node.left, *node.comparators, value=signs)
        case ast.BoolOp():
            return written("and" if isinstance(node.op, ast.And) else "or", *node.values)
        case ast.Tuple() | ast.List():
            return written("point" if isinstance(node, ast.Tuple) else "list", *node.elts)
        case ast.IfExp():
            test, then, otherwise = inner(node.test), _quoted(node.body, inner), _quoted(node.orelse, inner)
            return lambda values: then(values) if test(values) else otherwise(values)
        case ast.GeneratorExp() | ast.ListComp():
            node.elt = ast.Call(ast.Name("maths", ast.Load()), [node.elt], [])
        case ast.Constant(value=float()):
            return _in_form("decimal", node, inner)
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            if name in _FORMS:
                _require_count(name, node, 1)
                return _in_form(name, node.args[0], inner)
            name = "sqrt" if name == "surd" else name
            if name in _FENCES:
                count, marks = _FENCES[name][0], _marks(name, node, inner)
                return written(name, *node.args[:count], value=marks)
            if name == "log" and len(node.args) == 1:
                return written("common-log", *node.args)
            if len(name) == 1:
                return written("call", *node.args, value=name)
            if name in _WRITTEN:
                _require_count(name, node, _WRITTEN[name])
                call = written(name, *node.args)
                return call if _WRITTEN[name] else lambda values: _spread(call(values))
    evaluate, source = inner(node), node.id if isinstance(node, ast.Name) else ""
    return lambda values: as_notation(evaluate(values), source)


def _in_form(form: str, node: ast.expr, inner: Compile) -> Quote:
    """One number, worked out, and never shown as its letter."""
    evaluate, name = inner(node), node.id if isinstance(node, ast.Name) else ""

    def quote(values: Values) -> Notation:
        value = evaluate(values)
        if form != "value" and type(value) is not Fraction:
            raise TemplateError(f"{form}() takes a number")
        number = as_notation(value, name)
        return replace(number, op=form) if number.op == "number" else number

    return quote


def _spread(call: Notation) -> Notation:
    """Accepts f(a, b) and f([a, b]) alike."""
    parts = call.parts[0].parts if len(call.parts) == 1 and call.parts[0].op == "list" else call.parts
    if call.op in ("sum", "product"):
        return chained("+" if call.op == "sum" else "*", list(parts))
    return joined(call.op, *parts)


def _require_count(name: str, node: ast.Call, count: int | None) -> None:
    if count is not None and len(node.args) != count:
        raise TemplateError(f"{name}() takes {count} here, not {len(node.args)}")


def _marks(name: str, node: ast.Call, inner: Compile) -> str:
    count, allowed = _FENCES[name]
    if len(node.args) == count:
        return "()"
    last = node.args[-1] if len(node.args) == count + 1 else None
    if not isinstance(last, ast.Constant) or last.value not in allowed:
        raise TemplateError(f"{name}() takes {count}, and then one of {', '.join(map(repr, allowed))}")
    return str(inner(last)(Values()))
