"""Exact arithmetic written as Python would write it, in one field of a content file."""

import ast
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from quizapp.errors import QuizError
from quizapp.maths.surds import Surd, as_fraction
from quizapp.questions.language.compiler import Evaluate, compile_once
from quizapp.questions.language.functions import Function
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, placed


class Expression:
    """`names` are the values it reads, and `place` is the field that its errors name."""

    __slots__ = ("_compiled", "place")

    def __init__(self, source: str | int, functions: Mapping[str, Function], place: str) -> None:
        self.place = place
        try:
            self._compiled = compile_once(" ".join(str(source).split()), functions)
        except TemplateError as error:
            raise placed(place, error) from error

    @property
    def source(self) -> str:
        return self._compiled.source

    @property
    def names(self) -> frozenset[str]:
        return self._compiled.names

    @property
    def tree(self) -> ast.expr:
        return self._compiled.tree

    @property
    def parts(self) -> Mapping[ast.AST, Evaluate]:
        """How to evaluate each node of the tree."""
        return self._compiled.parts

    def __call__(self, values: Values) -> Any:
        try:
            return self._compiled.evaluate(values)
        except ZeroDivisionError:
            raise UnusableError(f"{self.place}: it divides by zero") from None
        except TemplateError as error:
            raise placed(self.place, error) from error
        except QuizError as error:
            raise UnusableError(f"{self.place}: {error}") from error
        except (TypeError, ValueError, IndexError, AttributeError, OverflowError, RecursionError):
            raise TemplateError(f"{self.place}: a value in “{self.source}” is of the wrong kind") from None

    def number(self, values: Values) -> Fraction:
        """A surd comes as the fraction that stands for it."""
        value = self(values)
        if type(value) is Surd:
            return as_fraction(value)
        if type(value) is not Fraction:
            raise TemplateError(f"{self.place}: “{self.source}” must be a number")
        return value

    def items(self, node: ast.GeneratorExp | ast.ListComp, values: Values) -> Iterator[Values]:
        """The values as each round of a `for` sees them."""
        return self._compiled.rounds(node.generators, values.copy())
