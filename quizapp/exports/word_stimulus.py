"""Passages, tables and figures in a Word file, and how much of a page they take."""

from collections.abc import Iterator
from itertools import groupby

from quizapp.exports.word_document import INDENT, WIDTH, paragraph, run, sentence, table
from quizapp.exports.word_pictures import POINTS_A_UNIT, Gallery
from quizapp.figures.figure import Figure
from quizapp.maths.prose import Prose
from quizapp.questions.question import Table
from quizapp.questions.stimulus import Stimulus

# Word breaks its own pages, so heights are estimates in points, and on the high side.
LINE = 15
_ACROSS = 95  # characters in a line
_TWIPS_A_CHARACTER = 115
_CELL_MARGINS = 260
_HEADING = 16  # characters


def write_stimulus(stimulus: Stimulus, gallery: Gallery, number: str = "") -> str:
    """All of it is kept with what follows. A lone question's `number` goes before its first line."""
    parts = []
    for row in _rows(stimulus):
        if number and not isinstance(row, str):
            parts.append(paragraph("Question", number, keep=True))
        if isinstance(row, str):
            parts.append(paragraph("Question" if number else "Working", number + sentence(row), keep=True))
        elif isinstance(row, Table):
            gap = paragraph("Cell", "", keep=True)
            style = "Cell" if _is_wide(row) else "Data"
            grid = table(row.headers, row.rows, _widths(row), INDENT, style=style, keep=True)
            parts += gap * (not number), grid, gap
        else:
            parts.append(paragraph("Working", run("  ").join(map(gallery.show, row)), keep=True))
        number = ""
    return "".join(parts)


def stimulus_height(stimulus: Stimulus) -> float:
    height = 0.0
    for row in _rows(stimulus):
        if isinstance(row, str):
            height += text_height(row)
        elif isinstance(row, Table):
            height += (len(row.rows) + (6 if _is_wide(row) else 3)) * (LINE + 3)
        else:
            height += max(figure.height for figure in row) * POINTS_A_UNIT + LINE
    return height


def text_height(text: str) -> float:
    lines = sum(len(line) // _ACROSS + 1 for line in text.split("\n"))
    return (lines + isinstance(text, Prose)) * LINE


def _rows(stimulus: Stimulus) -> Iterator[str | Table | list[Figure]]:
    """Figures that follow one another stand in pairs."""
    for _, group in groupby(stimulus.blocks, type):
        blocks = list(group)
        figures = [block for block in blocks if isinstance(block, Figure)]
        yield from (figures[start : start + 2] for start in range(0, len(figures), 2))
        yield from (block for block in blocks if not isinstance(block, Figure))


def _natural_widths(grid: Table, heading: int) -> list[int]:
    """A heading wraps after that many characters, and a cell does not."""
    columns = zip(grid.headers, *grid.rows, strict=True)
    lengths = (max(min(len(top), heading), *map(len, [*cells, *top.split()]), 1) for top, *cells in columns)
    return [length * _TWIPS_A_CHARACTER + _CELL_MARGINS for length in lengths]


def _is_wide(grid: Table) -> bool:
    return sum(_natural_widths(grid, _HEADING)) > WIDTH - INDENT


def _widths(grid: Table) -> list[int]:
    natural = _natural_widths(grid, 0 if _is_wide(grid) else _HEADING)
    share = min(1, (WIDTH - INDENT) / sum(natural))
    return [int(width * share) for width in natural]
