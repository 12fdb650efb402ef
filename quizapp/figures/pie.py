"""A pie chart. Each sector has its name and value beside it, so it needs no legend."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

from quizapp.figures.canvas import Canvas, listed
from quizapp.figures.charts import FILLS, Series, draw_title
from quizapp.figures.figure import WIDTH, Figure, Point
from quizapp.figures.spacing import GAP, LINE, spread, text_width

_LARGEST, _SMALLEST = 76, 40
_LEADER = 12
_ARC_STEP = math.radians(9)


def pie_chart(title: str, names: Sequence[str], sectors: Series) -> Figure:
    """The sectors go clockwise from the top."""
    canvas = Canvas()
    top = draw_title(canvas, title)
    turns = [math.tau * done / sum(sectors.values) for done in accumulate(sectors.values, initial=0)]
    middles = [(start + end) / 2 for start, end in pairwise(turns)]
    widths = [max(text_width(n), text_width(t, bold=True)) for n, t in zip(names, sectors.texts, strict=True)]
    sides = {
        side: [n for n, turn in enumerate(middles) if (turn < math.pi) == (side > 0)] for side in (-1, 1)
    }
    left, right = (max((widths[n] for n in sides[side]), default=0) for side in (-1, 1))
    radius = max(_SMALLEST, min(_LARGEST, (WIDTH - left - right) / 2 - _LEADER - 4))
    height = max(2 * radius + 20, max(map(len, sides.values())) * (2 * LINE + GAP))
    margin = radius + _LEADER + 3
    x, y = min(max(WIDTH / 2, left + margin), WIDTH - right - margin), top + height / 2

    def at(turn: float, distance: float) -> Point:
        return x + distance * math.sin(turn), y - distance * math.cos(turn)

    for number, (start, end) in enumerate(pairwise(turns)):
        steps = math.ceil((end - start) / _ARC_STEP) or 1
        arc = [at(start + (end - start) * step / steps, radius) for step in range(steps + 1)]
        # The last sector touches the first, and must not share its shade.
        shade = 1 if number == len(names) - 1 and number % len(FILLS) == 0 else number % len(FILLS)
        canvas.polygon((x, y), *arc, fill=FILLS[shade])
    for side, members in sides.items():
        wanted = [at(middles[n], radius + 6)[1] for n in members]
        levels = spread(wanted, [2 * LINE] * len(members), top, top + height)
        edge = x + side * (radius + _LEADER)
        for n, level in zip(members, levels, strict=True):
            turn = middles[n]
            canvas.line(at(turn, radius - 7), at(turn, radius + 6), (edge - side, level), stroke="thin")
            for drop, text in ((-LINE / 2, names[n]), (LINE / 2, sectors.texts[n])):
                canvas.label(
                    (edge + 2 * side, level + drop), text, "start" if side > 0 else "end", bold=drop > 0
                )
    said = [listed(name, [text]) for name, text in zip(names, sectors.texts, strict=True)]
    return canvas.finish(top + height, [listed("Pie chart", [title]), *said])
