"""Reading a log of answers, as people save one."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from quizapp.errors import QuizError

COLUMNS = ("learner", "item", "skill", "correct")
SEPARATORS = ",;\t|"
LINES_ABOVE_HEADER = 20

_OUTCOMES = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False}
_WHOLE_NUMBER = re.compile(r"([01])(?:[.,]0+)?(?:[eE][+-]?0+)?")


class BadLog(QuizError):
    """The log cannot be read; the message gives the row and the cause."""


class Row(NamedTuple):
    learner: str
    item: str
    skill: str
    correct: bool
    scored: bool = True


def read_log(text: str) -> Iterator[Row]:
    """Rows are numbered as a spreadsheet shows them, so the first answer is usually row 2."""
    # A name must not become two learners because its accent was stored in two ways.
    text = unicodedata.normalize("NFC", text)
    separator, header_number, header = _find_header(text)
    places = [_place(header, column) for column in COLUMNS]
    split = _place(header, "split") if "split" in header else None
    needed = max(*places, split or 0) + 1
    for number, cells in _records(text, separator):
        if number <= header_number or not any(cells):
            continue
        if len(cells) < needed or any(cells[len(header) :]):
            raise BadLog(f"Row {number}: found {len(cells)} values where the header has {len(header)}.")
        learner, item, skill, outcome = values = [cells[place] for place in places]
        if "" in values:
            raise BadLog(f"Row {number}: {COLUMNS[values.index('')]} is empty.")
        correct = _OUTCOMES.get(outcome)
        if correct is None:
            if list(map(_column, cells)) == header:
                continue  # logs joined end to end repeat their header
            correct = _outcome(outcome, number)
        yield Row(learner, item, skill, correct, split is None or _is_test(cells[split], number))


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    number = 0
    try:
        records = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
        for number, cells in enumerate(records, start=1):
            yield number, [cell.strip() for cell in cells]
    except csv.Error as error:
        raise BadLog(
            f"Row {number + 1}: a quotation mark is out of place or a value is too long ({error})."
        ) from error


def _find_header(text: str) -> tuple[str, int, list[str]]:
    """The line and separator that show most of the columns: a title or Excel's `sep=` may come first."""
    best: tuple[int, str, int, list[str]] = (0, ",", 0, [])
    for number, line in enumerate(text.split("\n", LINES_ABOVE_HEADER)[:LINES_ABOVE_HEADER], start=1):
        for separator in SEPARATORS:
            header = [_column(cell) for cell in next(csv.reader([line[:10_000]], delimiter=separator), [])]
            found = sum(column in header for column in COLUMNS)
            if found > best[0]:
                best = (found, separator, number, header)
    if not text.strip():
        raise BadLog("The log is empty.")
    if missing := [column for column in COLUMNS if column not in best[3]]:
        raise BadLog(
            f"Row {best[2] or 1}: the header has no column named {' or '.join(missing)}. "
            f"A log begins with the line {','.join(COLUMNS)}."
        )
    return best[1:]


def _column(cell: str) -> str:
    return cell.strip().strip('"').strip().lower()


def _place(header: list[str], column: str) -> int:
    if header.count(column) > 1:
        raise BadLog(f"The header has more than one column named {column}.")
    return header.index(column)


def _outcome(cell: str, number: int) -> bool:
    whole = _WHOLE_NUMBER.fullmatch(cell)
    correct = _OUTCOMES.get(whole[1] if whole else cell.lower())
    if correct is None:
        raise BadLog(f"Row {number}: correct must be 1 or 0, not {cell[:40]!r}.")
    return correct


def _is_test(cell: str, number: int) -> bool:
    if not cell:
        raise BadLog(f"Row {number}: split is empty.")
    if cell in ("train", "test"):
        return cell == "test"
    return unicodedata.normalize("NFKC", cell).lower().rstrip(".") == "test"
