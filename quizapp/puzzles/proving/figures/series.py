"""Measures each symbol's place, angle and shading in every frame, and tries every rule that we know."""

import cmath
from collections.abc import Iterator, Sequence
from itertools import pairwise

from quizapp.puzzles.proving.figures.ink import InkMark, given_figure, option_figures, panels
from quizapp.puzzles.stated import Redraw, Stated, Unsound

_MIDDLE = 50 + 50j
_CELL = 100 / 3

Reading = tuple[int, int]  # a value, and the number after which such values repeat


def check(stated: Stated) -> list[list[int]]:
    frames = [frame for frame in panels(given_figure(stated)) if frame]
    ((_, options),) = stated.questions
    offered = [panels(figure)[0] for figure in option_figures(options)]
    fitting = [place for place, option in enumerate(offered) if _continues(frames, option)]
    if len(fitting) > 1:
        raise Redraw("another rule leads to another option")
    return [fitting]


def _continues(frames: Sequence[Sequence[InkMark]], option: Sequence[InkMark]) -> bool:
    if len(option) != len(frames[0]):
        return False
    for symbol in frames[0]:
        readings = [_readings(symbol, frame) for frame in (*frames, option)]
        for feature in zip(*readings, strict=True):
            *values, last = (value for value, _ in feature)
            expected = set(_next_values(values, feature[0][1]))
            if not expected:
                raise Unsound("a symbol follows no rule that we know")
            if last not in expected:
                return False
    return True


def _next_values(values: Sequence[int], period: int) -> Iterator[int]:
    """A rule counts only if the frames show it holding at least once."""
    steps = [(after - before) % period for before, after in pairwise(values)]
    for length in range(1, len(values)):
        if values[length:] == values[:-length]:
            yield values[-length]
        if length < len(steps) and steps[length:] == steps[:-length]:
            yield (values[-1] + steps[-length]) % period
    if period == 2:
        return
    if len({(after - before) % period for before, after in pairwise(steps)}) == 1:
        yield (values[-1] + 2 * steps[-1] - steps[-2]) % period
    if all(after == 2 * before % period for before, after in pairwise(steps)):
        yield (values[-1] + 2 * steps[-1]) % period
    if all(c == (a + b) % period for a, b, c in zip(steps, steps[1:], steps[2:], strict=False)):
        yield (values[-1] + steps[-1] + steps[-2]) % period


def _cell(mark: InkMark) -> complex:
    """The centre of the ninth of the frame that it lies in."""
    offset = (mark.centre - _MIDDLE) / _CELL
    return _MIDDLE + _CELL * complex(round(offset.real), round(offset.imag))


def _outline(mark: InkMark, eighths: int = 0) -> InkMark:
    centre, spin = _cell(mark), cmath.rect(1, eighths * cmath.pi / 4)
    return InkMark(tuple((point - centre) * spin for point in mark.points), "none", "plain")


def _readings(symbol: InkMark, frame: Sequence[InkMark]) -> tuple[Reading, ...]:
    """Where the symbol is in this frame, how far it has turned, and whether it is shaded."""
    turned = [_outline(symbol, eighths) for eighths in range(8)]
    found = [
        (mark, turns)
        for mark in frame
        if (turns := [eighths for eighths, each in enumerate(turned) if each.matches(_outline(mark))])
    ]
    if len(found) != 1:
        raise Unsound("a symbol cannot be followed from frame to frame")
    ((mark, turns),) = found
    offset = _cell(mark) - _MIDDLE
    bearing = round(cmath.phase(offset) * 4 / cmath.pi) % 8
    return (offset == 0, 2), (bearing, 8), (turns[0], 8 // len(turns)), (mark.fill == "solid", 2)
