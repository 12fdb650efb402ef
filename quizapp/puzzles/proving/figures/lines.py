"""A drawing as whole straight lines, and the points at which they meet."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from quizapp.figures.figure import Figure
from quizapp.puzzles.proving.figures.ink import CLOSE, Segment, marks, near


def lies_on(point: complex, line: Segment) -> bool:
    start, end = line
    length = abs(end - start)
    offset = (point - start) / (end - start) * length
    return abs(offset.imag) < CLOSE and -CLOSE < offset.real < length + CLOSE


def is_drawn(start: complex, end: complex, lines: Iterable[Segment]) -> bool:
    return any(lies_on(start, line) and lies_on(end, line) for line in lines)


def whole_lines(figure: Figure) -> list[Segment]:
    """Pieces that carry straight on from each other are one line, however they were drawn."""
    lines: list[Segment] = []
    for line in (edge for mark in marks(figure) for edge in mark.edges):
        for other in [other for other in lines if _runs_into(line, other)]:
            lines.remove(other)
            line = max(combinations((*line, *other), 2), key=lambda ends: abs(ends[1] - ends[0]))
        lines.append(line)
    return lines


def are_parallel(one: Segment, other: Segment) -> bool:
    ratio = (one[1] - one[0]) / (other[1] - other[0])
    return abs(ratio.imag) < 0.01 * abs(ratio)


def _runs_into(one: Segment, other: Segment) -> bool:
    return are_parallel(one, other) and (
        any(lies_on(end, other) for end in one) or any(lies_on(end, one) for end in other)
    )


def meeting_points(lines: Sequence[Segment]) -> list[complex]:
    points: list[complex] = []
    for one, other in combinations(lines, 2):
        if are_parallel(one, other):
            continue
        # With `other` laid along the real axis, `one` meets it where its imaginary part is zero.
        start, end = ((point - other[0]) / (other[1] - other[0]) for point in one)
        point = one[0] + (one[1] - one[0]) * start.imag / (start.imag - end.imag)
        if lies_on(point, one) and lies_on(point, other) and not any(near(point, each) for each in points):
            points.append(point)
    return points
