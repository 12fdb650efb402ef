"""A skill's lesson. Its numbers, pictures and keys are computed, and its formulas are proved."""

import re
from dataclasses import dataclass
from functools import lru_cache
from random import Random

from quizapp.figures.figure import Figure
from quizapp.maths.prose import pieces_of, prose
from quizapp.maths.tree import Node, Step
from quizapp.questions.case import require_known
from quizapp.questions.catalogue import AUDIENCES, Catalogue
from quizapp.questions.content_files import read_toml, validate
from quizapp.questions.diagrams.diagram import Diagram, is_diagram
from quizapp.questions.diagrams.reading import Unknowns
from quizapp.questions.drawings import Drawing, require_legible
from quizapp.questions.generator import generate
from quizapp.questions.language.algebra.setting import numbers_shown, set_out
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import check_unit
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values, at, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.lesson_questions import lesson_question
from quizapp.questions.lesson_schema import DrawnShape, LessonShape, PartShape
from quizapp.questions.question import Question, Table
from quizapp.questions.rows import names_in
from quizapp.questions.schema import ValueShape
from quizapp.questions.source import QuestionSource
from quizapp.questions.template import Mistake, Skill
from quizapp.questions.values import ValueSet
from quizapp.questions.working import LedgerTable, Route, proved


@dataclass(frozen=True, slots=True)
class Part:
    """One idea: said, shown on an example, put as a formula, and then asked."""

    heading: str | None
    first_for: str | None  # the first audience that needs it, in the order of AUDIENCES
    paragraphs: tuple[str, ...]
    example: str | None
    figure: Figure | None
    steps: tuple[Step, ...]
    then: tuple[str, ...]  # paragraphs between the example and the formula
    formula: Node | None
    sheet: str | None  # the name of its formula or table on the formula sheet, if it belongs there
    legend: tuple[tuple[str, str], ...]  # what its letters mean there
    working: Node | None
    table: Table | None
    is_ledger: bool
    question: Question | None
    drawn: Question | None = None  # an example that is shown with its answer and solution

    def is_beyond(self, audience: str) -> bool:
        order = list(AUDIENCES)
        return self.first_for is not None and order.index(audience) < order.index(self.first_for)


@dataclass(frozen=True, slots=True)
class Lesson:
    skill: Skill
    parts: tuple[Part, ...]
    examples: tuple[QuestionSource, ...]
    traps: tuple[Mistake, ...]


@lru_cache(maxsize=256)
def read_lesson(catalogue: Catalogue, skill: str) -> Lesson:
    """A skill with no lesson file still has worked examples."""
    path = catalogue.lessons.get(skill)
    with at(str(path)):
        shape = LessonShape(parts=[]) if path is None else validate(LessonShape, read_toml(path)[0])
        mistakes = catalogue.lesson_mistakes(skill)
        reader = _PartReader(catalogue, skill, shape.values)
        parts = [reader.part(part, f"parts[{n}]") for n, part in enumerate(shape.parts, 1)]
        for name in set(shape.traps) - mistakes.keys():
            raise TemplateError(f"traps: {unknown('mistake', name, catalogue.mistakes)}")
        with at("examples"):
            examples = [catalogue.lesson_example(skill, name) for name in shape.examples] or catalogue.select(
                skills=[skill]
            )
    traps = tuple(mistakes[name] for name in shape.traps)
    return Lesson(catalogue.skills[skill], tuple(parts), tuple(examples), traps)


class _PartReader:
    def __init__(self, catalogue: Catalogue, skill: str, shapes: dict[str, ValueShape]) -> None:
        self.catalogue, self.skill, self.shapes = catalogue, catalogue.skills[skill], shapes
        self.mistakes = catalogue.lesson_mistakes(skill)
        self.values, self.looks = self._worked_out(shapes)
        self.named = {name for key, shape in shapes.items() if shape.named for name in names_in(key)}

    def _worked_out(self, shapes: dict[str, ValueShape]) -> tuple[Values, Looks]:
        value_set, values = ValueSet(shapes, level=2), Values()
        value_set.plan(set(value_set.sources), [], set()).draw(values, Random(self.skill.id))
        return values, value_set.looks

    def _values_with(self, changes: dict[str, str]) -> Values:
        """The lesson's values with some replaced, and all that follows from those worked out again."""
        if not changes:
            return self.values.copy()
        shapes = dict(self.shapes)
        for name, source in changes.items():
            if name not in shapes:
                raise TemplateError(unknown("value", name, shapes))
            old = shapes[name]
            shapes[name] = ValueShape.model_validate({"is": source, "unit": old.unit, "letter": old.letter})
        return self._worked_out(shapes)[0]

    def part(self, shape: PartShape, place: str) -> Part:
        if shape.first_for is not None and shape.first_for not in AUDIENCES:
            raise TemplateError(f"{place}.from: {unknown('audience', shape.first_for, AUDIENCES)}")
        if shape.first_for is not None and not shape.heading:
            raise TemplateError(f"{place}.heading: a part that may be folded away needs one")
        with at(f"{place}.with"):
            values = self._values_with(shape.changes)
        shown = set(self.looks.units) if shape.example is None else set(self.named)
        example = shape.example and Phrase(shape.example, f"{place}.example").write(values, self.looks, shown)
        route = Route(shape.steps, f"{place}.steps", self.looks, None)
        steps, looks = route.work(values, shown).steps, route.looks
        formula = _formula(shape, place, values, looks)
        return Part(
            heading=shape.heading,
            first_for=shape.first_for,
            paragraphs=_paragraphs(Phrase(shape.say, f"{place}.say").write(values, looks)),
            example=example,
            figure=_figure(shape, f"{place}.figure", values, looks, shown),
            steps=steps,
            then=_paragraphs(Phrase(shape.then, f"{place}.then").write(values, looks)),
            formula=formula,
            sheet=shape.sheet if formula or shape.rows else None,
            legend=tuple(shape.legend.items()),
            working=_working(shape, place, values, looks),
            table=_table(shape, place, values, looks),
            is_ledger=shape.table is not None,
            question=self._question(shape, f"{place}.question"),
            drawn=self._drawn(shape.drawn, f"{place}.drawn") if shape.drawn else None,
        )

    def _drawn(self, shape: DrawnShape, place: str) -> Question:
        with at(place):
            source = self.catalogue.lesson_example(self.skill.id, shape.template)
            return generate(source, shape.level, shape.seed, part=shape.part)

    def _question(self, part: PartShape, place: str) -> Question | None:
        """What it leaves out comes from the part's example, so new numbers are enough to make a twin."""
        shape = part.question
        if shape is None:
            return None
        if shape.drawn:
            return self._drawn(shape.drawn, f"{place}.drawn")
        steps = shape.steps or ([] if shape.choices else part.steps)
        shape = shape.model_copy(update={"ask": shape.ask or part.example, "steps": steps})
        with at(place):
            with at("with"):
                values = self._values_with(part.changes | shape.changes)
            return lesson_question(shape, self.skill, values, self.looks, self.mistakes, self.named)


def _paragraphs(text: str) -> tuple[str, ...]:
    paragraphs: list[list[str | Node]] = [[]]
    for piece in pieces_of(text):
        if isinstance(piece, str):
            first, *later = (re.sub(r"\s+", " ", part) for part in piece.split("\n\n"))
            paragraphs[-1].append(first)
            paragraphs += [[part.lstrip()] for part in later]
        else:
            paragraphs[-1].append(piece)
    for pieces in paragraphs:
        if isinstance(pieces[-1], str):
            pieces[-1] = pieces[-1].rstrip()
        if isinstance(pieces[0], str):
            pieces[0] = pieces[0].lstrip()
    return tuple(filter(None, [prose(*pieces) for pieces in paragraphs]))


def _figure(shape: PartShape, place: str, values: Values, looks: Looks, shown: set[str]) -> Figure | None:
    if shape.figure is None:
        return None
    if is_diagram(shape.figure):
        diagram = Diagram(shape.figure, place)
        require_known([diagram], values.keys())
        hidden = {name for name in looks.letters if name not in shown}
        figure = diagram.draw(values, looks, Unknowns(hidden))
    else:
        figure = Drawing(shape.figure, place).draw(values, looks)
    require_legible(figure, place)
    return figure


def _formula(shape: PartShape, place: str, values: Values, looks: Looks) -> Node | None:
    if shape.formula is None:
        return None
    equation = Expression(shape.formula, BY_HAND, f"{place}.formula")
    written = proved(equation, values, "it does not hold for the lesson's values")
    bare = equation.names - looks.letters.keys() if written is None else numbers_shown(written, looks.letters)
    for name in sorted(bare):
        raise TemplateError(f"{equation.place}: “{name}” needs a letter")
    if written is not None:
        return set_out(written, looks.units, looks.letters)
    return Display(equation, looks.units, looks.letters).show(values)


def _working(shape: PartShape, place: str, values: Values, looks: Looks) -> Node | None:
    if shape.working is None:
        return None
    with at(f"{place}.unit"):
        check_unit(shape.unit)
    expression = Expression(shape.working, BY_HAND, f"{place}.working")
    return Display(expression, looks.units).worked(values, expression.number(values), shape.unit)


def _table(shape: PartShape, place: str, values: Values, looks: Looks) -> Table | None:
    if shape.table is not None:
        return LedgerTable(shape.table, f"{place}.table").fill(values, looks)
    rows = [tuple(Phrase(cell, f"{place}.rows").write(values, looks) for cell in row) for row in shape.rows]
    return Table(rows[0], tuple(rows[1:])) if rows else None
