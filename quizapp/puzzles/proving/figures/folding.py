"""Folds each option up again. The right one has a hole in every layer under each punch, and no other."""

from collections.abc import Sequence
from itertools import combinations

from quizapp.puzzles.proving.figures.ink import (
    InkMark,
    Segment,
    given_figure,
    option_figures,
    panels,
    reflected,
    side,
)
from quizapp.puzzles.stated import Stated, Unsound

Fold = tuple[Segment, bool]  # the crease, and the side of it that is lifted


def check(stated: Stated) -> list[list[int]]:
    *folding, last = panels(given_figure(stated))
    folds = [_fold(panel) for panel in folding]
    punches = [mark for mark in last if mark.fill == "solid"]
    for punch in punches:
        for crease, lifted in folds:
            if any((side(point, crease) > 0) == lifted for point in punch.points):
                raise Unsound("a punch is not wholly on the folded paper")
    ((_, options),) = stated.questions
    sheets = [panels(figure)[0] for figure in option_figures(options)]
    return [[place for place, holes in enumerate(sheets) if _folds_into(holes, folds, punches)]]


def _fold(panel: Sequence[InkMark]) -> Fold:
    (paper,) = (mark for mark in panel if mark.fill == "light")
    (crease,) = (mark.edges[0] for mark in panel if mark.stroke == "dashed")
    (arrow_head,) = (mark for mark in panel if mark.fill == "solid")
    if not paper.mapped(lambda point: reflected(point, crease)).matches(paper):
        raise Unsound("a fold does not halve the paper, so the number of layers varies")
    return crease, side(arrow_head.centre, crease) < 0


def _folds_into(holes: Sequence[InkMark], folds: Sequence[Fold], punches: Sequence[InkMark]) -> bool:
    if len(holes) != len(punches) * 2 ** len(folds):
        return False
    if any(one.matches(other) for one, other in combinations(holes, 2)):
        return False
    return all(any(map(_folded(hole, folds).matches, punches)) for hole in holes)


def _folded(hole: InkMark, folds: Sequence[Fold]) -> InkMark:
    points = hole.points
    for crease, lifted in folds:
        if (side(points[0], crease) > 0) == lifted:
            points = tuple(reflected(point, crease) for point in points)
    return InkMark(points, hole.fill, hole.stroke)
