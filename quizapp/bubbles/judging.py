"""Deciding what a row says from the ink in it. Whatever is not plain goes to the teacher."""

from collections.abc import Iterable
from statistics import median

from quizapp.bubbles.measuring import BubbleInk, RowInk
from quizapp.bubbles.readings import Doubt

_WHOLE_CIRCLE = 0.8
_FILLED = 0.3  # the least `body` of a filled bubble
_EVEN = 0.5  # its least `body`, as a share of its `peak`; a tick or a cross leaves more paper bare
_AS_USUAL = 0.65  # its least `mean`, as a share of this student's usual one
_TRACE_MEAN, _TRACE_PEAK = 0.05, 0.17  # an empty bubble has less than both
_CIRCLED = 0.3  # an empty bubble's most `halo`, which a neighbour may spill into
_STRAY = 0.5  # square millimetres


def usual_darkness(rows: Iterable[RowInk]) -> float:
    """How dark this student fills a bubble. What is left of a rubbed-out mark is much lighter."""
    filled = [bubble.mean for row in rows for bubble in row.bubbles if _is_filled(bubble)]
    return median(filled) if filled else 0.0


def judge(row: RowInk, usual: float) -> tuple[int | None, Doubt | None]:
    """The option that is filled, or else the doubt. A row left blank has neither."""
    if any(bubble.circle < _WHOLE_CIRCLE for bubble in row.bubbles):
        return None, "unaligned"
    touched = [bubble for bubble in row.bubbles if bubble.mean > _TRACE_MEAN or bubble.peak > _TRACE_PEAK]
    filled = [bubble for bubble in touched if _is_filled(bubble) and bubble.mean >= _AS_USUAL * usual]
    if len(filled) > 1:
        return None, "double"
    if filled and len(touched) > 1:
        return None, "erased"
    if touched and not filled:
        darkest = max(touched, key=lambda bubble: bubble.mean)
        return None, "shape" if darkest.body < _EVEN * darkest.peak else "faint"
    if filled and filled[0].shaded:
        return None, "shadow"
    circled = any(bubble.halo > _CIRCLED for bubble in row.bubbles if bubble not in filled)
    if circled or row.stray > _STRAY or any(bubble.struck for bubble in filled):
        return None, "stray"
    return (row.bubbles.index(filled[0]) if filled else None), None


def _is_filled(bubble: BubbleInk) -> bool:
    return bubble.body >= max(_FILLED, _EVEN * bubble.peak)
