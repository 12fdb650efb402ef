"""A template, and the topic, skill and mistakes that it belongs with."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from quizapp.questions.case import Case, merged_cases
from quizapp.questions.choices import USUAL_COUNT
from quizapp.questions.language.limits import TemplateError, placed, unknown
from quizapp.questions.question import LEVELS
from quizapp.questions.schema import AUDIENCES, QUANT, CaseShape, TemplateShape
from quizapp.questions.set_plans import SetPlan, set_plans


@dataclass(frozen=True, slots=True)
class Topic:
    id: str
    title: str
    weight: float  # its share of a paper that has no blueprint
    subject: str = QUANT


@dataclass(frozen=True, slots=True)
class Skill:
    id: str
    topic: str
    title: str
    summary: str
    prerequisites: tuple[str, ...]
    foundation: bool = False  # for those who ask for it or are stuck; never part of a topic as a whole
    has_lesson: bool = True  # one that a teacher made in the browser has none


@dataclass(frozen=True, slots=True)
class Mistake:
    id: str
    name: str
    explanation: str
    remedy: str


@dataclass(frozen=True, eq=False)
class Template:
    id: str
    topic: str
    skill: str
    title: str
    difficulty: float  # in logits, at level 2
    audiences: tuple[str, ...]
    weight: float  # how common it is in real papers, within its topic
    seconds: int  # exam pace at level 2
    content_hash: str
    path: Path = field(repr=False)
    shape: TemplateShape = field(repr=False)
    mistakes: Mapping[str, Mistake] = field(repr=False)
    _compiled: dict[int, list[Case]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        for key, audiences in (("audiences", self.audiences), ("also_if_named", self.also_if_named)):
            for audience in set(audiences) - AUDIENCES.keys():
                raise TemplateError(f"{key}: {unknown('audience', audience, AUDIENCES)}")
        if self.set_size == 1 and (self.shape.sets or self.shape.ask_values):
            raise TemplateError("set_size: it is missing, and sets and ask_values go with it")
        for level in LEVELS:
            if not self._shapes[level]:
                raise TemplateError(f"cases: none is for level {level}")
            for mistake in sorted(self.mistakes_at(level) - self.mistakes.keys()):
                if mistake in TemplateShape.model_fields:
                    raise TemplateError(f"{mistake}: move this line above the first [heading]")
                cause = unknown("mistake", mistake, self.mistakes)
                raise TemplateError(f"mistakes: {cause} (mistakes are described in a mistakes.toml)")

    @property
    def also_if_named(self) -> tuple[str, ...]:
        """Audiences that are not taught this, but may ask for it by name."""
        return tuple(self.shape.also_if_named)

    @property
    def set_size(self) -> int:
        """How many questions share one stimulus. It is 1 for a template that does not make sets."""
        return self.shape.set_size

    @cached_property
    def set_plans(self) -> dict[int, list[SetPlan]]:
        """By level, for a template that makes sets."""
        return set_plans(self.shape, str(self.path), LEVELS)

    @cached_property
    def _shapes(self) -> dict[int, dict[int, CaseShape]]:
        if self.set_size > 1:
            return {
                level: dict(enumerate(ask for plan in plans for _, ask in plan.asks))
                for level, plans in self.set_plans.items()
            }
        cases = list(enumerate(merged_cases(self.shape), 1))
        return {level: {number: case for number, case in cases if level in case.levels} for level in LEVELS}

    @cached_property
    def _mistakes(self) -> dict[int, frozenset[str]]:
        return {
            level: frozenset(name for case in cases.values() for name in _mistakes_of(case, level))
            for level, cases in self._shapes.items()
        }

    def mistakes_at(self, level: int) -> frozenset[str]:
        """The traps that can occur at this level. One question may hold only some of them."""
        return self._mistakes[level]

    def can_be_typed(self, level: int) -> bool:
        return not any(case.choices for case in self._shapes[level].values())

    def option_count(self, level: int, wanted: int) -> int:
        """A question answered by choosing keeps its options, and may fix their number."""
        for case in self._shapes[level].values():
            if case.choices:
                return len(case.choices) if case.fixed_choices else wanted or USUAL_COUNT
        return wanted

    def cases(self, level: int) -> list[Case]:
        """Compiled on first use, so that start-up does not pay for the whole catalogue."""
        if self.set_size > 1:
            return [case for plan in self.set_plans[level] for case in plan.cases()]
        if level not in self._compiled:
            self._compiled[level] = [
                self._compile(n, shape, level) for n, shape in self._shapes[level].items()
            ]
        return self._compiled[level]

    def _compile(self, number: int, shape: CaseShape, level: int) -> Case:
        name = shape.origin or f"cases[{number}]"
        place = f"{self.path}: level {level}" + (f", {name}" if self.shape.cases else "")
        try:
            return Case(shape, level, place)
        except TemplateError as error:
            raise placed(place, error) from error


def _mistakes_of(case: CaseShape, level: int) -> list[str]:
    if case.choices:
        return [mistake for choice in case.choices.values() for mistake in choice.mistake]
    return [name for name, mistake in case.mistakes.items() if level in mistake.levels]
