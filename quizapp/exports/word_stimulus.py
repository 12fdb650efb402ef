"""Passages, tables and figures in a Word file, and how much of a page they take."""

from collections.abc import Iterator
from itertools import groupby

from quizapp.exports import paper
from quizapp.exports.word_column import WordColumn
from quizapp.exports.word_document import paragraph, run, sentence, table
from quizapp.figures.figure import Figure
from quizapp.questions.question import Table
from quizapp.questions.stimulus import Stimulus

_TWIPS_A_CHARACTER = 115
_CELL_MARGINS = 260
_HEADING = 16  # characters


def write_stimulus(stimulus: Stimulus, column: WordColumn, number: str = "") -> str:
    """All of it is kept with what follows. A lone question's `number` goes before its first line."""
    parts = []
    for row in _rows(stimulus, column):
        if number and not isinstance(row, str):
            parts.append(paragraph("Question", number, keep=True))
        if isinstance(row, str):
            parts.append(paragraph("Question" if number else "Working", number + sentence(row), keep=True))
        elif isinstance(row, Table):
            gap = paragraph("Cell", "", keep=True)
            style = "Cell" if _is_wide(row, column) else "Data"
            grid = table(row.headers, row.rows, _widths(row, column), column.indent, style=style, keep=True)
            parts += gap * (not number), grid, gap
        else:
            parts.append(paragraph("Working", run("  ").join(map(column.show, row)), keep=True))
        number = ""
    return "".join(parts)


def stimulus_height(stimulus: Stimulus, column: WordColumn) -> float:
    height = 0.0
    for row in _rows(stimulus, column):
        if isinstance(row, str):
            height += column.text_height(row)
        elif isinstance(row, Table):
            height += (len(row.rows) + (6 if _is_wide(row, column) else 3)) * (column.line + 3)
        else:
            height += max(figure.height * column.scale(figure) for figure in row) + column.line
    return height


def _rows(stimulus: Stimulus, column: WordColumn) -> Iterator[str | Table | list[Figure]]:
    """Across a whole page, figures that follow one another stand in pairs."""
    abreast = 1 if column.compact else 2
    for _, group in groupby(paper.blocks_of(stimulus, column.compact), type):
        blocks = list(group)
        figures = [block for block in blocks if isinstance(block, Figure)]
        yield from (figures[start : start + abreast] for start in range(0, len(figures), abreast))
        yield from (block for block in blocks if not isinstance(block, Figure))


def _natural_widths(grid: Table, heading: int) -> list[int]:
    """A heading wraps after that many characters, and a cell does not."""
    columns = zip(grid.headers, *grid.rows, strict=True)
    lengths = (max(min(len(top), heading), *map(len, [*cells, *top.split()]), 1) for top, *cells in columns)
    return [length * _TWIPS_A_CHARACTER + _CELL_MARGINS for length in lengths]


def _is_wide(grid: Table, column: WordColumn) -> bool:
    return sum(_natural_widths(grid, _HEADING)) > column.room


def _widths(grid: Table, column: WordColumn) -> list[int]:
    natural = _natural_widths(grid, 0 if _is_wide(grid, column) else _HEADING)
    share = min(1, column.room / sum(natural))
    return [int(width * share) for width in natural]
