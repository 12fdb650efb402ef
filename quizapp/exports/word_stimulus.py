"""Passages, tables and figures in a Word file, and how much of a page they take."""

from collections.abc import Iterator
from itertools import groupby

from quizapp.exports import paper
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
            parts += (
                gap * (not number),
                table(row.headers, row.rows, _widths(row), INDENT, style="Data", keep=True),
                gap,
            )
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
            wraps = sum(_natural_widths(row)) > WIDTH - INDENT
            height += (len(row.rows) + (6 if wraps else 3)) * (LINE + 3)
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


def _natural_widths(grid: Table) -> list[int]:
    return [longest * _TWIPS_A_CHARACTER + _CELL_MARGINS for longest in paper.column_lengths(grid)]


def _widths(grid: Table) -> list[int]:
    natural = _natural_widths(grid)
    share = min(1, (WIDTH - INDENT) / sum(natural))
    return [int(width * share) for width in natural]
