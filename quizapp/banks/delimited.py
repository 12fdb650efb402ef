"""CSV files and pasted tables, as rows of cells."""

import csv
import io
import re
from itertools import islice

from quizapp.banks.columns import unheaded_columns
from quizapp.banks.layouts import is_of_answers, is_paper
from quizapp.banks.limits import MAX_CELLS, MAX_COLUMNS, MAX_LINE, MAX_LINES, require_within
from quizapp.banks.styled import Styled, styled
from quizapp.banks.tables import Rows, has_header
from quizapp.errors import QuizError

_SEPARATORS = "\t,;|"
_SAMPLE = 60_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)


def rows_of(text: str) -> Rows | None:
    """None if the text is not a table."""
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    # A spreadsheet may write a million rows of bare separators below the last question.
    text = text[: text.find("\n", len(text.rstrip(_SEPARATORS + " \n"))) + 1 or None]
    samples = {separator: _sample(text, separator) for separator in _SEPARATORS}
    for separator, rows in samples.items():
        header = next((at for at, row in enumerate(rows) if has_header([row])), None)
        if header is not None and not is_paper(rows[:header]) and not is_of_answers(rows[header:]):
            return _rows(text, separator)
    for separator, rows in samples.items():
        if _is_regular(rows, separator) and not is_paper(rows) and unheaded_columns(rows):
            return _rows(text, separator)
    return None


def _sample(text: str, separator: str) -> Rows:
    reader = csv.reader(io.StringIO(text[:_SAMPLE]), delimiter=separator, skipinitialspace=True)
    return [[_cell(cell) for cell in row[:MAX_COLUMNS]] for row in islice(filter(any, reader), 100)]


def _is_regular(rows: Rows, separator: str) -> bool:
    widths = [len(row) for row in rows if len(row) > 1]
    if not widths or len(widths) * 2 <= len(rows):
        return False
    usual = max(set(widths), key=widths.count)
    return usual > 3 and widths.count(usual) * 2 > len(widths) if separator != "\t" else True


def _rows(text: str, separator: str) -> Rows:
    rows: Rows = []
    cells, start = 0, 0
    lines = io.StringIO(text).readlines(MAX_LINES * MAX_LINE)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for row in reader:
            source, start = lines[start : reader.line_num], reader.line_num
            if source[1:]:
                # A stray quotation mark swallows the rows below it, and only a strict reading notices.
                list(csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True))
            elif separator == "\t" and not _is_well_quoted(source[0]):
                row = source[0].split("\t")
            cells += len(row := row if any(row[MAX_COLUMNS:]) else row[:MAX_COLUMNS])
            require_within(len(row), MAX_COLUMNS, "columns")
            require_within(len(rows), MAX_LINES, "rows")
            require_within(cells, MAX_CELLS, "cells")
            rows.append([_cell(cell) for cell in row])
    except csv.Error as error:
        raise QuizError(
            f"Row {len(rows) + 1} has a quotation mark that is never closed, or a cell that is far too long."
        ) from error
    return rows


def _is_well_quoted(line: str) -> bool:
    """A pasted cell that begins with a quotation, as in “"Honest" means”, is not a quoted cell."""
    try:
        list(csv.reader([line], delimiter="\t", strict=True))
    except csv.Error:
        return False
    return True


def _cell(text: str) -> Styled:
    """Without the guards that keep a spreadsheet from taking text for a formula or a date."""
    text = text.strip()
    if guarded := re.fullmatch(r'="([^"]*)"', text):
        text = guarded[1]
    return styled(re.sub(r"^'(?=\s*[=+@＝＋－＠-]|[\d/:. ]+$)", "", text[:MAX_LINE]))
