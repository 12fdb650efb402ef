"""Finding the header, and the columns that hold roll numbers and names."""

import re
from collections.abc import Callable
from typing import NamedTuple

from quizapp.rosters.cells import (
    has_digit,
    is_blank,
    is_contact,
    is_date,
    is_not_given,
    looks_like_name,
    looks_like_roll,
    tidy_roll,
    without_bullet,
)
from quizapp.rosters.headings import NAMES, NUMBERS, Role, heads_marks, is_label, role_of
from quizapp.rosters.roster import CellGrid, Columns, UnclearRoster, column_letter
from quizapp.rosters.summaries import is_summary

_SEARCHED_ROWS = 50
_SAMPLED_ROWS = 200
_NEVER_A_NAME = re.compile(r"[a-z]|male|female|boy|girl|yes|no", re.IGNORECASE)


class _Headed(NamedTuple):
    grid: CellGrid
    header: int
    headings: dict[int, str]  # by column
    values: dict[int, list[str]]  # by column, for those that hold anything
    found: dict[Role | None, list[int]]  # the columns whose headings have each role


def find_header(grid: CellGrid) -> int:
    """The last row of the header, or 0. A title may say "Students" too, so the fullest row wins."""
    best, header = 0, 0
    for row in grid.filled_rows()[:_SEARCHED_ROWS]:
        cells = grid.rows[row - 1]
        roles = set(map(role_of, cells))
        # A pupil called Sid or Nam is not a heading, and has a number beside the name.
        if any(cell.isdecimal() for cell in cells) and not (roles & NAMES and roles - NAMES - {None}):
            continue
        score = 3 * bool(roles & NAMES) + 2 * bool(roles & NUMBERS)
        if score > best and (roles & NAMES or Role.ROLL in roles):
            best, header = score, row
    if header and _continues_header(grid, header + 1):
        return header + 1
    return header


def _continues_header(grid: CellGrid, row: int) -> bool:
    """A merged "Name" above "First" and "Last", or "Student" and "Father" above "Name" and "Name"."""
    if not 1 < row <= len(grid.rows):
        return False
    above, below = grid.rows[row - 2], grid.rows[row - 1]
    return (
        above != below
        # "Learner" under "User type" is a pupil's cell.
        and any(
            role_of(cell) in NAMES and role_of(grid.cell(row - 1, at)) is not Role.EXTRA
            for at, cell in enumerate(below, 1)
        )
        and any(role_of(cell) in NUMBERS and not grid.cell(row, at) for at, cell in enumerate(above, 1))
    )


def column_headings(grid: CellGrid, header: int) -> dict[int, str]:
    rows = (header - 1, header) if _continues_header(grid, header) else (header,)
    return {
        column: " ".join(grid.cell(row, column) for row in rows).strip()
        for column in range(1, grid.width + 1)
    }


def column_values(grid: CellGrid, rows: list[int]) -> dict[int, list[str]]:
    """What each column holds in these rows, leaving out empty columns."""
    sample = rows[:_SAMPLED_ROWS]
    columns = {at: [without_bullet(grid.cell(row, at)) for row in sample] for at in range(1, grid.width + 1)}
    filled = {
        at: [cell for cell in cells if not is_blank(cell) and cell != "*"] for at, cells in columns.items()
    }
    return {at: cells for at, cells in filled.items() if cells}


def _numbers_the_columns(cells: tuple[str, ...]) -> bool:
    return [cell.strip("()-") for cell in cells if cell][:3] in (["1", "2"], ["1", "2", "3"])


def _sums_up(cells: tuple[str, ...]) -> bool:
    return is_summary(next(filter(None, cells)))


def mostly(test: Callable[[str], object], cells: list[str]) -> bool:
    return sum(bool(test(cell)) for cell in cells) * 2 > len(cells)


def _could_be_rolls(cells: list[str]) -> bool:
    return (
        mostly(looks_like_roll, cells)
        and not mostly(lambda cell: is_date(cell) or is_contact(cell), cells)
        and len(set(cells)) * 2 > len(cells)
    )


def _either(grid: CellGrid, header: int, columns: list[int], what: str) -> UnclearRoster:
    row = header or grid.filled_rows()[0]
    rows = grid.filled_rows(row - 1)
    tops = {at: next(filter(None, (grid.cell(each, at) for each in rows)), "") for at in columns[:4]}
    listed = " or ".join(f"{column_letter(at)} (“{top[:40]}”)" for at, top in tops.items())
    return UnclearRoster(f"Row {row}: the {what} could be in column {listed}. Choose the columns.", grid, row)


def headed_columns(grid: CellGrid, header: int) -> tuple[Columns, list[str]]:
    """The columns that the header names, and notes on any guess."""
    headings = column_headings(grid, header)
    body = [row for row in grid.filled_rows(header) if not _numbers_the_columns(grid.rows[row - 1])]
    values = column_values(grid, body)
    # A total under a column of "Not allotted" must not make it look filled.
    listed = column_values(grid, [row for row in body if not _sums_up(grid.rows[row - 1])] or body)
    for at in list(values):
        if role_of(headings[at]) not in NAMES and all(map(is_not_given, listed.get(at, ()))):
            del values[at]
    found: dict[Role | None, list[int]] = {}
    for column in values:
        found.setdefault(role_of(headings[column]), []).append(column)
    for role, columns in found.items():
        found[role] = [at for at in columns if at not in grid.hidden_columns] or columns
    table = _Headed(grid, header, headings, values, found)
    name = _name_columns(table)
    roll, notes = _roll_column(table, name)
    return Columns(name, roll), notes


def _name_columns(table: _Headed) -> tuple[int, ...]:
    grid, header, headings, values, found = table
    whole, first, middle, last = (
        found.get(role, []) for role in (Role.NAME, Role.FIRST, Role.MIDDLE, Role.LAST)
    )
    # "Student" may head a column of numbers, and "Name" may have its Hindi spelling beside it.
    whole = [at for at in whole if not mostly(str.isdecimal, values[at])] or whole
    whole = [at for at in whole if not re.search("hindi|हिंदी|हिन्दी", headings[at].casefold())] or whole
    if last and not first and not whole:
        # "F. Name" is the father's, unless nothing else could go with the surname.
        first = [at for at in values if re.fullmatch(r"f\W?_?name", headings[at].casefold())]
    for columns in (whole, first, middle, last):
        if len(columns) > 1:
            raise _either(grid, header, columns, "name")
    if whole and (first or not last or _includes(grid, header, whole[0], last[0])):
        parts = whole
    elif whole or first:
        parts = (whole or first) + middle + last
    else:
        message = f"Row {header}: no column with names in it is headed “Name”. Choose the columns."
        raise UnclearRoster(message, grid, header)
    beside = parts[-1] + 1
    if not last and beside in values and not headings[beside]:
        cells = values[beside]
        if len(cells) * 2 > len(values[parts[0]]) and could_be_names(cells):
            message = (
                f"Row {header}: column {column_letter(beside)} has no heading, "
                "and may hold the rest of each name. Choose the columns."
            )
            raise UnclearRoster(message, grid, header)
    return tuple(parts)


def _includes(grid: CellGrid, header: int, whole: int, last: int) -> bool:
    """Whether "Name" already holds what "Surname" does."""
    pairs = [(grid.cell(row, whole), grid.cell(row, last)) for row in grid.filled_rows(header)]
    inside = [
        f" {part} ".casefold() in f" {name} ".replace(",", " ").casefold() for name, part in pairs if part
    ]
    return sum(inside) * 2 > len(inside)


def _roll_column(table: _Headed, name: tuple[int, ...]) -> tuple[int | None, list[str]]:
    grid, header, headings, values, found = table
    unnamed = [at for at in found.get(None, []) + found.get(Role.NAME, []) if at not in name]
    unknown = [at for at in unnamed if _could_be_rolls(values[at]) and not _holds_marks(table, at)]
    lesser = found.get(Role.ADMISSION, []) + found.get(Role.SERIAL, [])
    best = (Role.ROLL, Role.OTHER_ROLL, Role.SCHOOL_ID, Role.IDENTIFIER)
    columns = next((found[role] for role in best if role in found), None)
    if not columns and (
        records := [at for at in found.get(Role.RECORD, []) if mostly(looks_like_roll, values[at])]
    ):
        columns = found.get(Role.ADMISSION) or records
    if not columns:
        empty = [at for at, heading in headings.items() if role_of(heading) is Role.ROLL]
        if unknown or (empty and lesser):
            raise _either(grid, header, sorted(empty + lesser + unknown), "roll number")
        columns = lesser
    if not columns:
        return None, []
    if len(columns) > 1:
        raise _either(grid, header, sorted(columns), "roll number")
    if columns[0] in found.get(Role.ROLL, []):
        return columns[0], []
    return columns[0], [
        f"No column is headed “Roll No”, so “{headings[columns[0]]}” is taken as the roll number."
    ]


def _holds_marks(table: _Headed, column: int) -> bool:
    """A gradebook's columns have any title that the teacher gave, but a row of points gives them away."""
    if heads_marks(table.headings[column]):
        return True
    for row in table.grid.filled_rows(table.header):
        first = next(filter(None, table.grid.rows[row - 1]))
        if is_summary(first) and re.search("points|average|max", first.casefold()):
            return has_digit(table.grid.cell(row, column)) or first == "Points"
    return False


def could_be_names(cells: list[str]) -> bool:
    return mostly(
        lambda cell: not (looks_like_roll(cell) or is_contact(cell) or _NEVER_A_NAME.fullmatch(cell)), cells
    )


def unheaded_columns(grid: CellGrid) -> tuple[Columns, list[str]]:
    """Without a header, only one column may look like names and at most one like roll numbers."""
    filled = grid.filled_rows()
    rows = [row for row in filled if not is_label(next(filter(None, grid.rows[row - 1])))] or filled
    values = column_values(grid, rows)
    names = [at for at, cells in values.items() if could_be_names(cells)]
    rolls = [at for at, cells in values.items() if _could_be_rolls(cells)]
    if len(names) > 1:
        raise _either(grid, 0, names, "list has no header, and the name")
    if len(rolls) > 1:
        raise _either(grid, 0, rolls, "list has no header, and the roll number")
    if not names or not (rolls or mostly(looks_like_name, values[names[0]])):
        message = (
            f"Row {rows[0]}: the list has no header, and no column looks like names. Choose the columns."
        )
        raise UnclearRoster(message, grid, rows[0])
    numbers = [at for at, cells in values.items() if at < names[0] and mostly(has_digit, cells)]
    if (numbers and not rolls) or (rolls and rolls[0] > names[0] and _could_be_marks(values[rolls[0]])):
        raise _either(grid, 0, rolls or numbers, "list has no header, and the roll number")
    note = "The list has no header, so the columns were chosen by what they hold."
    return Columns((names[0],), rolls[0] if rolls else None), [note]


def _could_be_marks(cells: list[str]) -> bool:
    rolls = [tidy_roll(cell) for cell in cells]
    if not all(re.fullmatch(r"(0|[1-9]\d{0,2})(\.\d+)?", roll) for roll in rolls):
        return False
    numbers = [float(roll) for roll in rolls]
    # Pupils who have left leave gaps, but marks do not climb by ones and twos for long.
    if len(numbers) > 3 and numbers == sorted(set(numbers)) and numbers[-1] - numbers[0] < 2 * len(numbers):
        return False
    return numbers != [numbers[0] + step for step in range(len(numbers))]
