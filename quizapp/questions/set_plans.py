"""A template of sets, compiled: what is drawn once for a stimulus, and the asks that go with it."""

from dataclasses import dataclass
from functools import cached_property

from quizapp.questions import people
from quizapp.questions.case import Case, merged_cases, require_known
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.functions import FOR_VALUES
from quizapp.questions.language.limits import TemplateError, at
from quizapp.questions.presenting import StimulusPlan
from quizapp.questions.rows import overlaid
from quizapp.questions.schema import CaseShape, SetShape, TemplateShape
from quizapp.questions.shorthands import called_in, defined_in, written_out
from quizapp.questions.values import Recipe, ValueSet


@dataclass(frozen=True, slots=True)
class Common:
    """What the questions of a set have in common."""

    value_set: ValueSet
    recipe: Recipe
    stimulus: StimulusPlan


class SetPlan:
    """One entry of `[[sets]]` at one level. Each part is compiled when it is first used."""

    def __init__(self, shape: SetShape, asks: list[tuple[str, CaseShape]], level: int, place: str) -> None:
        self.shape, self.asks, self.level, self.place = shape, asks, level, place
        self._cases: dict[int, Case] = {}

    @cached_property
    def common(self) -> Common:
        with at(self.place):
            shape = written_out(self.shape, self.shape.define)
            value_set = ValueSet(shape.values, self.level)
            stimulus = StimulusPlan(shape.stimulus, value_set.looks)
            require_known(stimulus.parts(), value_set.sources.keys() | people.NAMES)
            requirements = [Expression(source, FOR_VALUES, "require") for source in shape.require]
            recipe = value_set.plan(value_set.sources.keys() | people.NAMES, requirements, set())
        return Common(value_set, recipe, stimulus)

    def case(self, number: int) -> Case:
        if number not in self._cases:
            (name, shape), given = self.asks[number], self.common.value_set
            with at(place := f"{self.place}, {name}"):
                self._cases[number] = Case(shape, self.level, place, given)
        return self._cases[number]

    def cases(self) -> list[Case]:
        return [self.case(number) for number in range(len(self.asks))]


def set_plans(template: TemplateShape, path: str, levels: tuple[int, ...]) -> dict[int, list[SetPlan]]:
    """By level."""
    plans: dict[int, list[SetPlan]] = {level: [] for level in levels}
    # What the asks inherit leaves out all that belongs to the set as a whole.
    of_asks = {
        "values": template.ask_values,
        "stimulus": [],
        "require": [],
        "mistakes": {},
        "define": {},
        "routines": {},
    }
    cases = merged_cases(template.model_copy(update=of_asks))
    for number, case in enumerate(cases, 1):
        if case.stimulus:
            raise TemplateError(f"cases[{number}].stimulus: the asks of a set share the set's stimulus")
    of_some = {name for case in cases for name in defined_in(case.define)}
    for number, own in enumerate(template.sets or [SetShape()], 1):
        shape = _merged(template, own)
        asks = [
            (case.origin or f"cases[{place}]", _joined(case, shape, of_some))
            for place, case in enumerate(cases, 1)
            if set(case.needs) <= set(shape.has)
        ]
        for level in shape.levels:
            place = f"level {level}" + (f", sets[{number}]" if template.sets else "")
            offered = [(name, ask) for name, ask in asks if level in ask.levels]
            if len(offered) < template.set_size or not shape.stimulus:
                raise TemplateError(f"{place}: a set needs a stimulus and {template.set_size} cases")
            plans[level].append(SetPlan(shape, offered, level, f"{path}: {place}"))
    return plans


def _merged(template: TemplateShape, own: SetShape) -> SetShape:
    return own.model_copy(
        update={
            "values": overlaid(template.values, own.values),
            "define": template.define | own.define,
            "routines": template.routines | own.routines,
            "mistakes": template.mistakes | own.mistakes,
            "require": template.require + own.require,
            "stimulus": own.stimulus or template.stimulus,
        }
    )


def _joined(case: CaseShape, shape: SetShape, of_some: set[str]) -> CaseShape:
    """An ask takes the set's shorthands, and those of its mistakes for which it has the shorthands."""
    define = shape.define | case.define
    lacking = of_some - defined_in(define)
    mistakes = {
        name: mistake
        for name, mistake in shape.mistakes.items()
        if name not in case.mistakes
        and set(mistake.needs) <= set(shape.has)
        and lacking.isdisjoint(called_in(mistake.formula or ""))
    }
    return case.model_copy(
        update={
            "define": define,
            "routines": shape.routines | case.routines,
            "mistakes": case.mistakes | mistakes,
        }
    )
