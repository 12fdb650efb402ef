"""From a sketch to a figure: scaled to the frame, marked and labelled."""

import math

from quizapp.figures.figure import WIDTH, Figure
from quizapp.figures.geometry import labelling, marks
from quizapp.figures.geometry.board import Board, half_size
from quizapp.figures.geometry.sketch import Disc, LengthMark, Sketch, dot, is_between, unit

_TALLEST = 176
_MARGIN = 21  # room for a point's letter


def lay_out(sketch: Sketch, description: str, scale: float | None = None) -> Figure:
    """`scale` is pixels to a unit of the sketch. Left out, the sketch fills the frame."""
    low, high = sketch.bounds()
    middle = sketch.middle()
    scale = scale or _scale(sketch, low, high, middle)
    board = Board()
    board.key += sketch.key
    _draw_lines(board, sketch, scale)
    numbers = marks.mark_axes(board, low, high, scale) if sketch.axes else []
    angles = marks.mark_angles(board, sketch.angles, scale)
    wedges = [wedge for _, wedge in angles]
    lengths = _draw_spans(board, sketch.lengths, middle, scale)
    waiting = [
        labelling.name_point(board, name.at * scale, name.text, unit(name.at - middle), wedges)
        for name in sketch.names
    ]
    for number, (angle, wedge) in reversed(list(enumerate(angles))):
        if angle.text:
            smaller = [other for other in wedges[number + 1 :] if abs(other.vertex - wedge.vertex) < 1]
            waiting.append(labelling.label_angle(board, wedge, angle.text, angle.subject, smaller))
    waiting += [labelling.label_length(board, length) for length in lengths]
    waiting += [
        labelling.write_note(board, note.at * scale, note.text, unit(note.at - middle))
        for note in sketch.notes
    ]
    for leader in filter(None, waiting):
        labelling.lead(board, leader)
    for tick in numbers:
        if board.has_room(tick.at, half_size(tick.text)):
            board.write(tick.at, tick.text, half_size(tick.text))
    return board.finish(sketch.captions, description)


def _outward(length: LengthMark, middle: complex) -> complex:
    """Across the line, away from the middle of the figure; or else below it."""
    across = unit(length.end - length.start) * 1j
    away = length.side or unit(
        (length.start + length.end) / 2 - middle - 1e-6j * abs(length.end - length.start)
    )
    return across * math.copysign(1, dot(across, away))


def _scale(sketch: Sketch, low: complex, high: complex, middle: complex) -> float:
    """The largest that leaves room on each side for the labels that will stand there."""
    size = high - low
    margin = _MARGIN + (marks.AXIS_OVERHANG if sketch.axes else 0)
    # Each is a place in the sketch, and the pixels that are needed beyond it.
    lefts, rights = [(low.real, float(margin))], [(high.real, float(margin))]
    for length in sketch.lengths:
        way, half = _outward(length, middle), half_size(length.text)
        shift = way.real * (labelling.depth(half, way) + 1 + length.span)
        at = (length.start + length.end).real / 2
        lefts.append((at, half.real + 4 - shift))
        rights.append((at, half.real + 4 + shift))
        if length.span:
            ends = sorted((length.start.real, length.end.real))
            lefts.append((ends[0], 6 - way.real * length.span))
            rights.append((ends[1], 6 + way.real * length.span))
    for name in sketch.names:
        if len(name.text) > 2:
            room = half_size(name.text).real * 2 + 6
            (lefts if name.at.real < middle.real else rights).append((name.at.real, room))
    fits = [_TALLEST / size.imag] if size.imag > 0 else []
    fits += [
        max(WIDTH - before - after, WIDTH / 3) / (right - left)
        for left, before in lefts
        for right, after in rights
        if right > left
    ]
    return min(fits, default=1)


def _draw_lines(board: Board, sketch: Sketch, scale: float) -> None:
    if sketch.ground:
        marks.mark_ground(board, sketch.ground[0] * scale, sketch.ground[1] * scale)
    for outline in sketch.outlines:
        if isinstance(outline, Disc):
            board.circle(outline.centre * scale, outline.radius * scale, outline.stroke, outline.fill)
        else:
            board.line([point * scale for point in outline.points], outline.stroke, outline.fill)
    for start, end in sketch.arrows:
        board.arrow(start * scale, end * scale)
    for side in sketch.sides:
        marks.mark_side(board, side, scale)
    for point in sketch.dots:
        board.circle(point * scale, 2.2, "none", "solid")


def _draw_spans(board: Board, lengths: list[LengthMark], middle: complex, scale: float) -> list[LengthMark]:
    """Returns every length in pixels, with each span moved out to its arrow.

    The shortest come first: they have the fewest places for a label, and longer arrows pass outside them.
    """
    placed: list[LengthMark] = []
    taken: list[
        tuple[complex, complex, float]
    ] = []  # a line's middle, its label's side, and how far that goes
    for length in sorted(lengths, key=lambda length: abs(length.end - length.start)):
        way, start, end = _outward(length, middle), length.start * scale, length.end * scale
        apart = 0.0
        if length.span:
            parts = (far for at, side, far in taken if dot(side, way) > 0.99 and is_between(at, start, end))
            apart = max([length.span, *parts])
        taken.append(((start + end) / 2, way, apart + 2 * labelling.depth(half_size(length.text), way) + 7))
        if apart:
            start, end = start + way * apart, end + way * apart
            for point in (start, end):
                board.line((point - 3 * way, point + 3 * way), "thin")
            board.arrow(start, end, "thin", both=True)
        placed.append(LengthMark(start, end, length.text, length.subject, apart, way))
    return placed
