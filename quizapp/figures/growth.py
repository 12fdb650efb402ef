"""A graph of one or two sums over time, such as simple against compound growth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Canvas, scale
from quizapp.figures.figure import Figure
from quizapp.figures.spacing import LINE, spread, text_width

_TOP, _BASE = 16, 150
_MOST_TICKS = 5


@dataclass(frozen=True, slots=True)
class Curve:
    name: str
    values: Sequence[float]  # at the start, and after each period
    end: str


def growth(curves: Sequence[Curve], start: str, period: str) -> Figure:
    """The curves share a start, and the axis begins at zero. Of two, the first is dashed."""
    canvas, periods = Canvas(), len(curves[0].values) - 1
    left = LEFT + text_width(start) + 7
    right = RIGHT - 9 - max(max(text_width(c.name), text_width(c.end, bold=True)) for c in curves)
    x_of = scale((0, periods), left, right)
    y_of = scale((0, *(value for curve in curves for value in curve.values)), _BASE, _TOP)
    paths = [[(x_of(step), y_of(value)) for step, value in enumerate(curve.values)] for curve in curves]
    if len(paths) == 2:
        canvas.polygon(*paths[0], *reversed(paths[1]), fill="dark", stroke="none")
    canvas.line((left, _TOP - 8), (left, _BASE), (right, _BASE))
    canvas.label((left - 6, paths[0][0][1]), start, "end")
    heights = spread([path[-1][1] for path in paths], [2 * LINE] * len(paths), 0, _BASE)
    for curve, path, y in zip(curves, paths, heights, strict=True):
        canvas.line(*path, stroke="thick" if curve is curves[-1] else "dashed")
        canvas.circle(path[-1], 3)
        canvas.label((right + 8, y - LINE / 2), curve.name, "start")
        canvas.label((right + 8, y + LINE / 2), curve.end, "start", bold=True)
    for step in range(0, periods + 1, math.ceil(periods / _MOST_TICKS)):
        canvas.line((x_of(step), _BASE), (x_of(step), _BASE + 4))
        canvas.label((x_of(step), _BASE + 14), str(step))
    canvas.label(((left + right) / 2, _BASE + 14 + LINE), period)
    ends = (f"{curve.name} ends at {curve.end}" for curve in curves)
    return canvas.finish(_BASE + 38, [f"A graph that starts at {start}", f"{period}: 0 to {periods}", *ends])
