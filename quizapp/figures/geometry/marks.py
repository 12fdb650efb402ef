"""The marks of a geometry figure, whose size is in pixels whatever the scale: arcs, ticks, ground, axes."""

import cmath
import math
from collections.abc import Sequence

from quizapp.figures.geometry.board import Board, half_size
from quizapp.figures.geometry.labelling import Wedge
from quizapp.figures.geometry.outlines import curve
from quizapp.figures.geometry.sketch import AngleMark, SideMark, Tag, unit

AXIS_OVERHANG = 20
_SQUARE = 8


def mark_angles(board: Board, angles: Sequence[AngleMark], scale: float) -> list[tuple[AngleMark, Wedge]]:
    """Widest first. Arcs at one vertex differ in radius, so that each is seen to end."""
    drawn: list[tuple[AngleMark, Wedge]] = []
    openings = sorted(map(_opening, angles), key=lambda opening: -opening[2])
    for angle, start, sweep in openings:
        vertex = angle.vertex * scale
        arm = min(abs(angle.start - angle.vertex), abs(angle.end - angle.vertex)) * scale
        if not angle.arcs:
            radius = min(_SQUARE, arm * 0.45)
            one, other = cmath.rect(radius, start), cmath.rect(radius, start + sweep)
            board.line((vertex + one, vertex + one + other, vertex + other), "thin")
            drawn.append((angle, Wedge(vertex, start, sweep, radius * 1.4, arm)))
            continue
        radius = min(max(14 / max(sweep, 0.1), 13), 32, max(arm * 0.45, 7))
        if any(_lies_in(other, angle, start, sweep) for other in openings):
            radius = min(27, max(arm * 0.3, 7))
        for _, earlier in drawn:
            if abs(earlier.vertex - vertex) < 1:
                apart = 15 if earlier.holds(start + sweep / 2) else 4
                if abs(radius - earlier.radius) < apart:
                    radius = earlier.radius + apart
        for ring in range(angle.arcs):
            board.line(curve(vertex, radius + 3 * ring, start, sweep, step=0.3))
        drawn.append((angle, Wedge(vertex, start, sweep, radius + 3 * (angle.arcs - 1), arm)))
    return drawn


def _lies_in(opening: tuple[AngleMark, float, float], angle: AngleMark, start: float, sweep: float) -> bool:
    """An angle with a smaller one inside it needs a longer arc, to be told from it."""
    other, other_start, other_sweep = opening
    inside = (other_start + other_sweep / 2 - start) % math.tau < sweep
    return other.vertex == angle.vertex and other_sweep < sweep - 1e-9 and inside


def _opening(angle: AngleMark) -> tuple[AngleMark, float, float]:
    """Where the angle starts, and how far it goes anticlockwise."""
    start, end = cmath.phase(angle.start - angle.vertex), cmath.phase(angle.end - angle.vertex)
    sweep = (end - start) % math.tau
    if (sweep > math.pi + 1e-9) != angle.reflex:
        return angle, end, math.tau - sweep
    return angle, start, sweep


def mark_side(board: Board, side: SideMark, scale: float) -> None:
    along = unit(side.end - side.start)
    # Arrowheads stand off the middle, which a length or a stroke may need.
    middle = (side.start + (side.end - side.start) * (0.68 if side.parallel else 0.5)) * scale
    for number in range(side.count):
        at = middle + along * (number - (side.count - 1) / 2) * (5 if side.parallel else 3.5)
        if side.parallel:
            board.line((at + along * (-3 + 3.5j), at + along * 2.5, at + along * (-3 - 3.5j)))
        else:
            board.line((at + along * 4j, at - along * 4j))


def mark_ground(board: Board, start: complex, end: complex) -> None:
    """A line that runs a little past both ends, over a band of earth."""
    start, end = sorted((start, end), key=lambda point: point.real)
    along = unit(end - start)
    start, end = start - along * 10, end + along * 10
    board.line((start, end, end - along * 3.5j, start - along * 3.5j), "none", "light")
    board.line((start, end))


def mark_axes(board: Board, low: complex, high: complex, scale: float) -> list[Tag]:
    """Draws both axes, and returns the numbers along them, to be written where there is room."""
    extent = max(high.real - low.real, high.imag - low.imag) or 1
    power = 10.0 ** math.floor(math.log10(max(30 / scale, extent / 10, 1)))
    step = next(power * times for times in (1, 2, 5, 10) if power * times * scale >= 30)
    numbers = []
    for way, name, first, last in ((1 + 0j, "x", low.real, high.real), (1j, "y", low.imag, high.imag)):
        tip = way * (last * scale + AXIS_OVERHANG)
        board.arrow(way * (first * scale - AXIS_OVERHANG / 2), tip, "thin")
        if board.has_room(tip + way * 10, half_size(name)):
            board.write(tip + way * 10, name, half_size(name))
        for count in range(math.ceil(first / step), math.floor(last / step) + 1):
            if count:
                at, text = way * count * step * scale, f"{count * step:g}".replace("-", "\N{MINUS SIGN}")
                board.line((at + way * 2j, at - way * 2j), "thin")
                half = half_size(text)
                numbers.append(Tag(at - (1j * (half.imag + 2.5) if name == "x" else half.real + 3), text))
    return numbers
