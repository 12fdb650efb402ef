"""The room that labels take: keeping them apart, and proving that a figure's labels can be read."""

import math
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from quizapp.figures.figure import TEXT_SIZE, Circle, Figure, Label, Outline, Point, Polygon

LINE = 17  # from one line of labels to the next
GAP = 6  # between two labels on a line

Extent = tuple[float, float, float, float]  # left, top, right, bottom

# In ems, as DejaVu Sans has them. The fonts of phones are narrower, so what fits here fits there.
_EMS = {
    **dict.fromkeys("ijlI.,:;'’/ \N{NO-BREAK SPACE}", 0.34),
    **dict.fromkeys("frt()-!₁₂₃²³", 0.42),
    **dict.fromkeys("cksz?", 0.58),
    **dict.fromkeys("+−×÷=≈<>≤≥→w", 0.84),
    **dict.fromkeys("mMW%½⅓⅔¼¾…", 1.0),
}
_BOLDER = 1.15


def text_width(text: str, bold: bool = False) -> float:
    ems = sum(
        _EMS.get(letter, 0.79 if letter.isupper() else 0.64)
        for letter in text
        if unicodedata.category(letter) != "Mn"
    )
    return ems * TEXT_SIZE * (_BOLDER if bold else 1)


def spread(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """Centres for things of these sizes on a line: near those wanted, clear of each other, within bounds."""
    order = sorted(range(len(wanted)), key=wanted.__getitem__)
    centres, edge = list(wanted), low
    for index in order:
        centres[index] = max(centres[index], edge + sizes[index] / 2)
        edge = centres[index] + sizes[index] / 2 + GAP
    edge = high
    for index in reversed(order):
        centres[index] = min(centres[index], edge - sizes[index] / 2)
        edge = centres[index] - sizes[index] / 2 - GAP
    return centres


def label_faults(figure: Figure) -> Iterator[str]:
    """Each label that leaves the frame, touches another, or has a line through it."""
    extents = [(label.text, _extent(label)) for label in figure.labels]
    edges = [edge for shape in figure.shapes if shape.stroke != "none" for edge in pairwise(_corners(shape))]
    for text, extent in extents:
        left, top, right, bottom = extent
        if min(left, top) < 0 or right > figure.width or bottom > figure.height:
            yield f"“{text}” leaves the frame"
        if any(_crosses(start, end, extent) for start, end in edges):
            yield f"a line runs through “{text}”"
    for (one, a), (other, b) in combinations(extents, 2):
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]:
            yield f"“{one}” runs into “{other}”"


def _extent(label: Label) -> Extent:
    (x, y), width = label.at, text_width(label.text, label.bold)
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    return left, y - 0.6 * TEXT_SIZE, left + width, y + 0.6 * TEXT_SIZE


def _corners(shape: Outline) -> Sequence[Point]:
    if isinstance(shape, Circle):
        (x, y), turns = shape.centre, [math.tau * step / 36 for step in range(37)]
        return [(x + shape.radius * math.cos(turn), y + shape.radius * math.sin(turn)) for turn in turns]
    return (*shape.points, shape.points[0]) if isinstance(shape, Polygon) else shape.points


def _crosses(start: Point, end: Point, extent: Extent) -> bool:
    """Liang-Barsky clipping: whether any stretch of the segment is inside on both axes."""
    enters, leaves = 0.0, 1.0
    for axis in (0, 1):
        low, high, run = extent[axis] - start[axis], extent[axis + 2] - start[axis], end[axis] - start[axis]
        if run:
            enters = max(enters, min(low / run, high / run))
            leaves = min(leaves, max(low / run, high / run))
        elif not low < 0 < high:
            return False
    return enters < leaves
