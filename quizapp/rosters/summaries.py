"""Telling a row of dates, points or totals from a pupil who is called Date or Total.

The word alone never decides. A pupil's row holds what the other pupils' rows hold, such as a roll number or
an email address, and a summary's does not.
"""

import re
from bisect import bisect_left
from collections import Counter
from enum import Enum, auto
from itertools import product

from quizapp.rosters import cells
from quizapp.rosters.headings import NUMBERS, is_label, is_total, role_of
from quizapp.rosters.roster import CellGrid, Columns

_SUMS_UP = (
    "totals?|subtotal|count|strength|sum|average|avg|mean|median|max|maximum|min|minimum|highest|lowest"
    "|points?|marks|date|percent|percentage|present|absent|presentees?|absentees?|attendance|leave|days|posting"
    "|pass|passed|fail|failed|muted|weightage|out|range|sign|signature|headmaster|headmistress|hm|enrolled|roll"
    "|कुल|योग|औसत|उपस्थित|अनुपस्थित|उपस्थिति|पूर्णांक|प्रतिशत|दिनांक|तारीख|पॉइंट|अंक"
)
_BESIDE = (
    "grand|sub|overall|group|class|section|course|daily|monthly|possible|due|working|manual|score|grade|full|no"
    "|nos|number|of|on|the|students?|pupils?|boys|girls|today|छात्र|छात्रा|छात्राएँ|विद्यार्थी|संख्या|छात्रों|की"
)
_SUMMARY = re.compile(
    f"(?:(?:{_BESIDE}) )*(?:{_SUMS_UP})(?: (?:{_SUMS_UP}|{_BESIDE}))*|(no|number) of ({_BESIDE})"
)
_TOTAL_IN_A_NAME = re.compile(r"\b(total|strength)\b", re.IGNORECASE)
_ALSO_NAMES = frozenset({"date", "points", "point", "marks", "max", "min", "mean", "sum"})
_GROUPS = frozenset({"boys", "girls"})
_STAFF = re.compile(r"teacher|principal|signature|शिक्षक|अध्याप|:", re.IGNORECASE)
_FIGURE = re.compile(r"\d{1,9}(\.\d+)?")
_SAMPLED_ROWS = 200


class Likeness(Enum):
    PUPIL = auto()
    SUMMARY = auto()
    EITHER = auto()


def _words(text: str) -> list[str]:
    return re.sub(r"[\d.,:;=%()/'’&*–-]+", " ", text.casefold()).split()


def is_summary(text: str) -> bool:
    """Whether it has only such words as "Overall average" and "No. of absentees" have."""
    return is_total(text) or _SUMMARY.fullmatch(" ".join(_words(text))) is not None


def is_suspect(name: str) -> bool:
    return name.casefold() in _GROUPS or is_summary(name) or _TOTAL_IN_A_NAME.search(name) is not None


def _kind(cell: str) -> str:
    if cells.is_blank(cell):
        return ""
    if cells.is_contact(cell):
        return "contact"
    if cells.is_date(cell) or re.search(r"\d:\d\d", cell):
        return "date"
    return "number" if cells.looks_like_roll(cell) else "text"


class UsualRow:
    """What the rows of undoubted pupils hold, column by column."""

    def __init__(self, grid: CellGrid, header: int, columns: Columns, names: dict[int, str]) -> None:
        self.grid, self.columns, self.names = grid, columns, names
        self.rows = [row for row, name in names.items() if name and not (is_suspect(name) or is_label(name))]
        self.counted = sorted({*self.rows, *(row for row in names if names[row].casefold() in _ALSO_NAMES)})
        self.firsts = Counter(next(filter(None, grid.rows[row - 1])) for row in names)
        sample = self.rows[:_SAMPLED_ROWS]
        self.kinds: dict[int, str] = {}
        for at in range(1, grid.width + 1):
            [(kind, _)] = Counter(_kind(grid.cell(row, at)) for row in sample).most_common(1) or [("", 0)]
            if kind and at not in columns.name:
                self.kinds[at] = kind
        numbering = {at for at in self.kinds if header and role_of(grid.cell(header, at)) in NUMBERS}
        # Marks say nothing, since a total has them too.
        self.telling = {at for at, kind in self.kinds.items() if kind != "number"}
        self.personal = {at for at, kind in self.kinds.items() if kind == "contact" or at == columns.roll}
        self.personal |= numbering
        rolls = (cells.tidy_roll(grid.cell(row, columns.roll)) for row in self.rows)
        self.numbers = {int(roll) for roll in rolls if roll.isdecimal()}

    def vouches_for(self, row: int) -> bool:
        """Whether the row has a pupil's own number or address, or else all that the other pupils have."""
        name = self.names.get(row, "")
        if not cells.looks_like_name(name) or _STAFF.search(name):
            return False
        if is_label(name) and not is_suspect(name) and " " in name and not self._is_in_parts(row):
            return False
        if self.personal:
            return any(self._has(row, at) for at in self.personal)
        if (is_label(name) or self.begins_with_label(row)) and not is_suspect(name):
            return False
        return bool(self.telling) and all(self._has(row, at) for at in self.telling)

    def begins_with_label(self, row: int) -> bool:
        """A form's time or "Class VIII" may begin every row, and is no label then. "Class Teacher" is."""
        at, first = next((at, cell) for at, cell in enumerate(self.grid.rows[row - 1], 1) if cell)
        named = at not in self.columns.name and cells.looks_like_name(self.names.get(row, ""))
        if named and first.casefold() in ("present", "absent"):
            return False
        usual = named and at in self.telling and self._has(row, at)
        return is_label(first) and not (usual and (cells.has_digit(first) or self.firsts[first] > 1))

    def likeness(self, row: int) -> Likeness:
        """For a row whose name `is_suspect`."""
        name, in_parts = self.names[row], self._is_in_parts(row)
        is_phrase = is_summary(name) and len(_words(name)) > 1 and not in_parts
        if is_phrase or name.casefold() in _GROUPS or not cells.looks_like_name(name):
            return Likeness.SUMMARY
        roll = cells.tidy_roll(self.grid.cell(row, self.columns.roll))
        if self.columns.roll and is_label(name) and is_summary(name) and (not roll or roll.isdecimal()):
            return self._count_or_roll(row, roll)
        if self.vouches_for(row) or (in_parts and not self.personal) or (roll and not self.rows):
            return Likeness.PUPIL
        if name.casefold() in _ALSO_NAMES:
            return self._name_or_heading(row)
        figures = self._figures(row)
        if self._lacks_everything(row):
            # Among pupils who have no numbers, only its figures can show a row to be a subtotal.
            amid = self._is_amid(row) and not self.columns.roll
            if amid and not (figures and all(self._sums_up(row, at) for at in figures)):
                return Likeness.SUMMARY if is_label(name) and not is_total(name) else Likeness.EITHER
            return Likeness.SUMMARY if figures or is_label(name) else Likeness.EITHER
        if figures or self.personal or self.telling:
            adds_up = figures and all(self._sums_up(row, at) for at in figures)
            return Likeness.SUMMARY if adds_up else Likeness.EITHER
        if not is_label(name):
            return Likeness.PUPIL
        # "Present" and "Absent" head the parts of a list, but "Total" with no figure totals nothing.
        if not (is_total(name) or _TOTAL_IN_A_NAME.search(name)):
            return Likeness.SUMMARY
        return Likeness.PUPIL if self.rows and row < self.rows[-1] else Likeness.EITHER

    def _name_or_heading(self, row: int) -> Likeness:
        """Rows of dates and of full marks stand at an end of the list, and hold dates and full marks."""
        if self._is_amid(row):
            return Likeness.PUPIL
        in_company = any(is_summary(self.names.get(row + by, "")) for by in (-1, 1))
        if in_company and (self.personal or self._lacks_everything(row)):
            return Likeness.SUMMARY
        figures = self._figures(row)
        if self.names[row].casefold() == "date":
            if any(not _FIGURE.fullmatch(self.grid.cell(row, at)) for at in figures):
                return Likeness.SUMMARY
        elif figures and all(self._is_full_marks(row, at) for at in figures):
            return Likeness.SUMMARY if self._lacks_everything(row) else Likeness.EITHER
        return Likeness.PUPIL

    def _count_or_roll(self, row: int, roll: str) -> Likeness:
        """Whether "40, Total" counts the pupils, or is the fortieth of them."""
        if any(self._has(row, at) for at in self.personal if self.kinds[at] == "contact"):
            return Likeness.PUPIL
        alike = bool(self.telling) and all(self._has(row, at) for at in self.telling)
        if not roll:
            return Likeness.PUPIL if alike else Likeness.SUMMARY
        number = int(roll)
        if number in self.numbers:
            return Likeness.SUMMARY
        if self.numbers and min(self.numbers) - 1 <= number <= max(self.numbers) + 1:
            return Likeness.PUPIL
        counts = number == 0 or any(number == len(rows) for rows in self._covered(row))
        if alike:
            return Likeness.PUPIL
        return Likeness.SUMMARY if counts or (self.rows and not self.numbers) else Likeness.EITHER

    def _is_in_parts(self, row: int) -> bool:
        return sum(bool(self.grid.cell(row, at)) for at in self.columns.name) > 1

    def _is_amid(self, row: int) -> bool:
        return bool(self.rows) and self.rows[0] < row < self.rows[-1]

    def _has(self, row: int, at: int) -> bool:
        return _kind(self.grid.cell(row, at)) == self.kinds[at]

    def _lacks_everything(self, row: int) -> bool:
        witnesses = self.personal | self.telling
        return bool(witnesses) and not any(self._has(row, at) for at in witnesses)

    def _figures(self, row: int) -> list[int]:
        numbered = enumerate(self.grid.rows[row - 1], 1)
        return [at for at, cell in numbered if at not in self.columns.name and cells.has_digit(cell)]

    def _covered(self, row: int) -> tuple[list[int], list[int]]:
        """The pupils that a total here could be of: all above it, or those since the last break."""
        above = self.counted[: bisect_left(self.counted, row)]
        start = len(above) - 1
        while start > 0 and above[start - 1] == above[start] - 1:
            start -= 1
        return above, above[start:]

    def _numbers(self, rows: list[int], at: int) -> list[float]:
        return [float(cell) for row in rows if _FIGURE.fullmatch(cell := self.grid.cell(row, at))]

    def _is_full_marks(self, row: int, at: int) -> bool:
        own = self._numbers([row], at)
        return bool(own) and own[0] >= max(self._numbers(self.rows[:_SAMPLED_ROWS], at), default=0)

    def _sums_up(self, row: int, at: int) -> bool:
        """Whether the cell is the count, the sum or the mean of what stands above it."""
        if self.kinds.get(at) != "number":
            return _kind(self.grid.cell(row, at)) != self.kinds.get(at)
        if self._numbers([row], at) and not self._numbers(self.rows[:_SAMPLED_ROWS], at):
            return True
        is_mean = re.search("av|औसत", self.names[row].casefold())
        for figure, rows in product(self._numbers([row], at), self._covered(row)):
            if len(numbers := self._numbers(rows, at)) > 1:
                if is_mean and abs(figure - sum(numbers) / len(numbers)) <= 0.5:
                    return True
                counts = figure == len(rows) and not self._is_amid(row)
                if not is_mean and (counts or abs(figure - sum(numbers)) < 0.01):
                    return True
        return False
