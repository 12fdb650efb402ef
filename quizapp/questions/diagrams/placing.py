"""A template's own figure: written once, and shown in its question, its solution or both."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from quizapp.maths.tree import Step
from quizapp.questions.content_files import validate
from quizapp.questions.diagrams.diagram import Diagram
from quizapp.questions.diagrams.reading import Unknowns
from quizapp.questions.figure_schema import CaseFigureShape
from quizapp.questions.language.figures import TEXT
from quizapp.questions.language.limits import TemplateError, Values, at, unknown
from quizapp.questions.language.phrase import Looks
from quizapp.questions.stimulus import Stimulus


def extended(base: Any, more: Any) -> Any:
    """Tables are merged and lists are joined. Anything else is replaced."""
    if isinstance(base, dict) and isinstance(more, dict):
        return base | {key: extended(base.get(key), value) for key, value in more.items()}
    return base + more if isinstance(base, list) and isinstance(more, list) else more


class CaseFigure:
    def __init__(self, fields: dict[str, Any], looks: Looks, asked: str) -> None:
        with at("figure"):
            shape = validate(CaseFigureShape, fields)
        self.diagram, self.looks, self.asked = Diagram(shape, "figure"), looks, asked
        self.gives, self.in_question = frozenset(shape.gives), shape.in_question or bool(shape.gives)
        for name in sorted(self.gives - self.diagram.names):
            raise TemplateError(f"figure.gives: {unknown('label', name, self.diagram.names)}")
        plane = self.diagram.plane
        if self.in_question and plane and not plane.shape.letters and shape.description is None:
            raise TemplateError("figure.description: a question's figure without letters needs one")
        self.points = frozenset(plane.points if plane else ())
        # A solution that would only repeat the question's figure ends with it filled in instead.
        self._is_last = shape.last or (self.in_question and not (plane and plane.shape.added))
        self._quantities = {name for name, unit in looks.units.items() if unit != TEXT}

    def above_question(self, stimulus: Stimulus | None, values: Values, shown: set[str]) -> Stimulus | None:
        """Adds to `shown` the values that only the figure gives."""
        if not self.in_question:
            return stimulus
        shown |= self.gives
        unknowns = Unknowns(self._quantities - shown, self.asked, in_question=True)
        figure = self.diagram.draw(values, self.looks, unknowns)
        return Stimulus((*(stimulus.blocks if stimulus else ()), figure))

    def in_solution(
        self, steps: tuple[Step, ...], values: Values, looks: Looks, shown: Set[str], found: Set[str]
    ) -> tuple[Step, ...]:
        """`found` are the results of the steps."""
        if not self._is_last:
            if steps[0].figure is not None:
                return steps
            figure = self.diagram.draw(
                values, looks, Unknowns((self._quantities | found) - shown, self.asked)
            )
            return replace(steps[0], figure=figure, figure_is_given=True), *steps[1:]
        if any(step.figure for step in steps):
            return steps
        figure = self.diagram.draw(values, looks, Unknowns(self._quantities - shown - found - {self.asked}))
        return *steps[:-1], replace(steps[-1], figure=figure)

    def add_points(self, values: Values) -> None:
        """For a check that measures the figure."""
        if self.diagram.plane is not None:
            self.diagram.plane.construct(values)
