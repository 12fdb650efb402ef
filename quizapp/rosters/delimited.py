"""Text, saved or pasted, as a grid."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from quizapp.rosters.cells import clean
from quizapp.rosters.headings import NAMES, is_label, role_of
from quizapp.rosters.lines import split_lines
from quizapp.rosters.roster import MAX_COLUMNS, MAX_ROWS, CellGrid, RosterError, check_size

# In order of trust: a comma is the likeliest to be part of a name.
_SEPARATORS = "\t;|,"
_NO_SEPARATOR = "\x1f"
_SAMPLE_ROWS = 100
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)


def read_text(text: str) -> CellGrid:
    if re.match(r"\s*(<[!?a-zA-Z]|\{\\rtf|[\[{]\s*[\[{\"])", text):
        raise RosterError(
            "This is a web page or another kind of document, not a table. "
            "Open it in a spreadsheet and save as .xlsx or CSV, or copy the list and paste it."
        )
    # A spreadsheet may write a million rows of bare separators below the list.
    text = text.rstrip(_SEPARATORS + " \n") + "\n"
    # A quoted cell may run over several lines, so the exact count waits until the rows are read.
    check_size(text.count("\n") if '"' not in text else text.count("\n") // 5, 0, 0)
    if (declared := _DECLARED.match(text)) and declared[1] != '"':
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    if separator == _NO_SEPARATOR:
        aligned = re.sub(r"(?m)^ +", "", text)
        aligned = re.sub(r" {2,}", "\t", aligned)
        if _score(aligned, "\t")[0]:
            text, separator = aligned, "\t"
    rows = _rows(text, separator)
    return CellGrid(tuple(split_lines(rows) if separator == _NO_SEPARATOR else rows))


def _records(lines: list[str], separator: str) -> Iterator[tuple[list[str], list[str]]]:
    """Each row's cells, with the lines that it came from."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    start = 0
    for cells in reader:
        yield cells, lines[start : reader.line_num]
        start = reader.line_num


def _lines(text: str) -> list[str]:
    return [line + "\n" for line in text.split("\n")]


def _score(text: str, separator: str) -> tuple[bool, float]:
    """Whether this separator reveals a header, and the share of the other rows that it splits."""
    try:
        records = _records(_lines(text[:100_000]), separator)
        sample = list(islice((cells for cells, _ in records if any(cells)), _SAMPLE_ROWS))
    except csv.Error:
        return False, 0
    rows = [[clean(cell) for cell in cells[:MAX_COLUMNS]] for cells in sample]
    roles = ({role_of(cell) for cell in cells[:30]} for cells in rows[:30])
    headed = any(found & NAMES and len(found - {None}) > 1 for found in roles)
    split = [len(cells) > 1 for cells in rows if len(cells) > 1 or not is_label(cells[0])]
    return headed, sum(split) / max(len(split), 1)


def _separator(text: str) -> str:
    scores = {separator: _score(text, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    headed, share = scores[best]
    if headed or share > 0.5:
        return best
    # A few commas belong to names such as "D'Souza, Neil". No name holds one of the others.
    return next((separator for separator in "\t;|" if scores[separator][1]), _NO_SEPARATOR)


def _rows(text: str, separator: str) -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = []
    total = 0
    try:
        for cells, lines in islice(_records(_lines(text[:-1]), separator), MAX_ROWS + 1):
            if len(lines) > 1:
                _check_quotes(cells, lines, separator)
            if not any(cells[MAX_COLUMNS:]):
                del cells[MAX_COLUMNS:]
            total += len(cells) - cells.count("")
            check_size(len(rows) + 1, len(cells), total)
            rows.append(tuple(map(clean, cells)))
    except csv.Error as error:
        raise RosterError(
            f"Row {len(rows) + 1} has a quotation mark that is never closed, or a cell that is far too long."
        ) from error
    return rows


def _check_quotes(cells: list[str], lines: list[str], separator: str) -> None:
    """A stray quotation mark swallows the pupils below it, and only a strict reading notices."""
    list(csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ", strict=True))
    if separator == "\t" and any("\n" in cell and "\t" in cell for cell in cells):
        raise csv.Error("rows inside a cell")
