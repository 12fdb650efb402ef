"""Bar and line charts. Every value is printed, so neither needs a scale to read from."""

from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Canvas, listed, scale
from quizapp.figures.figure import Figure, Fill, Point
from quizapp.figures.spacing import GAP, LINE, text_width

FILLS: tuple[Fill, ...] = ("light", "dark", "none")

_TALLEST, _TALLEST_STACK = 130, 260
_WIDEST_BAR = 36
_LINES_HEIGHT = 110
_KEY = 22  # the width of a legend's sample
_CLEAR = 13  # from a line to the middle of the label above or below it


@dataclass(frozen=True, slots=True)
class Series:
    name: str
    values: Sequence[float]
    texts: Sequence[str]  # one for each value


@dataclass(frozen=True, slots=True)
class ChartData:
    """What a bar or line chart shows."""

    title: str
    names: Sequence[str]
    series: Sequence[Series]
    measure: str = ""  # what the values count
    across: str = ""  # what the names are

    def sentences(self, kind: str) -> list[str]:
        def cells(place: int) -> list[str]:
            return [f"{each.name} {each.texts[place]}".strip() for each in self.series]

        rows = [listed(name, cells(place)) for place, name in enumerate(self.names)]
        return [listed(kind, [self.title]), self.measure and listed("Values", [self.measure]), *rows]


def draw_title(canvas: Canvas, title: str) -> float:
    """Returns where it ends."""
    lines: list[str] = []
    for word in title.split():
        if lines and text_width(f"{lines[-1]} {word}", bold=True) <= RIGHT - LEFT:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    for number, line in enumerate(lines):
        canvas.label(((LEFT + RIGHT) / 2, 9 + number * LINE), line, bold=True)
    return len(lines) * LINE + 4


def _legend(
    canvas: Canvas, top: float, series: Sequence[Series], *, first_bold: bool = False
) -> tuple[list[Point], float]:
    """Writes the names. Returns where each sample begins, and where the legend ends."""
    named = [each.name for each in series if each.name]
    widths = [_KEY + 5 + text_width(name, first_bold) for name in named]
    whole = sum(widths) + 2 * GAP * (len(named) - 1)
    in_a_row = whole <= RIGHT - LEFT
    x, y = (LEFT + RIGHT - (whole if in_a_row else max(widths))) / 2, top + 9
    samples: list[Point] = []
    for name, width in zip(named, widths, strict=True):
        canvas.label((x + _KEY + 5, y), name, "start", bold=first_bold and not samples)
        samples.append((x, y))
        x, y = (x + width + 2 * GAP, y) if in_a_row else (x, y + LINE)
    return samples, samples[-1][1] + 13 if samples else top


def _columns(chart: ChartData) -> list[float]:
    slot = (RIGHT - LEFT - 4) / len(chart.names)
    return [LEFT + 4 + slot * (place + 0.5) for place in range(len(chart.names))]


def _upright_axes(canvas: Canvas, chart: ChartData, top: float, base: float) -> float:
    """The measure goes in the line below `top`. Returns where the chart ends."""
    canvas.label((LEFT + 6, top + 9), chart.measure, "start")
    canvas.line((LEFT, top + 2), (LEFT, base), (RIGHT, base))
    for x, name in zip(_columns(chart), chart.names, strict=True):
        canvas.label((x, base + 13), name)
    canvas.label(((LEFT + RIGHT) / 2, base + 13 + LINE), chart.across)
    return base + 21 + LINE * bool(chart.across)


def bar_chart(chart: ChartData, *, stacked: bool = False) -> Figure:
    """Bars stand upright where their names and values have room, and otherwise lie on their sides."""
    canvas = Canvas()
    samples, top = _legend(canvas, draw_title(canvas, chart.title), chart.series)
    for (x, y), fill in zip(samples, FILLS, strict=False):
        canvas.box((x, y - 6), (x + _KEY, y + 6), fill)
    slot = (RIGHT - LEFT - 4) / len(chart.names)
    needed = max(text_width(text) for each in chart.series for text in each.texts) + 4
    side_by_side = 1 if stacked else len(chart.series)
    width = max(needed, min(_WIDEST_BAR, (slot - 12) / side_by_side))
    if width * side_by_side <= slot - 8 and max(map(text_width, chart.names)) <= slot - 3:
        bottom = _standing(canvas, chart, top, width, stacked)
    else:
        bottom = _lying(canvas, chart, top, stacked)
    return canvas.finish(bottom, chart.sentences("Stacked bar chart" if stacked else "Bar chart"))


def _longest(chart: ChartData, stacked: bool) -> float:
    groups = zip(*(each.values for each in chart.series), strict=True)
    return max(sum(group) if stacked else max(group) for group in groups) or 1


def _standing(canvas: Canvas, chart: ChartData, top: float, width: float, stacked: bool) -> float:
    longest, height = _longest(chart, stacked), float(_TALLEST)
    if stacked:  # Each piece holds its own label.
        least = min(min(each.values) for each in chart.series) or longest
        height = min(max(height, (LINE + 1) * longest / least), _TALLEST_STACK)
    base = top + LINE * bool(chart.measure) + (6 if stacked else LINE + 3) + height
    for place, middle in enumerate(_columns(chart)):
        left, foot = middle - width * (1 if stacked else len(chart.series)) / 2, base
        for each, fill in zip(chart.series, FILLS, strict=False):
            head = foot - height * each.values[place] / longest
            canvas.box((left, head), (left + width, foot), fill)
            canvas.label((left + width / 2, (head + foot) / 2 if stacked else head - 10), each.texts[place])
            left, foot = (left, head) if stacked else (left + width, foot)
    return _upright_axes(canvas, chart, top, base)


def _lying(canvas: Canvas, chart: ChartData, top: float, stacked: bool) -> float:
    axis = LEFT + max(map(text_width, (*chart.names, chart.across))) + GAP
    beside = 0 if stacked else max(text_width(text) for each in chart.series for text in each.texts) + GAP
    unit = (RIGHT - axis - beside) / _longest(chart, stacked)
    thickness = LINE + 5 if stacked or len(chart.series) == 1 else LINE
    group = thickness * (1 if stacked else len(chart.series))
    canvas.label((axis - GAP, top + 8), chart.across, "end")
    first = y = top + (LINE if chart.across else 6)
    for place, name in enumerate(chart.names):
        canvas.label((axis - GAP, y + group / 2), name, "end")
        left, upper = axis, y
        for each, fill in zip(chart.series, FILLS, strict=False):
            right, middle = left + unit * each.values[place], upper + thickness / 2
            canvas.box((left, upper), (right, upper + thickness), fill)
            if stacked:
                canvas.label(((left + right) / 2, middle), each.texts[place])
            else:
                canvas.label((right + 4, middle), each.texts[place], "start")
            left, upper = (right, upper) if stacked else (left, upper + thickness)
        y += group + 9
    canvas.line((axis, first - 5), (axis, y - 3), (RIGHT, y - 3))
    canvas.label_row(y + 9, [((axis + RIGHT) / 2, chart.measure)])
    return y + LINE * bool(chart.measure)


def line_chart(chart: ChartData) -> Figure:
    """The first line is thick, with bold values, and a second is dashed. The higher value goes above both."""
    canvas, xs = Canvas(), _columns(chart)
    samples, top = _legend(canvas, draw_title(canvas, chart.title), chart.series, first_bold=True)
    for number, (x, y) in enumerate(samples):
        _trace(canvas, [(x, y), (x + _KEY, y)], [(x + _KEY / 2, y)], second=bool(number))
    highest = top + LINE * bool(chart.measure) + _CLEAR + 10
    y_of = scale((value for each in chart.series for value in each.values), highest + _LINES_HEIGHT, highest)
    paths = [[(x, y_of(value)) for x, value in zip(xs, each.values, strict=True)] for each in chart.series]
    for number, path in enumerate(paths):
        _trace(canvas, path, path, second=bool(number))
    for place in range(len(xs)):
        ranked = sorted(range(len(paths)), key=lambda number: paths[number][place][1])
        for number, sides in zip(ranked, [(-1,), (1,)] if paths[1:] else [(-1, 1)], strict=True):
            text = chart.series[number].texts[place]
            canvas.label(
                _beside(paths, place, text_width(text, not number) / 2 + 2, sides), text, bold=not number
            )
    base = highest + _LINES_HEIGHT + _CLEAR + 13
    for x in xs:
        canvas.line((x, base - 3), (x, base + 3))
    return canvas.finish(_upright_axes(canvas, chart, top, base), chart.sentences("Line graph"))


def _trace(canvas: Canvas, path: Sequence[Point], points: Sequence[Point], *, second: bool) -> None:
    canvas.line(*path, stroke="dashed" if second else "thick")
    for x, y in points:
        if second:
            canvas.box((x - 3, y - 3), (x + 3, y + 3), "solid")
        else:
            canvas.circle((x, y), 3.5)


def _beside(paths: Sequence[Sequence[Point]], place: int, half: float, sides: Sequence[int]) -> Point:
    """The nearest spot to the points at this place that is clear of every line. Side -1 is above."""
    x, spacing = paths[0][place][0], paths[0][1][0] - paths[0][0][0]
    leeway = max(0, min(half - 2, spacing / 2 - half))
    spots = []
    for side in sides:
        outer = max(side * path[place][1] for path in paths)
        for shift in (0, -leeway, leeway):
            edges = [
                side * _level(path, place, (shift + end) / spacing) for path in paths for end in (-half, half)
            ]
            reach = max(outer + 3, *edges) + _CLEAR - 3
            spots.append((reach - outer + abs(shift) / 3, (x + shift, side * reach)))
    return min(spots, key=lambda spot: spot[0])[1]


def _level(path: Sequence[Point], place: int, along: float) -> float:
    """The height of a line, this share of the way to the next point or, if below zero, the one before."""
    other = min(max(place + (1 if along > 0 else -1), 0), len(path) - 1)
    return path[place][1] + abs(along) * (path[other][1] - path[place][1])
