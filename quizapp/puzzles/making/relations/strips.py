"""A line of people, drawn as a strip of boxes between its two ends."""

from collections.abc import Sequence

from quizapp.figures.canvas import LEFT, RIGHT, Canvas
from quizapp.puzzles.stated import Line, Picture, say

_PERSON, _TOP, _BOTTOM = 28, 20, 48


def crowd_strip(cells: Sequence[str | int | None], first: str, last: str) -> Picture:
    """A cell is a person, a number of other people, or None while that number is not known."""
    canvas = _between(first, last)
    people = sum(isinstance(cell, str) for cell in cells)
    crowd = (RIGHT - LEFT - people * _PERSON) / (len(cells) - people)
    left: float = LEFT
    words: list[str | Line] = []
    for cell in cells:
        named = isinstance(cell, str)
        right = left + (_PERSON if named else crowd)
        canvas.box((left, _TOP), (right, _BOTTOM), "light" if named else "none")
        canvas.label(((left + right) / 2, (_TOP + _BOTTOM) / 2), str(cell or "?"), bold=named)
        words.append(cell if isinstance(cell, str) else say("crowd", count=cell) if cell else say("some"))
        left = right
    return Picture(canvas.finish(_BOTTOM, ()), (say("strip", end=say(first), cells=words),))


def place_strip(places: Sequence[str | None], first: str, last: str) -> Picture:
    """Numbered places, of which some are filled."""
    canvas = _between(first, last)
    width = (RIGHT - LEFT) / len(places)
    for place, who in enumerate(places):
        left = LEFT + place * width
        canvas.box((left, _TOP), (left + width, _BOTTOM), "light" if who else "none")
        canvas.label((left + width / 2, (_TOP + _BOTTOM) / 2), who or "", bold=True)
        canvas.label((left + width / 2, _BOTTOM + 11), str(place + 1))
    words = say("places", end=say(first), cells=[who or say("empty") for who in places])
    return Picture(canvas.finish(_BOTTOM + 19, ()), (words,))


def _between(first: str, last: str) -> Canvas:
    canvas = Canvas()
    canvas.label((LEFT, 9), f"@{first}", "start")
    canvas.label((RIGHT, 9), f"@{last}", "end")
    return canvas
