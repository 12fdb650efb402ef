"""Drawings of a whole and its parts: bars, the hundred square, and two groups that overlap."""

from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Canvas, listed
from quizapp.figures.figure import WIDTH, Figure, Fill
from quizapp.figures.spacing import LINE, text_width

_BAR = 28
_SQUARE = 13


@dataclass(frozen=True, slots=True)
class BarPiece:
    size: float
    text: str  # written in each of its cells
    name: str = ""  # written under it
    fill: Fill = "light"
    cells: int = 1


@dataclass(frozen=True, slots=True)
class Bar:
    pieces: Sequence[BarPiece]
    name: str = ""
    total: str = ""


def bars(rows: Sequence[Bar]) -> Figure:
    """Bars one under another, all to one scale."""
    canvas, y = Canvas(), -8.0
    stretch = (RIGHT - LEFT) / max(sum(piece.size for piece in bar.pieces) for bar in rows)
    for bar in rows:
        y += 10
        if bar.name or bar.total:
            canvas.label((LEFT, y + 7), bar.name, "start", bold=True)
            end = LEFT + stretch * sum(piece.size for piece in bar.pieces)
            clear = LEFT + text_width(bar.name, bold=True) + 10 + text_width(bar.total)
            canvas.label((min(max(end, clear), RIGHT), y + 7), bar.total, "end")
            y += LINE + 1
        y = _bar(canvas, bar, y, stretch)
    return canvas.finish(y, ["Bars drawn to one scale", *map(_in_words, rows)])


def _bar(canvas: Canvas, bar: Bar, top: float, stretch: float) -> float:
    left, bottom, under = float(LEFT), top + _BAR, []
    for piece in bar.pieces:
        width = piece.size * stretch
        cell = width / piece.cells
        fits = text_width(piece.text) + 3 <= cell
        canvas.box((left, top), (left + width, bottom), piece.fill)
        for number in range(piece.cells):
            edge = left + number * cell
            if number:
                canvas.line((edge, top), (edge, bottom), stroke="thin")
            canvas.label((edge + cell / 2, top + _BAR / 2), piece.text if fits else "")
        if text := piece.name if fits else _piece_in_words(piece):
            under.append((left + 2, left + width - 2, piece.cells, text))
        left += width
    if not under:
        return bottom
    places = canvas.label_row(bottom + 19, (((start + end) / 2, text) for start, end, _, text in under))
    for (start, end, cells, text), x in zip(under, places, strict=True):
        middle, y, reach = (start + end) / 2, bottom, max(text_width(text) / 2 - 4, 0)
        if cells > 1:  # A bracket shows that the label is about all of them.
            y += 5
            canvas.line((start, y - 3), (start, y), (end, y), (end, y - 3), stroke="thin")
        canvas.line((middle, y), (min(max(middle, x - reach), x + reach), bottom + 10), stroke="thin")
    return bottom + LINE + 9


def _piece_in_words(piece: BarPiece) -> str:
    amount = f"{piece.cells} × {piece.text}" if piece.cells > 1 and piece.text else piece.text
    return " ".join(filter(None, (piece.name, amount)))


def _in_words(bar: Bar) -> str:
    heading = ", ".join(filter(None, (bar.name, bar.total)))
    return listed(heading, (_piece_in_words(piece) or _cells(piece) for piece in bar.pieces))


def _cells(piece: BarPiece) -> str:
    return f"{piece.cells} equal parts" if piece.cells > 1 else ""


def hundred(shaded: int, lines: Sequence[str]) -> Figure:
    """A square of 100 cells with some shaded, and lines of text beside it."""
    canvas, side = Canvas(), 10 * _SQUARE
    full, rest = divmod(shaded, 10)
    canvas.box((LEFT, 2), (LEFT + side, 2 + side), "none")
    for top, height, cells in ((0, full, 10), (full, 1, rest)):
        if height and cells:
            corner = (LEFT + cells * _SQUARE, 2 + (top + height) * _SQUARE)
            canvas.box((LEFT, 2 + top * _SQUARE), corner, "dark")
    for step in range(_SQUARE, side, _SQUARE):
        canvas.line((LEFT + step, 2), (LEFT + step, 2 + side), stroke="thin")
        canvas.line((LEFT, 2 + step), (LEFT + side, 2 + step), stroke="thin")
    for number, text in enumerate(lines):
        canvas.label((LEFT + side + 10, 12 + number * (LINE + 6)), text, "start", bold=number == 0)
    return canvas.finish(2 + side, [f"A square of 100 cells, with {shaded} shaded", *lines])


def overlap(names: Sequence[str], only: Sequence[str], both: str, neither: str) -> Figure:
    """Two groups as circles. The areas are not to scale."""
    canvas, middle = Canvas(), WIDTH / 2
    canvas.box((LEFT, 2), (RIGHT, 172), "none", "thin")
    fills: tuple[Fill, Fill] = ("light", "dark")
    for side, name, alone, fill in zip((-1, 1), names, only, fills, strict=True):
        canvas.circle((middle + side * 34, 88), 60, fill)
        canvas.label((middle + side * 66, 16), name, bold=True)
        canvas.label((middle + side * 60, 88), alone)
    canvas.label((middle, 88), both, bold=True)
    canvas.label((RIGHT - 8, 160), f"Neither {neither}", "end")
    said = [f"{name} only: {alone}" for name, alone in zip(names, only, strict=True)]
    return canvas.finish(172, ["Two circles that overlap", *said, f"Both: {both}", f"Neither: {neither}"])
