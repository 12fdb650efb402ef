"""A diagram's fields, and what their labels may say while some values are still unknown."""

from collections.abc import Set
from dataclasses import dataclass
from typing import Any

from quizapp.maths.constructions import agree
from quizapp.questions.diagrams.schema import MeasureShape
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import in_words
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.geometry import CONSTRUCTIONS, OUTLINES, as_float
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, placed
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.language.surd_functions import BY_COORDINATES

ASKED = "?"

_FUNCTIONS = BY_HAND | BY_COORDINATES | CONSTRUCTIONS | OUTLINES


@dataclass(frozen=True, slots=True)
class Unknowns:
    """What the student does not know yet, where a figure stands."""

    hidden: Set[str] = frozenset()
    asked: str = ""  # the name of the answer
    in_question: bool = False


@dataclass(frozen=True, slots=True)
class Measure:
    """A length or an angle: its size, and what its label says."""

    place: str
    shape: MeasureShape
    formula: Expression | None
    say: Phrase | None
    when: Expression | None


class FieldCompiler:
    """Compiles a diagram's fields, and notes every name that they read."""

    def __init__(self) -> None:
        self.names: set[str] = set()

    def expression(self, source: str, place: str) -> Expression:
        expression = Expression(source, _FUNCTIONS, place)
        self.names |= expression.names
        return expression

    def optional(self, source: str | None, place: str) -> Expression | None:
        return None if source is None else self.expression(source, place)

    def phrase(self, source: str, place: str) -> Phrase:
        phrase = Phrase(source, place)
        self.names |= phrase.names
        return phrase

    def measure(self, shape: MeasureShape, place: str) -> Measure:
        say = None if shape.say is None else self.phrase(shape.say, place)
        return Measure(
            place, shape, self.optional(shape.formula, place), say, self.optional(shape.when, place)
        )


@dataclass(slots=True)
class FieldReader:
    """Reads a diagram's fields with one set of values."""

    values: Values
    looks: Looks
    unit: str
    unknowns: Unknowns

    def real(self, expression: Expression) -> float:
        return _real(expression(self.values), expression.place)

    def applies(self, when: Expression | None) -> bool:
        return when is None or bool(when(self.values))

    def _unknown(self, names: Set[str]) -> list[str]:
        """A later step's result is unknown too."""
        return [name for name in names if name in self.unknowns.hidden or name not in self.values]

    def _stand_in(self, name: str) -> str:
        return self.looks.letters.get(name) or (ASKED if name == self.unknowns.asked else "")

    def text(self, phrase: Phrase) -> str:
        """An unknown is its letter, or “?” if it is asked for. Text with any other unknown is left out."""
        unknown = self._unknown(phrase.names)
        if not unknown:
            return str(phrase.write(self.values, self.looks))
        values = self.values.copy()
        values.update({name: self._stand_in(name) for name in unknown})
        worked_on = {name for gap in phrase.gaps if gap.name is None for name in gap.expression.names}
        if not worked_on.isdisjoint(unknown) or not all(values[name] for name in unknown):
            return ""
        return str(phrase.write(values, self.looks))

    def label(self, measure: Measure, unit: str | None = None) -> str:
        formula = measure.formula
        if measure.say is not None:
            return self.text(measure.say)
        if formula is None:
            return ""
        if self._unknown(formula.names):
            return self._stand_in(formula.source)
        value, is_named = formula(self.values), formula.source in formula.names
        asked = self.unknowns.asked
        if not is_named and asked in self.unknowns.hidden and value == self.values.get(asked):
            if self.unknowns.in_question:
                raise UnusableError(f"{measure.place}: its label is the answer")
            return ""
        return str(in_words(value, self.looks.units.get(formula.source) or unit or self.unit))

    def confirm(self, measure: Measure, drawn: float) -> None:
        """A label that the drawing does not bear out is a fault in the file."""
        formula = measure.formula
        if formula is not None and measure.shape.to_scale and formula.names <= self.values.keys():
            stated = self.real(formula)
            if not agree(stated, drawn):
                raise TemplateError(
                    f"{measure.place}: “{formula.source}” is {stated:.6g}, but the figure has {drawn:.6g}"
                )


def _real(value: Any, place: str) -> float:
    try:
        return as_float(value)
    except TemplateError as error:
        raise placed(place, error) from error
