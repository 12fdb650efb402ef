"""The sentence that tells a student their mistake with the question's own numbers."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from quizapp.maths.surds import Surd
from quizapp.questions import people
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import is_printable
from quizapp.questions.language.limits import TemplateError, Values, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.values import Source, ValueSet

# Besides a template's values, a sentence may name the key, the student's answer and a choice's reason.
OWN_NAMES = frozenset({"answer", "yours", "why"})


class Extras:
    """The values that only feedback uses. They are worked out after the draw, and so cannot change it."""

    def __init__(
        self, parts: Iterable[Expression | Phrase | None], value_set: ValueSet, found: set[str]
    ) -> None:
        known = value_set.sources.keys() | found | people.NAMES | OWN_NAMES
        wanted: set[str] = set()
        for part in filter(None, parts):
            for name in sorted(part.names - known):
                raise TemplateError(f"{part.place}: {unknown('value', name, known)}")
            wanted |= part.names
        self._sources: list[Source] = []
        while wanted := wanted & value_set.sources.keys() - {n for each in self._sources for n in each.names}:
            self._sources += value_set.ordered(sorted(wanted))
            wanted = {name for source in self._sources for name in source.mentions}

    def added_to(self, values: Values) -> Values:
        values = values.copy()
        for source in self._sources:
            if source.names[0] not in values:
                if source.is_random:
                    raise TemplateError(f"“{source.names[0]}” is not drawn for this question")
                source.draw(values, Random(0))
        return values


def write_sentence(sentence: Phrase, values: Values, looks: Looks) -> str:
    """Refuses a sentence that these numbers would plainly make untrue."""
    before = sentence.start
    for gap in sentence.gaps:
        value, unit = gap.expression(values), gap.unit or looks.units.get(gap.name or "")
        if (
            type(value) in (Fraction, Surd)
            and not is_printable(value, unit)
            and not before.lower().endswith("about ")
        ):
            raise TemplateError(
                f"{sentence.place}: “{gap.expression.source}” is rounded; put “about” before it"
            )
        before = gap.after
    for first, second in zip(sentence.gaps, sentence.gaps[1:], strict=False):
        if first.after.endswith(", not ") and first.expression(values) == second.expression(values):
            raise TemplateError(f"{sentence.place}: the values on both sides of “not” are the same")
    return sentence.write(values, looks)
