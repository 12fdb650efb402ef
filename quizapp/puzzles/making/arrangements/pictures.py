"""The cases of a solution, drawn together. Every question stores them, so they have few shapes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Canvas
from quizapp.figures.figure import WIDTH, Circle, Point
from quizapp.figures.spacing import LINE
from quizapp.puzzles.making.arrangements.cast import Cast, Facts
from quizapp.puzzles.making.arrangements.venue import Venue
from quizapp.puzzles.stated import Line, Picture, say

_HEADING = 20
_ARROW, _BARB = 6.5, 3  # half the length and half the width of the arrow that shows a facing
# Clockwise from the middle of the near side, by the number of seats.
_CORNERED = {
    6: ((0, 0.7), (-1.2, 0.7), (-1.2, -0.7), (0, -0.7), (1.2, -0.7), (1.2, 0.7)),
    8: ((0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)),
}


@dataclass(frozen=True, slots=True)
class NumberedCase:
    case: Facts
    number: int
    is_struck: bool = False


def draw(cast: Cast, sketches: Sequence[NumberedCase]) -> Picture:
    canvas, venue = Canvas(), cast.venue
    drawing = _tables if venue.turn else _rows if venue.facing else _columns
    bottom = drawing(canvas, cast, sketches)
    words = [_in_words(cast, sketch, len(sketches) > 1) for sketch in sketches]
    return Picture(canvas.finish(bottom, ()), tuple(words))


def _in_words(cast: Cast, sketch: NumberedCase, is_numbered: bool) -> Line:
    if sketch.is_struck:
        return say("picture-struck", number=sketch.number)
    venue, places = cast.venue, []
    for place in range(venue.size):
        there = (cast.at(sketch.case, place, layer) for layer in range(len(venue.attributes) + 1))
        things = [cast.entrants[who].short for who in there if who is not None] or [say("picture-empty")]
        if venue.is_mixed and (facing := cast.facing(sketch.case, place)):
            things.append(say("picture-facing", way=venue.way(facing)))
        places.append(things[0] if len(things) == 1 else say("picture-cell", a=things[0], rest=things[1:]))
    whole = say("picture", first=cast.place_name(0), last=cast.place_name(venue.size - 1), places=places)
    return say("in-case", number=sketch.number, facts=[whole]) if is_numbered else whole


def _heading(canvas: Canvas, sketch: NumberedCase, corner: Point, opposite: Point) -> None:
    """A case that is struck out is shaded, and has a cross beside its name."""
    x, y = (corner[0] + opposite[0]) / 2, corner[1] + 9
    if sketch.is_struck:
        canvas.box(corner, opposite, "light", "none")
        for slope in (4, -4):
            canvas.line((x + 24, y - slope), (x + 32, y + slope), stroke="thick")
    canvas.label((x - 5 * sketch.is_struck, y), f"@case-{sketch.number}")


def _seat(
    canvas: Canvas, cast: Cast, sketch: NumberedCase, place: int, at: Point, middle: Point, out: Point
) -> None:
    """The sitter, or the number of an empty seat. `out` is the unit step north, or away from the centre."""
    who = cast.at(sketch.case, place)
    canvas.label(at, str(place + 1) if who is None else _label(cast, who), bold=who is not None)
    facing = cast.facing(sketch.case, place)
    if facing and (who is not None or cast.venue.is_mixed):
        (x, y), dx, dy = middle, out[0] * facing, out[1] * facing
        tip = x + dx * _ARROW, y + dy * _ARROW
        one, other = ((x + 2 * dx - dy * by, y + 2 * dy + dx * by) for by in (_BARB, -_BARB))
        canvas.line((x - dx * _ARROW, y - dy * _ARROW), tip, one, tip, other)


def _rows(canvas: Canvas, cast: Cast, sketches: Sequence[NumberedCase]) -> float:
    venue, heading = cast.venue, _HEADING * (len(sketches) > 1)
    height = heading + 42 * venue.rows - 2
    for index, sketch in enumerate(sketches):
        top = index * height
        if heading:
            _heading(canvas, sketch, (LEFT, top), (RIGHT, top + height - 4))
        for row in range(venue.rows):
            is_far = row < venue.rows - 1
            names = top + heading + 42 * row + (9 if is_far else 25)
            edge, half = names + (16 if is_far else -17), 16.5 * venue.width
            canvas.line((WIDTH / 2 - half, edge), (WIDTH / 2 + half, edge), stroke="thin")
            for column in range(venue.width):
                x = WIDTH / 2 - half + 33 * (column + 0.5)
                _seat(canvas, cast, sketch, row * venue.width + column, (x, names), (x, edge), (0, -1))
    return height * len(sketches)


def _tables(canvas: Canvas, cast: Cast, sketches: Sequence[NumberedCase]) -> float:
    venue, heading = cast.venue, _HEADING * (len(sketches) > 1)
    width, radius = WIDTH / len(sketches), 21 if len(sketches) > 2 else 34
    height = heading + 2 * (radius + 27)
    turns = [math.tau * place / venue.size for place in range(venue.size)]
    outline = _CORNERED[venue.size] if venue.turn > 1 else [(-math.sin(t), math.cos(t)) for t in turns]
    for index, sketch in enumerate(sketches):
        x, y = width * (index + 0.5), heading + radius + 27
        if heading:
            _heading(canvas, sketch, (width * index, 0), (width * (index + 1), height))
        edges = [(x + radius * dx, y + radius * dy) for dx, dy in outline]
        if venue.turn > 1:
            canvas.box(edges[1], edges[1 + venue.size // 2], "none", "thin")
        else:
            canvas.shapes.append(Circle((round(x, 1), y), radius, "none", "thin"))
        for place, ((dx, dy), edge) in enumerate(zip(outline, edges, strict=True)):
            out = dx / math.hypot(dx, dy), dy / math.hypot(dx, dy)
            name, arrow = ((edge[0] + far * out[0], edge[1] + far * out[1]) for far in (17, -3))
            _seat(canvas, cast, sketch, place, name, arrow, out)
    return height


def _columns(canvas: Canvas, cast: Cast, sketches: Sequence[NumberedCase]) -> float:
    """A line for each place, and a column for each case. Floors and boxes count from the bottom."""
    venue, top = cast.venue, _HEADING * (len(sketches) > 1) + 1
    layers = range(bool(cast.start), len(venue.attributes) + 1)
    margin = 58 if venue.days else 26
    width = min((RIGHT - LEFT - margin) / len(sketches), 125 if venue.attributes else 76)
    left = (WIDTH - margin - width * len(sketches)) / 2
    is_stacked = bool(cast.start) and len(sketches) > 2  # two words do not fit side by side
    pitch = 21 + LINE * is_stacked
    bottom = top + pitch * venue.size
    order = range(venue.size) if venue.days or cast.start else range(venue.size - 1, -1, -1)
    for index, sketch in enumerate(sketches):
        x = left + margin + width * index
        if len(sketches) > 1:
            _heading(canvas, sketch, (x, 0), (x + width, bottom))
        canvas.line((x, top), (x, bottom), stroke="thin")
        for line, place in enumerate(order):
            for nth, layer in enumerate(layers):
                if (who := cast.at(sketch.case, place, layer)) is not None:
                    share = ((0.27, 0.75) if cast.start else (0.16, 0.64))[nth]
                    across = 0.5 if is_stacked or len(layers) == 1 else share
                    y = top + pitch * line + 10.5 + LINE * nth * is_stacked
                    canvas.label((x + width * across, y), _label(cast, who), bold=not layer)
    for line, place in enumerate(order):
        y = top + pitch * (line + 1)
        canvas.line((left, y), (left + margin + width * len(sketches), y), stroke="thin")
        _margin(
            canvas,
            venue,
            _label(cast, place) if cast.start else None,
            place,
            (left + margin - 5, y - pitch / 2),
        )
    return bottom


def _margin(canvas: Canvas, venue: Venue, person: str | None, place: int, at: Point) -> None:
    day, date = venue.days[place] if venue.days else ("", 0)
    canvas.label(at, person or (f"@{day}-short" if day else str(place + 1)), "end", bold=bool(person))
    if date:
        canvas.label((at[0] - 34, at[1]), str(date), "end")


def _label(cast: Cast, who: int) -> str:
    short = cast.entrants[who].short
    return short if isinstance(short, str) else f"@{short.key}"
