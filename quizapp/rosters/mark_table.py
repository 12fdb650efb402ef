"""A table of marks, from a file or pasted text, as rows of cells. What the cells mean is not decided here."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from quizapp.rosters.cells import UNCALCULATED, is_date, join_name, tidy_roll
from quizapp.rosters.headings import Role, role_of
from quizapp.rosters.reader import read_grids
from quizapp.rosters.roster import CellGrid, RosterError, column_letter
from quizapp.rosters.summaries import is_summary

_SEARCHED_ROWS = 30
_QUESTION = re.compile(
    r"(?:(?:question|ques|q)\.? ?(?:no\.? ?)?)?([0-9]{1,3})\.? ?(?:\(?([ab])\b\)?)?"
    r"(?:[ :-]*\(?(option|answer|mark|score)s?\)?)? ?(?:[(\[].*[)\]]|/ ?[\d.]+)?",
    re.IGNORECASE,
)
_SAME = {"mark": "marks", "score": "marks"}
_ABSENT = ("absent", "abs", "ab")
_YES, _NO = (*_ABSENT, "yes", "y", "true", "1"), ("no", "n", "false", "0", "present")
# A workbook's times are read as dates, on the day from which it counts.
_TIME = re.compile(r"1899-12-3[01]|\d+:\d\d:00(\.0+)?|\d+:\d\d(:\d\d)? ?[ap]m", re.IGNORECASE)
_NO_HEADER = (
    "There is no row of headings. It needs “Roll” or “Name”, and then “Q1”, “Q2” and so on. "
    "If you are pasting, copy the headings and the names too."
)


@dataclass(frozen=True)
class QuestionColumn:
    column: int
    position: int
    holds: str  # "option", "answer" or "marks"; empty where the heading does not say


@dataclass(frozen=True)
class TableRow:
    number: int
    roll: str
    name: str
    paper: str  # the set, as typed
    absent: bool | None  # None where the row does not say
    cells: dict[int, str]  # by position; only those that hold something


@dataclass(frozen=True)
class MarkTable:
    questions: dict[int, QuestionColumn]  # by position
    rows: list[TableRow]
    unread: list[str]  # the headings of the other columns
    hidden_rows: int


def read_mark_table(source: bytes, labels: Sequence[str]) -> MarkTable:
    """`labels` are the paper's question numbers, in order."""
    headed = [(grid, row) for grid in read_grids(source, None) if (row := _header_of(grid))]
    if not headed:
        raise RosterError(_NO_HEADER)
    if len(headed) > 1:
        sheets = " and ".join(f"“{grid.sheet}”" for grid, _ in headed[:2])
        raise RosterError(f"The sheets {sheets} both hold marks. Copy the right one and paste it.")
    [(grid, header)] = headed
    questions, named, unread = _columns(grid, header, labels)
    body = [row for row in grid.filled_rows(header) if grid.rows[row - 1] != grid.rows[header - 1]]
    rows = [_row(grid, row, questions, named) for row in body]
    rows = [row for row in rows if not is_summary(row.roll or row.name)]
    hidden = sum(any(grid.rows[row - 1]) for row in grid.hidden_rows if header < row <= len(grid.rows))
    return MarkTable(questions, rows, unread, hidden)


def damage_in(text: str) -> str:
    """Why a cell cannot be what the teacher typed, or nothing."""
    if is_date(text) or _TIME.fullmatch(text):
        return (
            "The spreadsheet has turned this into a date or a time, as it does with 1/2 and 3:4. "
            "Format the column as Text, and type it again."
        )
    if text == UNCALCULATED:
        return "This is a formula with no saved result. Open the file in a spreadsheet and save it again."
    return ""


def _header_of(grid: CellGrid) -> int:
    for row in grid.filled_rows()[:_SEARCHED_ROWS]:
        cells = grid.rows[row - 1]
        if {"roll", "name"} & set(map(_purpose, cells)) and any(map(_as_question, cells)):
            return row
    return 0


def _as_question(heading: str) -> re.Match[str] | None:
    return _QUESTION.fullmatch(unicodedata.normalize("NFKC", heading))


def _purpose(heading: str) -> str:
    plain = heading.casefold().rstrip("?.:")
    if plain in ("set", "set no", "absent"):
        return plain.split()[0]
    role = role_of(heading)
    return "roll" if role is Role.ROLL else "name" if role is Role.NAME else ""


def _columns(
    grid: CellGrid, header: int, labels: Sequence[str]
) -> tuple[dict[int, QuestionColumn], dict[str, int], list[str]]:
    questions: dict[int, QuestionColumn] = {}
    named: dict[str, int] = {}
    unread = []
    for column, heading in enumerate(grid.rows[header - 1], 1):
        where = f"Column {column_letter(column)} is headed “{heading[:40]}”"
        if asked := _as_question(heading):
            label = str(int(asked[1])) + (f"({asked[2].lower()})" if asked[2] else "")
            if f"{label}(a)" in labels:
                raise RosterError(f"{where}. That question has a choice: use Q{label}(a) and Q{label}(b).")
            if label not in labels:
                raise RosterError(f"{where}, but this paper has no question {label}. Is it the right file?")
            if (position := labels.index(label) + 1) in questions:
                raise RosterError(f"{where}, and an earlier column is for question {label} too.")
            holds = (asked[3] or "").lower()
            questions[position] = QuestionColumn(column, position, _SAME.get(holds, holds))
        elif purpose := _purpose(heading):
            if named.setdefault(purpose, column) != column:
                raise RosterError(
                    f"{where}, and column {column_letter(named[purpose])} holds the same thing."
                )
        elif any(grid.cell(row, column) for row in grid.filled_rows(header)):
            unread.append(heading[:40] or column_letter(column))
    return questions, named, unread


def _row(grid: CellGrid, row: int, questions: dict[int, QuestionColumn], named: dict[str, int]) -> TableRow:
    roll, name, paper, said = (grid.cell(row, named.get(each)) for each in ("roll", "name", "set", "absent"))
    if said and said.casefold() not in (*_YES, *_NO):
        raise RosterError(f"Row {row} has “{said[:40]}” under Absent. Write yes, or leave it empty.")
    # A CSV file made safe for Excel has an apostrophe before a minus sign.
    texts = {at: grid.cell(row, each.column).removeprefix("'") for at, each in questions.items()}
    cells = {at: text for at, text in texts.items() if text}
    absent = said.casefold() in _YES if said else None
    if cells and all(text.casefold() in _ABSENT for text in cells.values()):
        cells, absent = {}, True
    return TableRow(row, tidy_roll(roll), join_name([name]), tidy_roll(paper), absent, cells)
