"""Charts print every value, to scale, where it can be read."""

import math
from fractions import Fraction
from random import Random

import pytest

from quizapp.errors import QuizError
from quizapp.figures.charts import ChartData, Series, bar_chart, line_chart
from quizapp.figures.figure import Polygon
from quizapp.figures.pie import pie_chart
from quizapp.figures.spacing import label_faults
from quizapp.questions.content_files import validate
from quizapp.questions.drawings import Drawing
from quizapp.questions.figure_schema import FigureShape
from quizapp.questions.language.limits import Values
from quizapp.questions.language.phrase import Looks

YEARS = ["2019", "2020", "2021", "2022", "2023"]
COURSES = ["Arts", "Commerce", "Science", "Law", "Medicine"]


def series(name, values):
    return Series(name, values, [f"{value:,}" for value in values])


def charts(seed):
    random = Random(seed)
    step = random.choice([5, 40, 100])
    one, two = (
        series(name, random.sample(range(5 * step, 21 * step, step), 5)) for name in ("Boys", "Girls")
    )
    for listed in ([one], [one, two]):
        chart = ChartData(
            "Students who joined a college in each of five years", YEARS, listed, "Students", "Year"
        )
        yield from (
            (chart, figure)
            for figure in (line_chart(chart), bar_chart(chart), bar_chart(chart, stacked=True))
        )
    yield ChartData("", COURSES, [one]), bar_chart(ChartData("", COURSES, [one]))
    yield ChartData("", COURSES, [one]), pie_chart("Students", COURSES, one)


def area(shape):
    points = shape.points
    return abs(sum(a * d - b * c for (a, b), (c, d) in zip(points, points[1:] + points[:1], strict=True))) / 2


def test_every_name_and_value_is_printed_clear_of_all_else_and_is_in_the_description():
    for seed in range(40):
        for chart, figure in charts(seed):
            assert list(label_faults(figure)) == []
            wanted = {*chart.names, *(text for each in chart.series for text in each.texts)}
            assert wanted <= {label.text for label in figure.labels}
            assert all(text in figure.description for text in wanted)


@pytest.mark.parametrize("names", [YEARS, COURSES])
def test_bars_and_sectors_are_to_scale(names):
    values = series("", [10, 35, 20, 5, 30])
    for figure in (bar_chart(ChartData("", names, [values])), pie_chart("", names, values)):
        areas = [area(shape) for shape in figure.shapes if isinstance(shape, Polygon)]
        assert [100 * each / sum(areas) for each in areas] == pytest.approx(values.values, abs=0.2)


def test_each_value_of_two_lines_is_nearer_to_its_own_point():
    first, second = series("A", [10, 90, 20, 80, 50]), series("B", [70, 30, 60, 15, 55])
    figure = line_chart(ChartData("", YEARS, [first, second]))
    paths = [shape.points for shape in figure.shapes if len(getattr(shape, "points", ())) == 5]
    spots = {label.text: label.at for label in figure.labels}
    for each, own, other in ((first, *paths), (second, *reversed(paths))):
        for text, near, far in zip(each.texts, own, other, strict=True):
            assert math.dist(spots[text], near) < math.dist(spots[text], far)


def drawn(chart, shown=None):
    values = Values()
    values.update(shares=[Fraction(40), Fraction(60)], told=[Fraction(40), "?"])
    return Drawing(validate(FigureShape, {"unit": "percent", **chart}), "figure").draw(values, Looks(), shown)


def test_a_blank_sector_is_neither_printed_nor_shown():
    shown = set()
    figure = drawn({"pie_chart": {"names": ["Tea", "Milk"], "values": "shares", "printed": "told"}}, shown)
    assert (figure.description, shown) == ("Pie chart. Tea: 40%. Milk: ?", {"told"})


@pytest.mark.parametrize(
    ("chart", "cause"),
    [
        ({"pie_chart": {"names": ["A", "B", "C"], "values": "shares"}}, "a list of 3 numbers"),
        ({"pie_chart": {"names": ["A", "B"], "values": [0, 0]}}, "not all zero"),
        ({"line_chart": {"names": ["A"], "series": ["shares"]}}, "2 to 8 names"),
        ({"bar_chart": {"names": ["A", "B"], "series": ["shares", "shares"]}}, "needs a name"),
        ({"bar_chart": {"names": ["A", "B"], "series": ["5"]}}, "must be a list"),
    ],
)
def test_a_chart_that_cannot_be_drawn_names_the_cause(chart, cause):
    with pytest.raises(QuizError, match=cause):
        drawn(chart)
