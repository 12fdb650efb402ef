"""Slides the small figure over each option, at every size and without turning it."""

from collections.abc import Sequence
from itertools import permutations

from quizapp.puzzles.proving.figures.ink import Segment, given_figure, option_figures
from quizapp.puzzles.proving.figures.lines import are_parallel, is_drawn, lies_on, meeting_points, whole_lines
from quizapp.puzzles.stated import Stated, Unsound


def check(stated: Stated) -> list[list[int]]:
    target = whole_lines(given_figure(stated))
    # Both ends of this stroke are corners, so wherever the figure is, they lie where two lines meet.
    anchors = [line for line in target if all(sum(lies_on(end, each) for each in target) > 1 for end in line)]
    if not anchors:
        raise Unsound("the figure has no stroke between two corners")
    ((_, options),) = stated.questions
    drawings = [whole_lines(figure) for figure in option_figures(options)]
    return [[place for place, lines in enumerate(drawings) if _holds(lines, target, anchors[0])]]


def _holds(lines: Sequence[Segment], target: Sequence[Segment], anchor: Segment) -> bool:
    points = meeting_points(lines)
    for line in (line for line in lines if are_parallel(line, anchor)):
        for start, end in permutations([point for point in points if lies_on(point, line)], 2):
            scale = ((end - start) / (anchor[1] - anchor[0])).real
            laid = ((start + scale * (a - anchor[0]), start + scale * (b - anchor[0])) for a, b in target)
            if scale > 0 and all(is_drawn(a, b, lines) for a, b in laid):
                return True
    return False
