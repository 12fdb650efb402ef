"""Drawings along a line: dates with their payments, and trains and travellers on their way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from quizapp.figures.canvas import LEFT, RIGHT, Arrow, Canvas, listed, scale
from quizapp.figures.figure import Figure
from quizapp.figures.spacing import LINE, text_width


@dataclass(frozen=True, slots=True)
class TimelineStop:
    at: float
    name: str  # written under the line
    text: str  # written over it


@dataclass(frozen=True, slots=True)
class Landmark:
    """With a length it is a train, or a platform if it stands still; without, a traveller or a post."""

    at: float  # its left end
    length: float
    text: str
    goes: Literal["left", "right"] | None


@dataclass(frozen=True, slots=True)
class Scene:
    name: str
    things: Sequence[Landmark]
    distances: Sequence[Arrow]


def timeline(stops: Sequence[TimelineStop], arrows: Sequence[Arrow]) -> Figure:
    """Stops on a line. Arrows below show what happens between them."""
    canvas = Canvas()
    ends = (min(stops, key=lambda stop: stop.at), max(stops, key=lambda stop: stop.at))
    first, last = (max(text_width(end.text, bold=True), text_width(end.name), 12) / 2 for end in ends)
    x_of = scale((stop.at for stop in stops), LEFT + first, RIGHT - last)
    y = 8 + LINE * any(stop.text for stop in stops)
    canvas.label_row(9, ((x_of(stop.at), stop.text) for stop in stops), bold=True)
    canvas.line((LEFT + first, y), (RIGHT - last, y), stroke="thick")
    for stop in stops:
        canvas.circle((x_of(stop.at), y), 4)
    canvas.label_row(y + 15, ((x_of(stop.at), stop.name) for stop in stops))
    bottom = canvas.arrow_rows(y + 28, arrows, x_of)
    names = {stop.at: stop.name or stop.text for stop in stops}
    moves = (listed(f"From {names[a.start]} to {names[a.end]}", [a.text]) for a in arrows)
    return canvas.finish(bottom, [*(listed(stop.name, [stop.text]) for stop in stops), *moves])


def journey(scenes: Sequence[Scene]) -> Figure:
    """The same road or track at several moments, all to one scale."""
    canvas, y = Canvas(), -6.0
    places = [end for scene in scenes for t in scene.things for end in (t.at, t.at + t.length)]
    places += [end for scene in scenes for each in scene.distances for end in (each.start, each.end)]
    x_of = scale(places, LEFT + 10, RIGHT - (36 if _runs_off(scenes, max(places)) else 10))
    for scene in scenes:
        y += 8
        if scene.name:
            canvas.label((LEFT, y + 7), scene.name, "start", bold=True)
            y += LINE + 2
        canvas.label_row(y + 7, ((x_of(t.at + t.length / 2), t.text) for t in scene.things))
        y += LINE + 22
        canvas.line((LEFT, y), (RIGHT, y))
        for thing in scene.things:
            _landmark(canvas, thing, y, x_of)
        y = canvas.arrow_rows(y + 4, scene.distances, x_of, both_ways=True)
    return canvas.finish(y, (sentence for scene in scenes for sentence in _in_words(scene)))


def _runs_off(scenes: Sequence[Scene], end: float) -> bool:
    """Whether a traveller at the right end needs room for an arrow."""
    return any(t.at == end and t.goes == "right" for scene in scenes for t in scene.things)


def _landmark(canvas: Canvas, thing: Landmark, ground: float, x_of: Callable[[float], float]) -> None:
    left, right = x_of(thing.at), x_of(thing.at + thing.length)
    way = -1 if thing.goes == "left" else 1
    if thing.length and thing.goes:
        tail, nose = (left, right)[::way]
        roof, floor, middle = ground - 21, ground - 5, (left + right) / 2
        body = ((tail, floor), (tail, roof), (nose - way * 8, roof), (nose, floor - 7), (nose, floor))
        canvas.polygon(*body, fill="light")
        for wheel in (left + 7, left + 14, right - 14, right - 7):
            canvas.circle((wheel, ground - 3), 2)
        canvas.arrow((middle - way * 12, ground - 13), (middle + way * 10, ground - 13))
    elif thing.length:
        canvas.box((left, ground - 9), (right, ground), "dark")
    elif thing.goes:
        canvas.circle((left, ground - 8), 7, "dark")
        canvas.arrow((left + way * 10, ground - 8), (left + way * 32, ground - 8))
    else:
        canvas.line((left, ground), (left, ground - 21), stroke="thick")


def _in_words(scene: Scene) -> list[str]:
    things = sorted(scene.things, key=lambda thing: thing.at)
    said = (f"{t.text}, going {t.goes}" if t.goes and t.text else t.text for t in things)
    marked = [distance.text for distance in scene.distances]
    return [scene.name, listed("From left to right", said), listed("Marked", marked) if marked else ""]
