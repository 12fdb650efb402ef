"""The eight directions, numbered clockwise from north, and drawings of them."""

import math

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Point
from quizapp.puzzles.stated import Line, Picture, say

NORTH, EAST, SOUTH, WEST = CARDINALS = (0, 2, 4, 6)
_NAMES = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def direction(heading: int) -> Line:
    return say(_NAMES[heading % 8])


def small_compass(canvas: Canvas, centre: Point) -> None:
    canvas.arrow(_out(centre, SOUTH, 12), _out(centre, NORTH, 12))
    canvas.line(_out(centre, WEST, 12), _out(centre, EAST, 12))
    for heading in CARDINALS:
        canvas.label(_out(centre, heading, 22), f"@short-{_NAMES[heading]}")


def dial(now: int, before: int | None = None, turn: int = 0) -> Picture:
    """An arrow on the compass. An arc shows its `turn` from `before`, in eighths clockwise."""
    canvas, centre = Canvas(), (WIDTH / 2, 68)
    for heading, name in enumerate(_NAMES):
        canvas.line(_out(centre, heading, 40), _out(centre, heading, 46), stroke="thin")
        canvas.label(
            _out(centre, heading, 64 if heading % 2 else 58), f"@short-{name}", bold=heading == now % 8
        )
    canvas.circle(centre, 43, "none")
    canvas.circle(centre, 2.5)
    canvas.line(centre, _out(centre, now, 35), stroke="thick")
    canvas.arrow(centre, _out(centre, now, 42))
    if before is None:
        return Picture(canvas.finish(136, ()), (say("dial", now=direction(now)),))
    canvas.line(centre, _out(centre, before, 42), stroke="dashed")
    arc = [_out(centre, before + turn * step / 16, 26) for step in range(17)]
    canvas.line(*arc, stroke="thin")
    canvas.arrow(arc[-2], arc[-1])
    return Picture(
        canvas.finish(136, ()), (say("dial-turned", before=direction(before), now=direction(now)),)
    )


def _out(centre: Point, heading: float, far: float) -> Point:
    angle = heading * math.pi / 4
    return centre[0] + far * math.sin(angle), centre[1] - far * math.cos(angle)
