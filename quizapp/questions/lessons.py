"""A skill's lesson. Its figures are computed and its formulas are proved, as a template's are."""

from dataclasses import dataclass
from functools import lru_cache
from random import Random

from quizapp.maths.tree import Node
from quizapp.questions.catalogue import Catalogue
from quizapp.questions.language.display import Display
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import check_unit
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values, at, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Table
from quizapp.questions.schema import Shape, Source, TableShape, Texts, ValueShapes, read_toml, validate
from quizapp.questions.template import Mistake, Skill, Template
from quizapp.questions.values import ValueSet
from quizapp.questions.working import LedgerTable


class PartShape(Shape):
    heading: str | None = None
    say: str = ""
    formula: Source | None = None
    sheet: str | None = None
    legend: dict[str, str] = {}
    working: Source | None = None
    unit: str | None = None
    table: TableShape | None = None
    rows: list[list[str]] = []


class LessonShape(Shape):
    examples: Texts = []
    traps: Texts = []
    values: ValueShapes = {}
    parts: list[PartShape]


@dataclass(frozen=True, slots=True)
class Part:
    heading: str | None
    paragraphs: tuple[str, ...]
    formula: Node | None
    sheet: str | None  # the formula's name on the formula sheet, if it belongs there
    legend: tuple[tuple[str, str], ...]  # what its letters mean there
    working: Node | None
    table: Table | None
    is_ledger: bool


@dataclass(frozen=True, slots=True)
class Lesson:
    skill: Skill
    parts: tuple[Part, ...]
    examples: tuple[Template, ...]
    traps: tuple[Mistake, ...]


@lru_cache(maxsize=256)
def read_lesson(catalogue: Catalogue, skill: str) -> Lesson:
    """A skill with no lesson file still has worked examples."""
    path = catalogue.lessons.get(skill)
    with at(str(path)):
        shape = LessonShape(parts=[]) if path is None else validate(LessonShape, read_toml(path)[0])
        value_set, values = ValueSet(shape.values, level=2), Values()
        value_set.plan(set(value_set.sources), [], set()).draw(values, Random(skill))
        parts = [_part(part, f"parts[{n}]", values, value_set.looks) for n, part in enumerate(shape.parts, 1)]
        mistakes = catalogue.lesson_mistakes(skill)
        for name in set(shape.traps) - mistakes.keys():
            raise TemplateError(f"traps: {unknown('mistake', name, catalogue.mistakes)}")
        with at("examples"):
            examples = [catalogue.lesson_example(skill, name) for name in shape.examples] or catalogue.select(
                skills=[skill]
            )
    traps = tuple(mistakes[name] for name in shape.traps)
    return Lesson(catalogue.skills[skill], tuple(parts), tuple(examples), traps)


def _part(shape: PartShape, place: str, values: Values, looks: Looks) -> Part:
    said = Phrase(shape.say, f"{place}.say").write(values, looks)
    paragraphs = tuple(" ".join(paragraph.split()) for paragraph in said.split("\n\n") if paragraph.strip())
    formula = working = table = None
    if shape.formula is not None:
        equation = Expression(shape.formula, BY_HAND, f"{place}.formula")
        if equation(values) is not True:
            raise TemplateError(f"{equation.place}: it does not hold for the lesson's values")
        for name in sorted(equation.names - looks.letters.keys()):
            raise TemplateError(f"{equation.place}: “{name}” needs a letter")
        formula = Display(equation, looks.units, looks.letters).show(values)
    if shape.working is not None:
        with at(f"{place}.unit"):
            check_unit(shape.unit)
        expression = Expression(shape.working, BY_HAND, f"{place}.working")
        working = Display(expression, looks.units).worked(values, expression.number(values), shape.unit)
    if shape.table is not None:
        table = LedgerTable(shape.table, f"{place}.table").fill(values, looks)
    elif shape.rows:
        rows = [
            tuple(Phrase(cell, f"{place}.rows").write(values, looks) for cell in row) for row in shape.rows
        ]
        table = Table(rows[0], tuple(rows[1:]))
    sheet = shape.sheet if formula else None
    legend = tuple(shape.legend.items())
    return Part(shape.heading, paragraphs, formula, sheet, legend, working, table, shape.table is not None)
