"""Where the marks of a chart go. macros/charts.html draws them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_LEFT, _RIGHT, _TOP, _BOTTOM = 40, 314, 10, 140
_MOST_LABELS = 5
_MOST_SHORT_LABELS = 12


@dataclass(frozen=True, slots=True)
class Mark:
    x: float
    y: float
    label: str
    value: float
    labelled: bool  # there is room under the axis for only some of the labels


@dataclass(frozen=True, slots=True)
class Plot:
    marks: list[Mark]
    rules: list[tuple[float, float]]  # value, y
    zero: float
    target: float | None
    bar_width: float
    left: int = _LEFT
    right: int = _RIGHT


def plot(points: Sequence[tuple[str, float]], top: float | None = None, target: float | None = None) -> Plot:
    """Fits labelled values into a 320 by 162 box whose axis includes zero and ends on round numbers."""
    values = [0.0, float(top or 0), float(target or 0), *(float(value) for _, value in points)]
    step = _round_step((max(values) - min(values)) / 4)
    low = math.floor(min(values) / step)
    high = max(math.ceil(max(values) / step), low + 1)

    def height(value: float) -> float:
        return round(_BOTTOM - (value / step - low) / (high - low) * (_BOTTOM - _TOP), 1)

    slot = (_RIGHT - _LEFT) / max(len(points), 1)
    short = all(len(str(label)) <= 3 for label, _ in points)
    every = max(math.ceil(len(points) / (_MOST_SHORT_LABELS if short else _MOST_LABELS)), 1)
    marks = [
        Mark(
            round(_LEFT + slot * (place + 0.5), 1),
            height(float(value)),
            label,
            float(value),
            place % every == (every - 1) // 2,
        )
        for place, (label, value) in enumerate(points)
    ]
    return Plot(
        marks,
        rules=[(line * step, height(line * step)) for line in range(low, high + 1)],
        zero=height(0),
        target=None if target is None else height(float(target)),
        bar_width=round(min(slot * 0.7, 32), 1),
    )


def _round_step(least: float) -> float:
    if least <= 1:
        return 1
    size = 10.0 ** math.floor(math.log10(least))
    return next(size * multiple for multiple in (1, 2, 2.5, 5, 10) if size * multiple >= least)
