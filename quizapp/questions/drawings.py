"""From a content file's figure and its values to a `Figure`. Sizes and their labels come from one number."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from quizapp.figures import averages, charts, growth, lines, pie, shares
from quizapp.figures.canvas import Arrow
from quizapp.figures.figure import Figure
from quizapp.figures.series import number_series
from quizapp.figures.spacing import label_faults
from quizapp.figures.venn import three_groups
from quizapp.maths.numerals import MINUS
from quizapp.maths.rounding import round_half_up
from quizapp.maths.series import MOST_TERMS
from quizapp.questions import figure_schema as schema
from quizapp.questions.language.expression import Expression
from quizapp.questions.language.figures import check_unit, in_list, in_words
from quizapp.questions.language.functions import BY_HAND
from quizapp.questions.language.limits import TemplateError, Values, at
from quizapp.questions.language.phrase import Looks, Phrase

MOST_CELLS = 60
MOST_PERIODS = 60
MOST_NAMES = 8
# Beyond this a float would overflow, and no label could hold the number.
_LARGEST = 10**15


class Drawing:
    """One figure of a content file. Its expressions are compiled as they are first used."""

    def __init__(self, shape: schema.FigureShape, place: str) -> None:
        named = [name for name in _DRAWINGS if getattr(shape, name) is not None]
        if len(named) != 1:
            raise TemplateError(f"{place}: name exactly one drawing: {', '.join(_DRAWINGS)}")
        with at(f"{place}.unit"):
            check_unit(shape.unit)
        self.shape, self.kind, self.place = shape, named[0], f"{place}.{named[0]}"
        self._expressions: dict[str, Expression] = {}
        self._phrases: dict[str, Phrase] = {}

    def expression(self, source: str) -> Expression:
        if source not in self._expressions:
            self._expressions[source] = Expression(source, BY_HAND, self.place)
        return self._expressions[source]

    def phrase(self, source: str) -> Phrase:
        if source not in self._phrases:
            self._phrases[source] = Phrase(source, self.place)
        return self._phrases[source]

    @property
    def names(self) -> set[str]:
        """The values that it has read."""
        parts: list[Expression | Phrase] = [*self._expressions.values(), *self._phrases.values()]
        return {name for part in parts for name in part.names}

    def draw(self, values: Values, looks: Looks, shown: set[str] | None = None) -> Figure:
        """Adds to `shown` the name of each value that it prints. One that only sizes it is not printed."""
        inputs = _Inputs(self, values, looks, set() if shown is None else shown)
        figure = _DRAWINGS[self.kind](getattr(self.shape, self.kind), inputs)
        if self.shape.description is not None:
            return replace(figure, description=inputs.text(self.shape.description))
        return figure


def require_legible(figure: Figure, place: str) -> None:
    for fault in label_faults(figure):
        raise TemplateError(f"{place}: {fault}; use fewer or shorter labels")


class _Inputs:
    """Reads a drawing's fields with one set of values."""

    def __init__(self, drawing: Drawing, values: Values, looks: Looks, shown: set[str]) -> None:
        self.drawing, self.values, self.looks, self.shown = drawing, values, looks, shown
        self._numbers: dict[str, Fraction] = {}  # those read so far, by their source

    def number(self, source: str) -> Fraction:
        number = self.drawing.expression(source).number(self.values)
        self.require(abs(number) < _LARGEST, f"“{source}” is too large to draw")
        self._numbers[source.strip()] = number
        return number

    def size(self, source: str) -> Fraction:
        size = self.number(source)
        self.require(size * _LARGEST > 1, f"“{source}” must be above zero")
        return size

    def count(self, source: str, least: int, most: int) -> int:
        count = self.number(source)
        self.require(count in range(least, most + 1), f"“{source}” must be whole, from {least} to {most}")
        return int(count)

    def text(self, source: str) -> str:
        return self.drawing.phrase(source).write(self.values, self.looks, self.shown)

    def amount(self, value: Fraction, instead: str | None = None) -> str:
        if instead is not None:
            return self.text(instead)
        # By identity, since a hidden value may happen to equal a printed one.
        self.shown.update(source for source, number in self._numbers.items() if number is value)
        return in_words(value, self.drawing.shape.unit)

    def require(self, holds: bool, cause: str) -> None:
        if not holds:
            raise TemplateError(f"{self.drawing.place}: {cause}")


def _bars(rows: list[schema.BarShape], read: _Inputs) -> Figure:
    def piece(shape: schema.BarPieceShape) -> shares.BarPiece:
        size, cells = read.size(shape.size), read.count(shape.cells, 1, MOST_CELLS)
        text = read.amount(size / cells if cells > 1 else size, shape.say)
        return shares.BarPiece(float(size), text, read.text(shape.name), shape.fill, cells)

    return shares.bars(
        [shares.Bar(list(map(piece, row.pieces)), read.text(row.name), read.text(row.total)) for row in rows]
    )


def _hundred(shape: schema.HundredShape, read: _Inputs) -> Figure:
    return shares.hundred(read.count(shape.shaded, 0, 100), list(map(read.text, shape.say)))


def _overlap(shape: schema.OverlapShape, read: _Inputs) -> Figure:
    both = read.number(shape.both)
    only = [read.number(group) - both for group in shape.groups]
    neither = read.number(shape.whole) - both - sum(only)
    read.require(min(both, neither, *only) >= 0, "the groups do not fit in the whole")
    names = list(map(read.text, shape.names))
    return shares.overlap(names, list(map(read.amount, only)), read.amount(both), read.amount(neither))


def _venn(shape: schema.VennShape, read: _Inputs) -> Figure:
    names, only, pairs = (list(map(read.text, texts)) for texts in (shape.names, shape.only, shape.pairs))
    return three_groups(names, only, pairs, read.text(shape.all), read.text(shape.none))


def _cross(shape: schema.CrossShape, read: _Inputs) -> Figure:
    first, second, mean = map(read.number, (shape.low, shape.high, shape.mean))
    read.require(min(first, second) < mean < max(first, second), "the mean must lie between low and high")
    parts = ((second - mean) / (mean - first)).as_integer_ratio()
    bare = "fraction" if read.drawing.shape.unit == "fraction" else "number"

    def side(name: str, value: Fraction, other: Fraction, part: int) -> averages.CrossSide:
        larger, smaller = max(other, mean), min(other, mean)
        subtraction = f"{in_words(larger, bare)} {MINUS} {in_words(smaller, bare)}"
        distance = in_words(larger - smaller, bare)
        return averages.CrossSide(read.text(name), read.amount(value), subtraction, distance, str(part))

    sides = [side(shape.names[0], first, second, parts[0]), side(shape.names[1], second, first, parts[1])]
    return averages.cross(sides, read.text(shape.names[2]), read.amount(mean))


def _balance(shapes: list[schema.WeightShape], read: _Inputs) -> Figure:
    placed = [(read.number(shape.at), read.size(shape.count), read.text(shape.name)) for shape in shapes]
    average = sum((at * count for at, count, _ in placed), Fraction()) / sum(count for _, count, _ in placed)

    def distance(value: Fraction) -> str:
        return f"{read.amount(abs(value - average))} {'below' if value < average else 'above'}"

    weights = [
        averages.Weight(float(value), float(count), read.amount(value), name, distance(value))
        for value, count, name in placed
    ]
    return averages.balance(weights, float(average), f"Average {read.amount(average)}")


def _arrows(shapes: Sequence[schema.ArrowShape], read: _Inputs) -> list[Arrow]:
    ends = [(read.number(shape.start), read.number(shape.end), shape.say) for shape in shapes]
    return [Arrow(float(start), float(end), read.amount(abs(end - start), say)) for start, end, say in ends]


def _timeline(shape: schema.TimelineShape, read: _Inputs) -> Figure:
    stops = [
        lines.TimelineStop(float(read.number(stop.at or str(n))), read.text(stop.name), read.text(stop.say))
        for n, stop in enumerate(shape.stops)
    ]
    arrows, places = _arrows(shape.arrows, read), {stop.at for stop in stops}
    read.require(all({a.start, a.end} <= places for a in arrows), "an arrow must go from a stop to a stop")
    return lines.timeline(stops, arrows)


def _journey(shapes: list[schema.SceneShape], read: _Inputs) -> Figure:
    def thing(shape: schema.LandmarkShape) -> lines.Landmark:
        place, length = read.number(shape.at), read.number(shape.length)
        read.require(length >= 0, f"“{shape.length}” is a length, and cannot be below zero")
        return lines.Landmark(float(place), float(length), read.text(shape.say), shape.goes)

    return lines.journey(
        [
            lines.Scene(read.text(scene.name), list(map(thing, scene.things)), _arrows(scene.distances, read))
            for scene in shapes
        ]
    )


def _growth(shape: schema.GrowthShape, read: _Inputs) -> Figure:
    series = {name: read.drawing.expression(source)(read.values) for name, source in shape.curves.items()}
    first = next(iter(series.values()))
    for values in series.values():
        listed = isinstance(values, list) and 2 <= len(values) <= MOST_PERIODS + 1
        read.require(
            listed and all(type(value) is Fraction and 0 <= value < _LARGEST for value in values),
            f"a curve is a list of 2 to {MOST_PERIODS + 1} numbers, none below zero",
        )
        read.require((len(values), values[0]) == (len(first), first[0]), "curves share a start and a length")

    def end(value: Fraction) -> str:
        return (
            read.amount(value) if 100 % value.denominator == 0 else f"≈ {read.amount(round_half_up(value))}"
        )

    curves = [growth.Curve(read.text(name), list(map(float, v)), end(v[-1])) for name, v in series.items()]
    return growth.growth(curves, read.amount(first[0]), read.text(shape.period))


def _chart_names(written: str | list[str], read: _Inputs) -> list[str]:
    names = list(map(read.text, written)) if isinstance(written, list) else _printed(written, read, "number")
    read.require(2 <= len(names) <= MOST_NAMES, f"a chart has 2 to {MOST_NAMES} names")
    return names


def _printed(source: str, read: _Inputs, unit: str) -> list[str]:
    items = read.drawing.expression(source)(read.values)
    sound = isinstance(items, list) and all(type(item) in (str, Phrase, Fraction) for item in items)
    read.require(sound, f"“{source}” must be a list of numbers or of texts")
    read.shown.add(source.strip())
    written = [
        item.write(read.values, read.looks, read.shown) if type(item) is Phrase else item for item in items
    ]
    return [item if isinstance(item, str) else in_words(item, unit) for item in written]


def _series(name: str, source: str, printed: str | None, count: int, read: _Inputs) -> charts.Series:
    values = read.drawing.expression(source)(read.values)
    texts = _printed(printed or source, read, read.drawing.shape.unit)
    sizes = isinstance(values, list) and all(type(v) is Fraction and 0 <= v < _LARGEST for v in values)
    read.require(
        sizes and len(values) == len(texts) == count and any(map(float, values)),
        f"“{source}” must be a list of {count} numbers, none below zero and not all zero",
    )
    return charts.Series(read.text(name), list(map(float, values)), texts)


def _chart(shape: schema.LineChartShape, read: _Inputs) -> Figure:
    names = _chart_names(shape.names, read)
    series = [_series(each.name, each.values, None, len(names), read) for each in shape.series]
    read.require(len(series) == 1 or all(each.name for each in series), "each series needs a name")
    title, measure, across = map(read.text, (shape.title, shape.measure, shape.across))
    chart = charts.ChartData(title, names, series, measure, across)
    if isinstance(shape, schema.BarChartShape):
        return charts.bar_chart(chart, stacked=shape.stacked)
    return charts.line_chart(chart)


def _pie(shape: schema.PieChartShape, read: _Inputs) -> Figure:
    names = _chart_names(shape.names, read)
    sectors = _series("", shape.values, shape.printed, len(names), read)
    return pie.pie_chart(read.text(shape.title), names, sectors)


def _number_series(shape: schema.NumberSeriesShape, read: _Inputs) -> Figure:
    def numbers(source: str) -> list[Fraction]:
        listed: list[Fraction] = read.drawing.expression(source)(read.values)
        fits = type(listed) is list and len(listed) <= MOST_TERMS
        fits = fits and all(type(item) is Fraction and abs(item) < _LARGEST for item in listed)
        read.require(fits, f"“{source}” must be a list of at most {MOST_TERMS} numbers")
        return listed

    terms = numbers(shape.terms)
    times = [Fraction(1)] * (len(terms) - 1) if shape.times is None else numbers(shape.times)
    read.require(0 < len(times) == len(terms) - 1, "give two terms or more, and one multiplier fewer")
    divides = read.drawing.expression(shape.divide)(read.values)
    links = []
    for (term, later), by in zip(pairwise(terms), times, strict=True):
        added = later - term * by
        scaling = f"÷{in_list(1 / by)}" if divides and 0 < by <= 1 else f"×{in_list(by)}"
        adding = f"{'+' if added >= 0 else MINUS}{in_list(abs(added))}"
        # A lone 1 is part of the multipliers' pattern. Several mean that those links only add.
        links.append(
            adding if by == 1 and times.count(by) > 1 else f"{scaling} {adding}" if added else scaling
        )
    return number_series([in_list(term) for term in terms], links)


_DRAWINGS: dict[str, Callable[[Any, _Inputs], Figure]] = {
    "bars": _bars,
    "hundred": _hundred,
    "overlap": _overlap,
    "venn": _venn,
    "cross": _cross,
    "balance": _balance,
    "timeline": _timeline,
    "journey": _journey,
    "growth": _growth,
    "series": _number_series,
    "bar_chart": _chart,
    "line_chart": _chart,
    "pie_chart": _pie,
}
