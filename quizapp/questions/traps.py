"""A template's formula for a mistake, and the trap that it sets in one question.

Wording a trap never changes or refuses a draw. What cannot be shown truly is left out, and noted as a flaw
for `quizapp templates check`.
"""

import ast
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from quizapp.maths.tree import Step
from quizapp.questions.language.algebra.quoting import QuotingCall
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import as_held, check_unit, surd_in
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values, at, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Trap
from quizapp.questions.schema import MistakeFormulaShape
from quizapp.questions.sentences import Extras, write_sentence
from quizapp.questions.values import ValueSet
from quizapp.questions.working import Route, WrittenStep, is_value, optional


@dataclass(frozen=True, slots=True)
class Solved:
    """One question's right working, which its traps are set against."""

    values: Values
    looks: Looks
    unit: str
    steps: tuple[Step, ...]
    lines: tuple[WrittenStep, ...]  # one for each step


class MistakeFormula:
    def __init__(self, mistake: str, shape: MistakeFormulaShape, value_set: ValueSet, route: Route) -> None:
        self.mistake, self.place = mistake, f"mistakes.{mistake}"
        if shape.formula is None:
            raise TemplateError(f"{self.place}.is: it is missing")
        self.formula = Expression(shape.formula, BY_HAND, self.place)
        self.may_give_key = shape.may_give_key
        self.when = optional(shape.when, self.place)
        self.say = None if shape.say is None else Phrase(shape.say, f"{self.place}.say")
        self._wrong = optional(shape.wrong, f"{self.place}.wrong")
        self._right = optional(shape.right, f"{self.place}.right")
        self._mended = self._wrong and self._right and _swapped(self.formula, self._wrong, self._right)
        self._unit = shape.unit
        with at(f"{self.place}.unit"):
            check_unit(shape.unit)
        self._lines = [line for name in shape.step for line in route.lines_called(name)]
        if shape.step and not self._lines:
            raise TemplateError(f"{self.place}.step: {unknown('step', shape.step[0], route.results)}")
        self._extras = Extras((self.say, self._wrong, self._right), value_set, route.results)

    def worded(self, trap: Trap, solved: Solved, flaws: list[str]) -> Trap:
        """Adds the trap's working, its sentence, and the right working to show beside it."""
        working = Display(self.formula, solved.looks.units).mistaken(solved.values, trap.value, solved.unit)
        named = [solved.lines.index(line) for line in self._lines if line in solved.lines]
        trap = replace(trap, working=working, step=named[0] if named else self._first_missed(solved))
        try:
            values = self._extras.added_to(solved.values)
            values.setdefault("yours", surd_in(trap.value) or trap.value)
            if self.say:
                trap = replace(trap, sentence=write_sentence(self.say, values, solved.looks))
            if self._wrong:
                return self._narrowed(trap, self._wrong, replace(solved, values=values), named)
            if self._right:
                return self._with_whole_right(trap, self._right, replace(solved, values=values), named)
        except TemplateError as flaw:
            flaws.append(str(flaw) if str(flaw).startswith(self.place) else f"{self.place}: {flaw}")
        return trap

    def _first_missed(self, solved: Solved) -> int:
        """The step after the last one whose result the mistake's own working reaches."""
        reached = list(map(as_held, _results(self.formula, self.formula.tree, solved.values, solved.lines)))
        worked = [index for index, step in enumerate(solved.steps) if step.working]
        done = max((index for index in worked if solved.steps[index].value in reached), default=-1)
        return next((index for index in worked if index > done), worked[-1])

    def _narrowed(self, trap: Trap, wrong: Expression, solved: Solved, named: list[int]) -> Trap:
        """Shows only the part that differs, once it is proved to be the whole of the mistake."""
        values, units = solved.values, solved.looks.units
        result, right = _number(wrong, values), self._right and _number(self._right, values)
        for index in named or range(len(solved.lines)):
            line = solved.lines[index]
            if (right and as_held(right)) in (None, solved.steps[index].value) and as_held(
                _carried_on(solved, index, result)
            ) == trap.value:
                unit = self._unit or line.unit
                return replace(
                    trap,
                    step=index,
                    wrong=Display(wrong, units).mistaken(values, result, unit),
                    right=Display(self._right, units).worked(values, right, unit) if self._right else None,
                )
        if self._right is None:
            raise TemplateError(f"{wrong.place}: in no step's place does it lead to the mistake's answer")
        if self._mended is None:
            raise TemplateError(f"{wrong.place}: it is neither a part of the formula nor a step gone wrong")
        if not _is_key(self._mended(values), solved):
            raise TemplateError(f"{self._right.place}: in place of “{wrong.source}” it does not give the key")
        unit = self._unit or units.get(self._right.source)
        return replace(
            trap,
            step=named[0] if named else None,
            wrong=Display(wrong, units).mistaken(values, result, unit),
            right=Display(self._right, units).worked(values, right, unit),
        )

    def _with_whole_right(self, trap: Trap, right: Expression, solved: Solved, named: list[int]) -> Trap:
        result = right(solved.values)
        if not _is_key(result, solved):
            raise TemplateError(f"{right.place}: it does not give the key; for a part, give wrong as well")
        shown = Display(right, solved.looks.units).mistaken(solved.values, result, solved.unit)
        return replace(trap, step=named[0] if named else None, right=shown)


def _number(expression: Expression, values: Values) -> Any:
    result = expression(values)
    if not is_value(result):
        raise TemplateError(f"{expression.place}: it must give a number")
    return result


def _is_key(result: Any, solved: Solved) -> bool:
    """Steps that use a rounded figure from the text end a little off the exact key."""
    return as_held(result) in (as_held(solved.values["answer"]), solved.steps[-1].value)


def _results(
    formula: Expression, node: ast.expr, values: Values, lines: tuple[WrittenStep, ...]
) -> Iterator[Any]:
    """What each calculation inside a formula comes to, and each step's result that it names."""
    if isinstance(node, ast.IfExp):
        taken = node.body if formula.parts[node.test](values) else node.orelse
        yield from _results(formula, taken, values, lines)
    elif isinstance(node, ast.BinOp | ast.Call):
        yield formula.parts[node](values)
        if isinstance(formula.parts[node], QuotingCall):
            return
        for inner in (node.left, node.right) if isinstance(node, ast.BinOp) else node.args:
            yield from _results(formula, inner, values, lines)
    elif isinstance(node, ast.Name) and any(line.name == node.id for line in lines):
        yield values[node.id]


def _carried_on(solved: Solved, index: int, result: Any) -> Any:
    """The answer of a student who gets this result for one step, and does the later steps rightly."""
    name, values = solved.lines[index].name, solved.values.copy()
    if name is None:
        return None
    values[name] = result
    try:
        for line in solved.lines[index + 1 :]:
            if line.name and line.formula:
                result = values[line.name] = line.formula(values)
    except TemplateError:
        return None
    return result


def _swapped(formula: Expression, wrong: Expression, right: Expression) -> Expression | None:
    """The mistake's formula, with the right part wherever the wrong one stands. None if it stands nowhere."""
    # Parsed again, because a compiled tree does not keep its places in the source.
    whole, part = (ast.parse(each.source, mode="eval").body for each in (formula, wrong))
    found = [
        node for node in ast.walk(whole) if isinstance(node, ast.expr) and ast.dump(node) == ast.dump(part)
    ]
    source = formula.source.encode()
    for node in sorted(found, key=lambda node: -node.col_offset):
        source = source[: node.col_offset] + f"({right.source})".encode() + source[node.end_col_offset :]
    return Expression(source.decode(), BY_HAND, right.place) if found else None
