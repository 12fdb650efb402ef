"""Rows of letters and numbers drawn one under another, so that each column can be read downwards."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from quizapp.figures.canvas import LEFT, RIGHT, Canvas
from quizapp.puzzles.stated import Line, Picture, say

_CAPTION, _WIDEST, _BOX, _PLAIN, _CROSSING = 52, 38, 24, 19, 26
_NOTES = ("place", "move")  # these kinds of row are written without boxes


@dataclass(frozen=True, slots=True)
class Strip:
    kind: str  # it has a caption and a sentence of this name in strips.sentences.toml
    cells: Sequence[str | int]
    marked: Collection[int] = ()
    sources: Sequence[int] = ()  # for each cell, the column of the row above from which it moved


def strips(*rows: Strip, instead: Sequence[Line] = ()) -> Picture:
    """With sentences `instead`, the rows have no captions and those sentences describe them."""
    canvas, y = Canvas(), 2.0
    left = LEFT + (0 if instead else _CAPTION)
    pitch = min(_WIDEST, (RIGHT - left) / max(len(row.cells) for row in rows))
    for row in rows:
        middles = [left + pitch * (column + 0.5) for column in range(len(row.cells))]
        for x, source in zip(middles, row.sources, strict=False):
            canvas.line((middles[source], y), (x, y + _CROSSING - 3), stroke="thin")
        y += _CROSSING * bool(row.sources)
        boxed = row.kind not in _NOTES
        height = _BOX if boxed else _PLAIN
        canvas.label((LEFT, y + height / 2), "" if instead else f"@caption-{row.kind}", "start")
        for column, (x, cell) in enumerate(zip(middles, row.cells, strict=True)):
            marked = column in row.marked
            if boxed:
                corners = (x - pitch / 2 + 1, y), (x + pitch / 2 - 1, y + height)
                canvas.box(*corners, "dark" if marked else "none", "plain" if marked else "thin")
            canvas.label((x, y + height / 2), str(cell), bold=marked)
        y += height + 3
    words = instead or [say(f"row-{row.kind}", cells=list(row.cells)) for row in rows]
    return Picture(canvas.finish(y, ()), tuple(words))
