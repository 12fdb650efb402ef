"""One way of asking a template at one level, compiled and ready to draw."""

from collections.abc import Iterable, Set

from quizapp.questions import people
from quizapp.questions.choices import MAX_COUNT, alternatives
from quizapp.questions.diagrams.diagram import Diagram
from quizapp.questions.diagrams.placing import CaseFigure, extended
from quizapp.questions.direction import takes_direction
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import MOMENTS, TEXT
from quizapp.questions.language.functions import FOR_CHECKS, FOR_VALUES
from quizapp.questions.language.limits import TemplateError, unknown
from quizapp.questions.language.phrase import Phrase
from quizapp.questions.presenting import StimulusPlan
from quizapp.questions.question import CHOICE
from quizapp.questions.routines import with_routines
from quizapp.questions.rows import overlaid
from quizapp.questions.schema import NO_CHECK, CaseShape, TemplateShape
from quizapp.questions.shorthands import written_out
from quizapp.questions.traps import MistakeFormula
from quizapp.questions.values import ValueSet
from quizapp.questions.working import LedgerTable, Route, optional


def merged_cases(template: TemplateShape) -> list[CaseShape]:
    """A case takes every field that it leaves out from the top of the file, and adds to its values."""
    cases = []
    for case in template.cases or [CaseShape()]:
        fields = {
            name: getattr(case if name in case.model_fields_set else template, name)
            for name in CaseShape.model_fields
        }
        added = {
            "values": overlaid(template.values, case.values),
            "define": template.define | case.define,
            "routines": template.routines | case.routines,
        }
        if case.figure and case.figure.get("extend"):
            fields["figure"] = extended(template.figure or {}, case.figure)
        cases.append(case.model_copy(update=fields | added))
    return cases


def require_known(parts: Iterable[Expression | Phrase | Diagram], known: Set[str]) -> None:
    for part in parts:
        for name in sorted(part.names - known - {"answer"}):
            raise TemplateError(f"{part.place}: {unknown('value', name, known)}")


class Case:
    def __init__(self, shape: CaseShape, level: int, place: str, given: ValueSet | None = None) -> None:
        """`given` are the values of the set that this is an ask of."""
        routes = {name: with_routines(getattr(shape, name), shape.routines) for name in ("steps", "shortcut")}
        shape = written_out(shape.model_copy(update=routes), shape.define)
        self.place, self.places, self.fixed_choices = place, shape.round, shape.fixed_choices
        self.any_sign = shape.any_sign
        value_set = ValueSet(shape.values, level, given)
        self.named = value_set.named
        self.stimulus = StimulusPlan(shape.stimulus, value_set.looks)
        self.looks = value_set.looks
        self.choices = alternatives(shape, value_set)
        self.answer = shape.answer or ""
        self.unit = CHOICE if self.choices else self._answer_unit()
        self._require_complete(shape)
        self.wordings = [Phrase(text, f"ask[{number}]") for number, text in enumerate(shape.ask, 1)]
        self.directions = {
            direction: Expression(condition, FOR_VALUES, "direction")
            for direction, condition in shape.direction.items()
        }
        result_unit = None if self.choices else self.unit
        self.figure = CaseFigure(shape.figure, self.looks, self.answer) if shape.figure else None
        diagram = self.figure.diagram if self.figure else None
        self.steps = Route(shape.steps, "steps", self.looks, result_unit, diagram, self.answer)
        self.shortcut = Route(shape.shortcut, "shortcut", self.looks, result_unit, diagram, self.answer)
        self.table = None if shape.table is None else LedgerTable(shape.table)
        has_check = shape.check is not None and shape.check != NO_CHECK
        self.check = Expression(shape.check or "", FOR_CHECKS, "check") if has_check else None
        self.about = optional(shape.about, "about")
        self.above = optional(shape.options.above, "options.above")
        self.below = optional(shape.options.below, "options.below")
        self.apart = optional(shape.options.apart, "options.apart")
        self.among = optional(shape.options.among, "options.among")
        self.out_of = optional(shape.options.out_of, "options.out_of")
        self.products = shape.options.products
        self.mistakes = [
            MistakeFormula(name, mistake, value_set, self.steps)
            for name, mistake in shape.mistakes.items()
            if level in mistake.levels and not self.choices
        ]
        requirements = [Expression(source, FOR_VALUES, "require") for source in shape.require]
        found = self.steps.results | self.shortcut.results
        self.plan = value_set.plan(self._used(found), requirements, found)

    def _answer_unit(self) -> str:
        if self.answer not in self.looks.units:
            cause = unknown("value", self.answer, self.looks.units) if self.answer else "it is missing"
            raise TemplateError(f"answer: {cause}")
        unit = self.looks.units[self.answer]
        if unit is None or unit in (TEXT, *MOMENTS):
            raise TemplateError(f"answer: “{self.answer}” needs a unit that can be typed, such as money")
        return unit

    def _require_complete(self, shape: CaseShape) -> None:
        if not shape.ask:
            raise TemplateError("ask: it is missing")
        if not shape.steps and not (self.choices and all(choice.why for choice in self.choices)):
            raise TemplateError("steps: they are missing")
        if shape.check is None and not (self.choices and all(choice.check for choice in self.choices)):
            raise TemplateError(
                "check: it is missing. Above the first [heading], give a condition that only the key "
                'meets, such as check = "simple_ledger(principal, rate, years) == principal + answer"'
            )
        if shape.direction and not takes_direction(self.unit):
            raise TemplateError("direction: only an answer in money or percent has one")
        if self.fixed_choices and not 2 <= len(self.choices) <= MAX_COUNT:
            raise TemplateError(f"choices: there must be 2 to {MAX_COUNT} fixed ones")

    def _used(self, found: set[str]) -> set[str]:
        """The values that this case needs. A name that nothing defines is an error in its field."""
        parts: list[Expression | Phrase | None] = [
            *self.wordings,
            self.check,
            self.above,
            self.below,
            self.apart,
        ]
        parts += [*self.directions.values(), self.about, self.among, self.out_of, *self.stimulus.parts()]
        parts += self.steps.parts() + self.shortcut.parts() + (self.table.parts() if self.table else [])
        parts += [part for mistake in self.mistakes for part in (mistake.formula, mistake.when)]
        parts += [part for choice in self.choices for part in choice.parts()]
        declared = self.looks.units.keys() | people.NAMES
        points = self.figure.points if self.figure else frozenset()
        require_known(filter(None, parts), declared | found | points)
        diagrams = [*self.steps.diagrams(), *self.shortcut.diagrams()]
        require_known(diagrams, declared | found)
        used = found | {self.answer} | self.stimulus.figure_names
        used.update(name for part in parts if part for name in part.names)
        used.update(name for diagram in diagrams for name in diagram.names)
        if self.check is not None and not self.check.names & {"answer", self.answer, *points}:
            raise TemplateError("check: it must use answer")
        return used & declared
