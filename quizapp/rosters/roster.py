"""What the reader gives back, and its limits. Rows and columns count from 1, as a spreadsheet shows them."""

from dataclasses import dataclass, field
from functools import cached_property

from quizapp.errors import QuizError

MAX_BYTES = 5_000_000
MAX_PUPILS = 5_000
MAX_ROWS = 10_000
MAX_COLUMNS = 500
MAX_CELLS = 250_000
MAX_NAME = 120
MAX_ROLL = 40


@dataclass(frozen=True)
class CellGrid:
    """The cleaned cells of one sheet. Rows of a text file keep their own lengths."""

    rows: tuple[tuple[str, ...], ...]
    sheet: str | None = None
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def cell(self, row: int, column: int | None) -> str:
        cells = self.rows[row - 1]
        return cells[column - 1] if column and column <= len(cells) else ""

    def filled_rows(self, after: int = 0) -> list[int]:
        """The visible rows that hold anything."""
        numbered = enumerate(self.rows[after:], after + 1)
        return [row for row, cells in numbered if any(cells) and row not in self.hidden_rows]


@dataclass(frozen=True)
class Columns:
    """`name` lists the columns to join, in order. `roll` is None for a list of names alone."""

    name: tuple[int, ...]
    roll: int | None = None


@dataclass(frozen=True)
class ListedPupil:
    """`roll` is empty where the list gives none. `block` counts from 0, where lists stand side by side."""

    roll: str
    name: str
    row: int
    block: int = 0

    @property
    def place(self) -> int:
        """A number that no other pupil of the list has."""
        return self.block * MAX_ROWS + self.row


@dataclass(frozen=True)
class Skipped:
    row: int
    reason: str
    text: str = field(default="", compare=False)  # enough of the row to know it by

    @property
    def explained(self) -> str:
        return f"{self.reason} (“{self.text}”)" if self.text else self.reason


@dataclass(frozen=True)
class Roster:
    """`header_row` is 0 where there is none. `notes` are guesses that the teacher should see."""

    pupils: tuple[ListedPupil, ...]
    grid: CellGrid
    header_row: int
    columns: Columns
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]
    sheets: tuple[str, ...] = ()
    beside: tuple[Columns, ...] = ()  # the further blocks of a list that has several side by side


class RosterError(QuizError):
    """The class list cannot be read."""


class UnclearRoster(RosterError):
    """The cells were read, but the teacher must choose columns or a sheet, or mend or skip `row`."""

    def __init__(self, message: str, grid: CellGrid, row: int | None = None) -> None:
        super().__init__(message)
        self.grid = grid
        self.row = row
        # The reader fills these in with as much as it had worked out.
        self.header_row = 0
        self.columns: Columns | None = None
        self.sheets: tuple[str, ...] = ()
        self.in_blocks = False


def column_letter(column: int) -> str:
    before, last = divmod(column - 1, 26)
    return (column_letter(before) if before else "") + chr(ord("A") + last)


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def roll_key(roll: str) -> str:
    """Equal for two spellings of one roll number, such as 7 and 007, or 8b1 and 8B1."""
    return roll.casefold().lstrip("0") or roll[:1]


def check_count(pupils: list[ListedPupil]) -> None:
    if len(pupils) > MAX_PUPILS:
        raise RosterError(f"The list is too large: it has more than {MAX_PUPILS:,} students.")


def check_size(rows: int, columns: int, cells: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise RosterError(
                f"The list is too large: it has more than {limit:,} {what}. "
                "Copy one class's roll numbers and names into a new file."
            )
