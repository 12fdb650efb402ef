"""A list that values are drawn from: one value a row, or several that go together."""

from random import Random

from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import TEXT
from quizapp.questions.language.functions import FOR_VALUES
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at, unknown
from quizapp.questions.language.phrase import Looks, Phrase
from quizapp.questions.schema import ValueShape


def names_in(key: str) -> list[str]:
    return [name.strip() for name in key.split(",")]


def overlaid(under: dict[str, ValueShape], over: dict[str, ValueShape]) -> dict[str, ValueShape]:
    """The values of both. Where both define a name, `over` wins."""
    own = {name for key in over for name in names_in(key)}
    return {key: shape for key, shape in under.items() if own.isdisjoint(names_in(key))} | over


def with_likes_copied(shapes: dict[str, ValueShape]) -> dict[str, ValueShape]:
    """A value that is `like` another has every field of it, but for `where` and those it gives itself."""
    models = {name: shape for key, shape in shapes.items() if shape.like is None for name in names_in(key)}
    copied = dict(shapes)
    for key, shape in shapes.items():
        if shape.like is not None:
            with at(f"values.{key}.like"):
                if shape.like not in models:
                    raise TemplateError(unknown("original value", shape.like, models))
            own = {field: getattr(shape, field) for field in shape.model_fields_set | {"where"}}
            copied[key] = models[shape.like].model_copy(update=own)
    return copied


class Rows:
    def __init__(
        self, names: list[str], rows: list[list[str]], where: str | None, looks: Looks, place: str
    ) -> None:
        if len(names) == 1:
            rows = [row if len(row) == 1 else [f"[{', '.join(row)}]"] for row in rows]
        if any(len(row) != len(names) for row in rows):
            raise TemplateError(f"{place}: every row needs {len(names)} entries")
        self.names = names
        self.where = None if where is None else Expression(where, FOR_VALUES, f"{place}.where")
        self.table = [
            tuple(
                Phrase(cell, place) if looks.units[name] == TEXT else Expression(cell, FOR_VALUES, place)
                for name, cell in zip(names, row, strict=True)
            )
            for row in rows
        ]

    @property
    def needs(self) -> frozenset[str]:
        return self._names_in(Expression).difference(self.names)

    @property
    def mentions(self) -> frozenset[str]:
        return self._names_in(Phrase)

    def _names_in(self, kind: type[Expression | Phrase]) -> frozenset[str]:
        cells = [self.where, *(cell for row in self.table for cell in row)]
        return frozenset(name for cell in cells if isinstance(cell, kind) for name in cell.names)

    def draw(self, values: Values, random: Random) -> None:
        if self.where is None:
            self._put(random.choice(self.table), values)
            return
        untried = list(self.table)
        while untried:
            self._put(untried.pop(random.randrange(len(untried))), values)
            if self.where(values):
                return
        raise UnusableError(f"{self.where.place}: no row fits")

    def _put(self, row: tuple[Expression | Phrase, ...], values: Values) -> None:
        for name, cell in zip(self.names, row, strict=True):
            values[name] = (cell if cell.gaps else cell.start) if isinstance(cell, Phrase) else cell(values)
