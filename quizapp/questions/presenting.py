"""From the `stimulus` of a template and its values to what the student sees."""

import re
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

from quizapp.figures.figure import Figure
from quizapp.questions.content_files import validate
from quizapp.questions.diagrams.diagram import is_diagram
from quizapp.questions.drawings import Drawing
from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import MOMENTS, RUPEES, as_held, is_clean, is_printable
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.question import Value
from quizapp.questions.schema import BlockShape, GridShape
from quizapp.questions.stimulus import Block, Stimulus, Table
from quizapp.questions.working import is_value, optional

_ONE_NAME = re.compile(r"\s*\{\{\s*(\w+)\s*(\|[^{}]*)?\}\}\s*")


class StimulusPlan:
    def __init__(self, shapes: list[BlockShape], looks: Looks) -> None:
        self._blocks = [_BlockPlan(shape, looks, f"stimulus[{n}]") for n, shape in enumerate(shapes, 1)]
        self.figure_names = {name for block in self._blocks for name in block.figure_names}

    def parts(self) -> list[Expression | Phrase]:
        return [part for block in self._blocks for part in block.parts()]

    def present(self, values: Values, shown: set[str], random: Random) -> Stimulus | None:
        """Adds to `shown` the name of each value that it prints."""
        blocks = [block for block in self._blocks if block.when is None or block.when(values)]
        return Stimulus(tuple(block.fill(values, shown, random) for block in blocks)) if blocks else None


class _BlockPlan:
    def __init__(self, shape: BlockShape, looks: Looks, place: str) -> None:
        if sum(map(bool, (shape.say, shape.table, shape.figure))) != 1:
            raise TemplateError(f"{place}: give exactly one of say, table and figure")
        self.looks, self.when = looks, optional(shape.when, f"{place}.when")
        self.wordings = [Phrase(text, f"{place}.say") for text in shape.say]
        self.grid = shape.table and _Grid(shape.table, f"{place}.table")
        self.drawing = None
        if shape.figure:
            with at(f"{place}.figure"):
                figure = validate(FigureShape, shape.figure)
            if is_diagram(figure):
                raise TemplateError(
                    f"{place}: a geometry figure goes under [figure], with in_question = true"
                )
            self.drawing = Drawing(figure, f"{place}.figure")
        # A drawing compiles its fields as it reads them, so any word in them may be a value that it needs.
        self.figure_names = set(_words_in(shape.figure)) & looks.units.keys()

    def parts(self) -> list[Expression | Phrase]:
        return [
            *self.wordings,
            *([self.when] if self.when else []),
            *(self.grid.parts() if self.grid else []),
        ]

    def fill(self, values: Values, shown: set[str], random: Random) -> Block:
        if self.drawing:
            return self.drawing.draw(values, self.looks, shown)
        if self.grid:
            return self.grid.fill(values, self.looks, shown)
        return random.choice(self.wordings).write(values, self.looks, shown)


def _words_in(field: Any) -> Iterator[str]:
    if isinstance(field, str):
        yield from re.findall(r"[A-Za-z_]\w*", field)
    elif isinstance(field, dict | list):
        for inner in field.values() if isinstance(field, dict) else field:
            yield from _words_in(inner)


class _Cell:
    """A gap that stands alone and names a list fills one cell with each item."""

    def __init__(self, source: str, place: str) -> None:
        self.phrase = Phrase(source, place)
        alone = _ONE_NAME.fullmatch(source)
        self.name = alone[1] if alone else ""

    def write(self, values: Values, looks: Looks, shown: set[str]) -> list[str]:
        items = values.get(self.name)
        if type(items) is not list:
            return [self.phrase.write(values, looks, shown)]
        one = values.copy()
        written = []
        for one[self.name] in items:
            written.append(self.phrase.write(one, looks, shown))
        return written


class _Grid:
    def __init__(self, shape: GridShape, place: str) -> None:
        if bool(shape.rows) == bool(shape.columns):
            raise TemplateError(f"{place}: give either rows or columns")
        self.place, self.by_column = place, bool(shape.columns)
        self.lines = [
            [_Cell(c, place) for c in line] for line in (shape.headers, *shape.rows, *shape.columns)
        ]

    def parts(self) -> list[Phrase]:
        return [cell.phrase for line in self.lines for cell in line]

    def fill(self, values: Values, looks: Looks, shown: set[str]) -> Table:
        headers, *lines = (
            tuple(text for cell in line for text in cell.write(values, looks, shown)) for line in self.lines
        )
        rows = list(zip(*lines, strict=False)) if self.by_column else lines
        if len(set(map(len, lines))) != 1 or not rows or len(rows[0]) != len(headers):
            raise TemplateError(
                f"{self.place}: every row needs a cell under each of the {len(headers)} headers"
            )
        return Table(headers, tuple(rows))


def figures_in(stimulus: Stimulus | None) -> list[Figure]:
    return [block for block in stimulus.blocks if isinstance(block, Figure)] if stimulus else []


def givens_of(shown: set[str], values: Values, looks: Looks) -> dict[str, Value]:
    """The numbers that are shown. Those of a list are called `sales[1]`, `sales[2]` and so on."""
    givens = {}
    for name, unit in looks.units.items():
        if name in shown and unit not in MOMENTS:
            whole = values[name]
            named = [(name, whole)]
            if type(whole) is list:
                named = [(f"{name}[{number}]", item) for number, item in enumerate(whole, 1)]
            for given, value in named:
                if is_value(value):
                    if not _is_tidy(value, unit):
                        raise UnusableError(f"values.{name}: it is too untidy to print")
                    givens[given] = as_held(value)
    return givens


def _is_tidy(value: Value, unit: str | None) -> bool:
    if type(value) is Fraction and value.denominator == 1 and unit not in ("ratio", "fraction"):
        return True
    return is_clean(value, unit) if unit in RUPEES and unit else is_printable(value, unit)
