"""Deciding what a row says from the ink in it. Whatever is not plain goes to the teacher."""

from collections.abc import Iterable
from statistics import median, median_low

from quizapp.bubbles.measuring import BubbleInk, RowInk
from quizapp.bubbles.readings import Doubt

_WHOLE_CIRCLE = 0.8
_FILLED = 0.3  # the least `body` of a filled bubble
_EVEN = 0.5  # its least `body`, as a share of its `peak`; a tick or a cross leaves more paper bare
_AS_USUAL = 0.65  # its least `mean`, as a share of this student's usual one
_TRACE_MEAN, _TRACE_PEAK = 0.05, 0.17  # an empty bubble has less than both
_CIRCLED = 0.3  # an empty bubble's most `halo`, which a neighbour may spill into
_STRAY = 0.5  # square millimetres
# In a row with no filling, nothing can have spilled or been smeared, so far less ink is a doubt.
_LONE_SPECK, _LONE_HALO, _LONE_STRAY = 0.2, 0.012, 0.1
_STANDS_OUT = 0.012  # how much darker than the row's middling bubble one may be
_SHADOW_EDGE = 1.5  # the least `uneven` there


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
    return (row.bubbles.index(filled[0]), None) if filled else (None, _doubt_about_a_blank(row))


def _doubt_about_a_blank(row: RowInk) -> Doubt | None:
    """The row's circles were printed and lit alike, so one that differs from the rest has been marked."""

    def stands_out(darkness: list[float]) -> bool:
        return max(darkness) - median_low(darkness) > _STANDS_OUT

    if any(bubble.uneven > _SHADOW_EDGE for bubble in row.bubbles):
        return "shadow"  # Taking the shadow out can take a light mark with it.
    if any(bubble.speck > _LONE_SPECK for bubble in row.bubbles):
        return "shape"
    if stands_out([bubble.mean for bubble in row.bubbles]):
        return "faint"
    beside = row.stray > _LONE_STRAY or any(bubble.halo > _LONE_HALO for bubble in row.bubbles)
    return "stray" if beside or stands_out([bubble.rim for bubble in row.bubbles]) else None


def _is_filled(bubble: BubbleInk) -> bool:
    return bubble.body >= max(_FILLED, _EVEN * bubble.peak)
