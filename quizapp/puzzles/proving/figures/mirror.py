"""Reflects every drawn point in the dashed line, and lays the result over each option."""

from collections.abc import Sequence

from quizapp.puzzles.proving.figures.ink import (
    InkMark,
    bounds,
    given_figure,
    marks,
    option_figures,
    reflected,
    side,
)
from quizapp.puzzles.stated import Stated, Unsound


def check(stated: Stated) -> list[list[int]]:
    drawn = marks(given_figure(stated))
    (mirror,) = (mark.edges[0] for mark in drawn if mark.stroke == "dashed")
    shown = [mark for mark in drawn if mark.stroke != "dashed"]
    if len({side(point, mirror) > 0 for mark in shown for point in mark.points}) > 1:
        raise Unsound("the mirror runs through the figure")
    image = [mark.mapped(lambda point: reflected(point, mirror)) for mark in shown]
    ((_, options),) = stated.questions
    return [[place for place, figure in enumerate(option_figures(options)) if _covers(image, marks(figure))]]


def _covers(image: Sequence[InkMark], option: Sequence[InkMark]) -> bool:
    shift = bounds(option)[0] - bounds(image)[0]
    moved = [mark.mapped(lambda point: point + shift) for mark in image]
    return len(moved) == len(option) and all(any(map(mark.matches, option)) for mark in moved)
