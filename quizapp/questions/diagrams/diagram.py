"""One geometry figure of a content file. It is drawn from all the values, and labels only those known."""

from collections.abc import Callable
from dataclasses import replace

from quizapp.figures.figure import Figure
from quizapp.figures.geometry.clock import clock, hands
from quizapp.questions.diagrams.plane import Plane
from quizapp.questions.diagrams.reading import FieldCompiler, FieldReader, Unknowns
from quizapp.questions.diagrams.schema import ClockShape
from quizapp.questions.diagrams.solids import Solids
from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.language.figures import check_unit
from quizapp.questions.language.limits import TemplateError, Values, at
from quizapp.questions.language.phrase import Looks

DIAGRAMS = ("plane", "solids", "clock")


def is_diagram(shape: FigureShape) -> bool:
    return not shape.model_fields_set.isdisjoint(DIAGRAMS)


class Diagram:
    """`names` are the values that it reads."""

    def __init__(self, shape: FigureShape, place: str) -> None:
        named = shape.model_fields_set & FigureShape.model_fields.keys() - {"unit", "description"}
        if len(named) != 1 or not is_diagram(shape):
            raise TemplateError(f"{place}: name exactly one drawing: {', '.join(DIAGRAMS)}")
        with at(f"{place}.unit"):
            check_unit(shape.unit)
        compiler = FieldCompiler()
        self.place, self.unit = place, shape.unit
        self.plane = None if shape.plane is None else Plane(shape.plane, f"{place}.plane", compiler)
        self._draw: Callable[[FieldReader], Figure]
        if self.plane is not None:
            self._draw = self.plane.draw
        elif shape.solids is not None:
            self._draw = Solids(shape.solids, f"{place}.solids", compiler).draw
        elif shape.clock is not None:
            self._draw = _Clock(shape.clock, f"{place}.clock", compiler).draw
        described = shape.description
        self._description = None if described is None else compiler.phrase(described, f"{place}.description")
        self.names = frozenset(compiler.names)

    def draw(self, values: Values, looks: Looks, unknowns: Unknowns) -> Figure:
        read = FieldReader(values.copy(), looks, self.unit, unknowns)
        figure = self._draw(read)
        if self._description is None:
            return figure
        description = read.text(self._description)
        if not description and unknowns.in_question:
            raise TemplateError(
                f"{self._description.place}: it holds a value that the question does not give"
            )
        return replace(figure, description=description or figure.description)


class _Clock:
    def __init__(self, shape: ClockShape, place: str, compiler: FieldCompiler) -> None:
        self.hour = compiler.expression(shape.hour, f"{place}.hour")
        self.minute = compiler.expression(shape.minute, f"{place}.minute")
        self.angle = None if shape.angle is None else compiler.measure(shape.angle, f"{place}.angle")
        self.caption = compiler.phrase(shape.caption, f"{place}.caption")

    def draw(self, read: FieldReader) -> Figure:
        minutes = 60 * read.real(self.hour) + read.real(self.minute)
        angle, text, reflex = self.angle, "", False
        if angle is not None and read.applies(angle.when):
            hour, minute = hands(minutes)
            smaller, reflex = 180 - abs(180 - abs(hour - minute)), angle.shape.reflex
            read.confirm(angle, 360 - smaller if reflex else smaller)
            text = read.label(angle, "degrees")
        return clock(minutes, text, read.text(self.caption), reflex=reflex)
