"""Many figures as one, in rows, each under a heading."""

from collections.abc import Sequence
from dataclasses import replace

from quizapp.figures.figure import WIDTH, Circle, Figure, Label, Outline, Point, Polygon

_COLUMNS, _GUTTER, _HEADING = 4, 8, 24


def contact_sheet(headed: Sequence[tuple[str, Figure]]) -> Figure:
    shapes: list[Outline] = []
    labels: list[Label] = []
    top, cell = 0.0, WIDTH + 2 * _GUTTER
    for first in range(0, len(headed), _COLUMNS):
        row = headed[first : first + _COLUMNS]
        bottom = top + _HEADING + max(figure.height for _, figure in row) + _GUTTER
        for column, (heading, figure) in enumerate(row):
            left, right = column * cell, (column + 1) * cell
            shapes.append(
                Polygon(((left, top), (right, top), (right, bottom), (left, bottom)), stroke="thin")
            )
            labels.append(Label((left + 4, top + 11), heading, "start", bold=True))
            corner = left + _GUTTER, top + _HEADING
            shapes += [_shifted(shape, corner) for shape in figure.shapes]
            labels += [replace(label, at=_moved(label.at, corner)) for label in figure.labels]
        top = bottom
    description = " ".join(figure.description for _, figure in headed)
    return Figure(cell * min(len(headed), _COLUMNS), top, tuple(shapes), tuple(labels), description)


def _moved(point: Point, by: Point) -> Point:
    return point[0] + by[0], point[1] + by[1]


def _shifted(shape: Outline, by: Point) -> Outline:
    if isinstance(shape, Circle):
        return replace(shape, centre=_moved(shape.centre, by))
    return replace(shape, points=tuple(_moved(point, by) for point in shape.points))
