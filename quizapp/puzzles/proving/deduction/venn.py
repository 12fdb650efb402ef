"""Counts in a Venn diagram, from where each number lies among the circles as they are drawn."""

import math
from collections.abc import Callable

from quizapp.figures.figure import Circle, Figure
from quizapp.puzzles.stated import Picture, Stated

# What one person adds to the answer, by whether they are in the question's first, second and third group.
_WORTH: dict[str, Callable[[bool, bool, bool], int]] = {
    "two-not-third": lambda a, b, c: a and b and not c,
    "only-one": lambda a, b, c: a and not b and not c,
    "whole-group": lambda a, b, c: a,
    "both": lambda a, b, c: a and b,
    "one-not-other": lambda a, b, c: a and not b,
    "exactly-two": lambda a, b, c: a + b + c == 2,
    "at-least-two": lambda a, b, c: a + b + c >= 2,
    "not-one": lambda a, b, c: not a,
    "either-not-third": lambda a, b, c: (a or b) and not c,
    "one-and-another": lambda a, b, c: a and (b or c),
    "more-than-both": lambda a, b, c: (a and not b) - (b and c),
    "exactly-one-over-two": lambda a, b, c: (a + b + c == 1) - (a + b + c >= 2),
}


def check(stated: Stated) -> list[list[int]]:
    [figure] = [piece.figure for piece in stated.given if isinstance(piece, Picture)]
    [((asked,), options)] = stated.questions
    circles = [_circle_named(figure, asked[gap].key) for gap in "abc"]
    total = sum(
        int(label.text)
        * _WORTH[asked.key](*(math.dist(label.at, each.centre) < each.radius for each in circles))
        for label in figure.labels
        if label.text.isdigit()
    )
    return [[place for place, option in enumerate(options) if option == total]]


def _circle_named(figure: Figure, name: str) -> Circle:
    [at] = [label.at for label in figure.labels if label.text == f"@{name}"]
    circles = [shape for shape in figure.shapes if isinstance(shape, Circle)]
    return min(circles, key=lambda circle: math.dist(at, circle.centre))
