"""A class list, from a file's bytes or pasted text, to pupils. Nothing here writes anything."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from quizapp.rosters.columns import find_header, headed_columns, unheaded_columns
from quizapp.rosters.delimited import read_text
from quizapp.rosters.pupils import Listing
from quizapp.rosters.roster import MAX_BYTES, Columns, Grid, ListedPupil, Roster, RosterError, UnclearRoster
from quizapp.rosters.workbook import read_workbook, save_as
from quizapp.textfiles import NotText, binary_kind, decode


def read_roster(
    source: bytes | str,
    *,
    columns: Columns | None = None,
    header_row: int | None = None,
    sheet: str | None = None,
    skip_rows: Collection[int] = (),
    encoding: str | None = None,
) -> Roster:
    """Whatever is left as None is worked out. A `header_row` of 0 says that there is no header."""
    grids = [grid for grid in _grids(source, encoding) if grid.filled_rows()]
    if not grids:
        raise RosterError("The list is empty: there are no students in it.")
    sheets = tuple(grid.sheet for grid in grids if grid.sheet is not None)
    try:
        grid = _named_sheet(grids, sheet) if sheet else _only_list(grids)
        roster = _read_grid(grid, columns, header_row, frozenset(skip_rows))
    except UnclearRoster as error:
        error.sheets = sheets
        raise
    notes = (f"Only the sheet “{grid.sheet}” was read.",) if len(grids) > 1 and not sheet else ()
    return replace(roster, sheets=sheets, notes=notes + roster.notes)


def _grids(source: bytes | str, encoding: str | None) -> list[Grid]:
    if isinstance(source, str):
        source, encoding = source[: MAX_BYTES + 1].encode("utf-8", "surrogatepass"), "utf-8"
    if len(source) > MAX_BYTES:
        raise RosterError(f"The file is too large: a class list may be up to {MAX_BYTES // 10**6} MB.")
    if source.startswith(b"PK\x03\x04"):
        return read_workbook(source)
    if source.startswith(b"\xd0\xcf\x11\xe0"):
        raise save_as("an old Excel (.xls) or Word file, or a workbook with a password")
    if kind := binary_kind(source):
        raise RosterError(
            f"This is {kind}. Put the list in a spreadsheet and save as .xlsx or CSV, or paste it."
        )
    try:
        return [read_text(decode(source, encoding))]
    except NotText as error:
        raise RosterError(str(error)) from error


def _named_sheet(grids: list[Grid], sheet: str) -> Grid:
    for grid in grids:
        if (grid.sheet or "").casefold() == sheet.strip().casefold():
            return grid
    have = f"Choose from {_listed(grids)}." if grids[0].sheet else "Only a workbook has sheets."
    raise UnclearRoster(f"No sheet named {sheet[:40]!r} has anything in it. {have}", grids[0])


def _listed(grids: list[Grid]) -> str:
    return ", ".join(f"“{grid.sheet}”" for grid in grids)


def _only_list(grids: list[Grid]) -> Grid:
    if len(grids) == 1:
        return grids[0]
    lists = [grid for grid in grids if _holds_a_list(grid)] or grids
    if len(lists) > 1:
        raise UnclearRoster(
            f"The class could be on any of the sheets {_listed(lists)}. Choose the sheet.", lists[0]
        )
    return lists[0]


def _holds_a_list(grid: Grid) -> bool:
    if header := find_header(grid):
        return bool(grid.filled_rows(header))
    try:
        return unheaded_columns(grid)[0].roll is not None
    except UnclearRoster:
        return False


def _read_grid(
    grid: Grid, columns: Columns | None, header_row: int | None, skip_rows: frozenset[int]
) -> Roster:
    _check_choices(grid, columns, header_row)
    # A row that the teacher leaves out must not sway the search for the header or the columns.
    searched = replace(grid, hidden_rows=grid.hidden_rows | skip_rows)
    header = find_header(searched) if header_row is None else header_row
    chosen = columns is not None
    notes: list[str] = []
    try:
        if not searched.filled_rows(header):
            raise UnclearRoster("The list has no students below its header.", grid, header or None)
        if columns is None:
            columns, notes = headed_columns(searched, header) if header else unheaded_columns(searched)
        pupils, skipped = Listing(grid, header, columns, chosen).read(skip_rows)
        if not pupils:
            raise UnclearRoster("No students were found in the list. Choose the columns.", grid)
    except UnclearRoster as error:
        error.grid, error.header_row, error.columns = grid, header, columns
        raise
    return Roster(tuple(pupils), grid, header, columns, tuple(skipped), (*notes, *_missing_rolls(pupils)))


def _check_choices(grid: Grid, columns: Columns | None, header_row: int | None) -> None:
    if header_row is not None and not 0 <= header_row <= len(grid.rows):
        raise UnclearRoster(f"The header must be one of rows 1 to {len(grid.rows)}, or 0 for none.", grid)
    if columns is None:
        return
    used = [*columns.name, *([] if columns.roll is None else [columns.roll])]
    if not columns.name:
        raise UnclearRoster("Choose the column that holds the names.", grid)
    if len(set(used)) < len(used):
        raise UnclearRoster("One column was chosen twice. Choose a different one for each part.", grid)
    if min(used) < 1 or max(used) > grid.width:
        raise UnclearRoster(f"There is no such column: the list has {grid.width}.", grid)


def _missing_rolls(pupils: list[ListedPupil]) -> list[str]:
    names = Counter(pupil.name for pupil in pupils if not pupil.roll)
    notes = [f"No roll number is given for {names.total()} of the {len(pupils)} students."] if names else []
    return notes + [
        f"{count} students are named {name}, with no roll number to tell them apart."
        for name, count in names.items()
        if count > 1
    ]
