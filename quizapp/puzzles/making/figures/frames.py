"""Putting parts on the page: alone as an option, or in a row of frames."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import Canvas
from quizapp.figures.figure import WIDTH, Figure, Fill, Point, Stroke
from quizapp.figures.spacing import LINE
from quizapp.puzzles.making.figures.parts import REACH, MovingPart
from quizapp.puzzles.making.figures.shapes import CIRCLE, LETTERS
from quizapp.puzzles.stated import Line, Picture

OPTION = 112  # the side of an option's picture
_GUTTER = 6
_CIRCLE_SIZE = 0.8  # so that it looks as large as the other symbols


@dataclass(frozen=True, slots=True)
class Pane:
    """A patch of a canvas, with its own origin and unit."""

    canvas: Canvas
    origin: complex
    unit: float

    def point(self, at: complex) -> Point:
        on_page = self.origin + self.unit * at
        return on_page.real, on_page.imag

    def line(self, points: Iterable[complex], stroke: Stroke = "plain") -> None:
        self.canvas.line(*map(self.point, points), stroke=stroke)

    def polygon(self, points: Iterable[complex], fill: Fill = "none", stroke: Stroke = "plain") -> None:
        self.canvas.polygon(*map(self.point, points), fill=fill, stroke=stroke)

    def frame(self, stroke: Stroke = "plain") -> None:
        self.polygon(SQUARE, stroke=stroke)

    def parts(self, parts: Iterable[MovingPart]) -> None:
        for part in parts:
            fill: Fill = "solid" if part.solid else "none"
            if part.shape == CIRCLE:
                self.canvas.circle(self.point(part.at), round(_CIRCLE_SIZE * part.size * self.unit, 1), fill)
            for path in part.paths():
                if part.shape in LETTERS:
                    self.line(path)
                else:
                    self.polygon(path, fill)


SQUARE = tuple(REACH * corner for corner in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j))


def picture(canvas: Canvas, height: float, words: Iterable[Line], width: float = WIDTH) -> Picture:
    figure = Figure(width, height, tuple(canvas.shapes), tuple(canvas.labels), "", must_be_seen=True)
    return Picture(figure, tuple(words))


def framed(parts: Sequence[MovingPart], words: Iterable[Line], width: float = OPTION) -> Picture:
    """One frame. An option is as wide as it is high, and a step of a solution has the page's width."""
    window = Pane(Canvas(), complex(width, OPTION) / 2, (OPTION - 4) / (2 * REACH))
    window.frame()
    window.parts(parts)
    return picture(window.canvas, OPTION, words, width)


def numbered_windows(canvas: Canvas, count: int, across: int) -> tuple[list[Pane], float]:
    """Room for frames in rows, each over its number, and the height of them all."""
    side = min(OPTION - 4, (WIDTH - 4 + _GUTTER) // across - _GUTTER)
    row_height = side + LINE + _GUTTER
    windows = []
    for index in range(count):
        row, column = divmod(index, across)
        x, y = WIDTH / 2 + (column - (across - 1) / 2) * (side + _GUTTER), 2 + row * row_height + side / 2
        windows.append(Pane(canvas, complex(x, y), side / (2 * REACH)))
        canvas.label((x, y + side / 2 + 10), str(index + 1))
    return windows, -(-count // across) * row_height
