"""A clock's face, with the angle between its hands."""

import cmath
import math

from quizapp.figures.figure import Figure
from quizapp.figures.geometry.layout import lay_out
from quizapp.figures.geometry.sketch import AngleMark, Disc, Sketch, Tag, Trace

_RADIUS = 92


def hands(minutes: float) -> tuple[float, float]:
    """The degrees from 12 to the hour hand and the minute hand, so many minutes after 12."""
    return minutes / 2 % 360, minutes * 6 % 360


def clock(minutes: float, angle: str, caption: str, *, reflex: bool = False) -> Figure:
    hour, minute = hands(minutes)
    short, long = _on_face(hour, 44), _on_face(minute, 64)
    sketch = Sketch([Disc(0j, _RADIUS), Trace((0j, short), "thick")], dots=[0j], arrows=[(0j, long)])
    for number in range(1, 13):
        sketch.outlines.append(Trace((_on_face(30 * number, _RADIUS - 3), _on_face(30 * number, _RADIUS))))
    sketch.notes += [Tag(_on_face(30 * number, 76.5), str(number)) for number in range(1, 13)]
    if angle and abs(hour - minute) > 1e-6:
        sketch.angles.append(AngleMark(short, 0j, long, reflex=reflex))
    sketch.captions += filter(None, (caption, angle and f"Marked angle: {angle}"))
    sentences = [f"A clock has its hour hand {_place(hour)} and its minute hand {_place(minute)}."]
    sentences += [f"{text}." for text in sketch.captions]
    return lay_out(sketch, " ".join(sentences), scale=1)


def _on_face(degrees: float, radius: float) -> complex:
    return cmath.rect(radius, math.radians(90 - degrees))


def _place(degrees: float) -> str:
    passed, beyond = divmod(round(degrees, 6), 30)
    number = int(passed) % 12 or 12
    return f"between {number} and {number % 12 + 1}" if beyond else f"at {number}"
