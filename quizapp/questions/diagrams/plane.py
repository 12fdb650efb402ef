"""A plane figure: its points are constructed, and every mark on it is measured against them."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from quizapp.errors import QuizError
from quizapp.figures.figure import Figure, Fill, Stroke
from quizapp.figures.geometry.layout import lay_out
from quizapp.figures.geometry.sketch import (
    AngleMark,
    Disc,
    LengthMark,
    SideMark,
    Sketch,
    Tag,
    Trace,
    cross,
    dot,
    is_between,
    unit,
)
from quizapp.figures.geometry.wording import describe
from quizapp.maths import constructions
from quizapp.maths.constructions import agree
from quizapp.questions.diagrams.reading import FieldCompiler, FieldReader, Measure
from quizapp.questions.diagrams.schema import PlaneShape
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.geometry import as_point
from quizapp.questions.language.limits import TemplateError, UnusableError, Values, at, placed

_POINT = re.compile(r"[A-Z]\d?")
_POINTS = re.compile(r"(?:[A-Z]\d? ?)+")
_SPAN_APART = 24  # clear of the letters at its ends
# In the order of drawing, so that lines lie over shading.
_LOOKS: dict[str, tuple[Stroke, Fill]] = {
    "shaded": ("none", "light"),
    "dark": ("none", "dark"),
    "dashed": ("dashed", "none"),
    "added": ("dashed", "none"),
    "lines": ("plain", "none"),
    "thick": ("thick", "none"),
}

Letters = tuple[str, ...]
Points = dict[str, complex]


@dataclass(frozen=True, slots=True)
class _Drawn:
    """An entry of `lines` or its like: letters to join, or an expression."""

    field: str
    letters: Letters
    expression: Expression | None = None


class Plane:
    def __init__(self, shape: PlaneShape, place: str, compiler: FieldCompiler) -> None:
        self.shape, self.place = shape, place
        self.points: dict[str, Expression] = {}
        for name, source in shape.points.items():
            if not _POINT.fullmatch(name):
                raise TemplateError(f"{place}.points: a name is a capital letter, perhaps with a digit")
            point = compiler.expression(source, f"{place}.points.{name}")
            for later in sorted(point.names & shape.points.keys() - self.points.keys()):
                raise TemplateError(f"{point.place}: {later} must come before it")
            self.points[name] = point
        self.drawn = [
            self._drawn(field, text, compiler) for field in _LOOKS for text in getattr(shape, field)
        ]
        self.arrows = [self._letters(text, "arrows", 2) for text in shape.arrows]
        self.dots = self._letters(shape.dots, "dots") if shape.dots else ()
        self.ground = self._letters(shape.ground, "ground", 2) if shape.ground else ()
        self.right = [self._letters(text, "right", 3) for text in shape.right]
        self.equal = [[self._letters(text, "equal", 2, 3) for text in group] for group in shape.equal]
        self.parallel = [[self._letters(text, "parallel", 2) for text in group] for group in shape.parallel]
        self.lengths, self.angles = (
            self._measures("lengths", 2, compiler),
            self._measures("angles", 3, compiler),
        )
        self.names = {
            self._letters(name, "names", 1)[0]: compiler.phrase(text, f"{place}.names.{name}")
            for name, text in shape.names.items()
        }
        self.notes = [
            (compiler.expression(note.at, f"{place}.notes"), compiler.phrase(note.say, f"{place}.notes"))
            for note in shape.notes
        ]
        self.captions = [compiler.phrase(text, f"{place}.caption") for text in shape.caption]
        compiler.names -= self.points.keys()
        added = [drawn for drawn in self.drawn if drawn.field == "added"]
        given = {name for drawn in self.drawn if drawn.field != "added" for name in drawn.letters}
        given.update(self.dots, self.ground, *self.arrows)
        self._added_points = {name for drawn in added for name in drawn.letters} - given
        self._added_lines = {frozenset(ends) for drawn in added for ends in pairwise(drawn.letters)}

    def _letters(self, text: str, field: str, *counts: int) -> Letters:
        letters = tuple(_POINT.findall(text))
        if not _POINTS.fullmatch(text) or (counts and len(letters) not in counts):
            wanted = " or ".join(map(str, counts)) or "some"
            raise TemplateError(f"{self.place}.{field}: “{text}” must be the names of {wanted} points")
        for name in letters:
            if name not in self.points:
                raise TemplateError(f"{self.place}.{field}: there is no point {name}")
        return letters

    def _drawn(self, field: str, text: str, compiler: FieldCompiler) -> _Drawn:
        if _POINTS.fullmatch(text):
            return _Drawn(field, self._letters(text, field))
        expression = compiler.expression(text, f"{self.place}.{field}")
        return _Drawn(field, tuple(sorted(expression.names & self.points.keys())), expression)

    def _measures(self, field: str, count: int, compiler: FieldCompiler) -> list[tuple[Letters, Measure]]:
        return [
            (self._letters(text, field, count), compiler.measure(shape, f"{self.place}.{field}.{text}"))
            for text, shape in getattr(self.shape, field).items()
        ]

    def construct(self, values: Values) -> Points:
        """The points go into `values` too."""
        points = {}
        for name, expression in self.points.items():
            point = expression(values)
            try:
                values[name] = points[name] = as_point(point)
            except TemplateError as error:
                raise placed(expression.place, error) from error
        return points

    def draw(self, read: FieldReader) -> Figure:
        points, sketch = self.construct(read.values), Sketch(axes=self.shape.axes)
        bare = read.unknowns.in_question
        for drawn in self.drawn:
            if not (bare and drawn.field == "added"):
                sketch.outlines += self._outlines(drawn, points, read)
        sketch.arrows = [(points[start], points[end]) for start, end in self.arrows]
        sketch.dots = [points[name] for name in self.dots]
        sketch.ground = (points[self.ground[0]], points[self.ground[1]]) if self.ground else None
        shown = {name: point for name, point in points.items() if not (bare and name in self._added_points)}
        lettered = {name: point for name, point in shown.items() if self.shape.letters and len(name) == 1}
        for name, point in shown.items():
            own = read.text(self.names[name]) if name in self.names else ""
            if own or name in lettered:
                sketch.names.append(Tag(point, own or name))
        try:
            self._mark_lengths(sketch, points, lettered, read)
            self._mark_angles(sketch, points, lettered, read)
            self._mark_groups(sketch, points, read)
        except TemplateError:
            raise
        except QuizError as error:
            raise UnusableError(f"{self.place}: {error}") from error
        for where, phrase in self.notes:
            if text := read.text(phrase):
                with at(where.place):
                    sketch.notes.append(Tag(as_point(where(read.values)), text))
        sketch.captions = list(filter(None, map(read.text, self.captions)))
        return lay_out(sketch, describe(sketch, lettered))

    def _outlines(self, drawn: _Drawn, points: Points, read: FieldReader) -> list[Trace | Disc]:
        stroke, fill = _LOOKS[drawn.field]
        if drawn.expression is None:
            return [Trace(tuple(points[name] for name in drawn.letters), stroke, fill)]
        made: Any = drawn.expression(read.values)
        outlines: list[Trace | Disc] = []
        for each in made if type(made) is list else [made]:
            if type(each) is Disc:
                outlines.append(Disc(each.centre, each.radius, stroke, fill))
            elif type(each) is Trace and not (each.stroke == "none" and fill == "none"):
                outlines.append(replace(each, stroke=stroke, fill=fill))
            else:
                raise TemplateError(
                    f"{self.place}.{drawn.field}: “{drawn.expression.source}” is not an outline to use here"
                )
        return outlines

    def _is_seen(self, letters: Letters, read: FieldReader) -> bool:
        """The question's figure has no mark on a line that the solution adds."""
        return not read.unknowns.in_question or (
            self._added_points.isdisjoint(letters)
            and self._added_lines.isdisjoint(map(frozenset, pairwise(letters)))
        )

    def _mark_lengths(self, sketch: Sketch, points: Points, lettered: Points, read: FieldReader) -> None:
        stops = [name.at for name in sketch.names]
        for letters, measure in self.lengths:
            if read.applies(measure.when):
                start, end = points[letters[0]], points[letters[1]]
                read.confirm(measure, abs(end - start))
                if self._is_seen(letters, read) and (text := read.label(measure)):
                    if measure.shape.key:
                        sketch.key.append(f"{''.join(letters)} = {text}")
                        continue
                    span = measure.shape.span
                    if span is None:
                        span = any(is_between(stop, start, end) for stop in stops)
                    apart = span * (_SPAN_APART if sketch.names else _SPAN_APART / 2)
                    sketch.lengths.append(LengthMark(start, end, text, _subject(letters, lettered), apart))

    def _mark_angles(self, sketch: Sketch, points: Points, lettered: Points, read: FieldReader) -> None:
        for letters in self.right:
            start, vertex, end = (points[name] for name in letters)
            if not agree(size := constructions.angle(start, vertex, end), 90):
                raise TemplateError(f"{self.place}.right: {''.join(letters)} is {size:.6g}°")
            if self._is_seen(letters, read):
                sketch.angles.append(AngleMark(start, vertex, end, "", _subject(letters, lettered), arcs=0))
        for letters, measure in self.angles:
            if read.applies(measure.when):
                start, vertex, end = (points[name] for name in letters)
                size, reflex = constructions.angle(start, vertex, end), measure.shape.reflex
                read.confirm(measure, 360 - size if reflex else size)
                if self._is_seen(letters, read) and (text := read.label(measure, "degrees")):
                    if measure.shape.key:
                        sketch.key.append(f"∠{''.join(letters)} = {text}")
                        continue
                    subject = _subject(letters, lettered)
                    sketch.angles.append(AngleMark(start, vertex, end, text, subject, reflex=reflex))

    def _mark_groups(self, sketch: Sketch, points: Points, read: FieldReader) -> None:
        counts = {2: 0, 3: 1}  # equal angles start at two arcs, since one marks any angle
        for group in self.equal:
            ends = [[points[name] for name in letters] for letters in group]
            sizes = [
                abs(each[1] - each[0]) if len(each) == 2 else constructions.angle(*each) for each in ends
            ]
            if len(set(map(len, group))) > 1 or not all(agree(size, sizes[0]) for size in sizes):
                raise TemplateError(f"{self.place}.equal: {_listed(group)} are not equal")
            if all(self._is_seen(letters, read) for letters in group):
                count = counts[len(group[0])] = counts[len(group[0])] + 1
                for each in ends:
                    if len(each) == 2:
                        sketch.sides.append(SideMark(each[0], each[1], count))
                    else:
                        _mark_equal_angle(sketch, each, count)
        for count, group in enumerate(self.parallel, 1):
            sides = [(points[start], points[end]) for start, end in group]
            way = unit(sides[0][1] - sides[0][0])
            if not all(agree(cross(way, unit(end - start)), 0) for start, end in sides):
                raise TemplateError(f"{self.place}.parallel: {_listed(group)} are not parallel")
            if all(self._is_seen(letters, read) for letters in group):
                for start, end in sides:
                    same_way = (start, end) if dot(way, end - start) > 0 else (end, start)
                    sketch.sides.append(SideMark(*same_way, count, parallel=True))


def _mark_equal_angle(sketch: Sketch, ends: list[complex], arcs: int) -> None:
    """An angle that has a label already keeps it, and gains the arcs."""
    start, vertex, end = ends
    for place, mark in enumerate(sketch.angles):
        if mark.vertex == vertex and {mark.start, mark.end} == {start, end}:
            sketch.angles[place] = AngleMark(start, vertex, end, mark.text, mark.subject, arcs)
            return
    sketch.angles.append(AngleMark(start, vertex, end, arcs=arcs))


def _subject(letters: Letters, lettered: Points) -> str:
    if not all(name in lettered for name in letters):
        return ""
    return "∠" * (len(letters) == 3) + "".join(letters)


def _listed(group: list[Letters]) -> str:
    return " and ".join(map("".join, group))
