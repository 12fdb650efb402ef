"""A class list, from a file's bytes or pasted text, to pupils. Nothing here writes anything."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from quizapp.rosters.blocks import ListBlock, find_blocks, only, unread_names
from quizapp.rosters.columns import find_header, headed_columns, unheaded_columns
from quizapp.rosters.delimited import read_text
from quizapp.rosters.headings import Role, role_of
from quizapp.rosters.lines import unpacked
from quizapp.rosters.people import SideColumns
from quizapp.rosters.pupils import Listing
from quizapp.rosters.roster import (
    MAX_BYTES,
    CellGrid,
    Columns,
    ListedPupil,
    Roster,
    RosterError,
    UnclearRoster,
    check_count,
    column_letter,
    roll_key,
)
from quizapp.rosters.summaries import is_summary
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
    grids = [grid for grid in read_grids(source, encoding) if grid.filled_rows()]
    if not grids:
        raise RosterError("The list is empty: there are no students in it.")
    sheets = tuple(grid.sheet for grid in grids if grid.sheet is not None)
    try:
        grid = _named_sheet(grids, sheet) if sheet else _only_list(grids)
        roster = _read_grid(unpacked(grid), columns, header_row, frozenset(skip_rows))
    except UnclearRoster as error:
        error.sheets = sheets
        raise
    notes = (f"Only the sheet “{grid.sheet}” was read.",) if len(grids) > 1 and not sheet else ()
    return replace(roster, sheets=sheets, notes=notes + roster.notes)


def read_grids(source: bytes | str, encoding: str | None) -> list[CellGrid]:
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


def _named_sheet(grids: list[CellGrid], sheet: str) -> CellGrid:
    for grid in grids:
        if (grid.sheet or "").casefold() == sheet.strip().casefold():
            return grid
    have = f"Choose from {_listed(grids)}." if grids[0].sheet else "Only a workbook has sheets."
    raise UnclearRoster(f"No sheet named {sheet[:40]!r} has anything in it. {have}", grids[0])


def _listed(grids: list[CellGrid]) -> str:
    return ", ".join(f"“{grid.sheet}”" for grid in grids)


def _only_list(grids: list[CellGrid]) -> CellGrid:
    if len(grids) == 1:
        return grids[0]
    lists = [grid for grid in grids if _holds_a_list(grid)] or grids
    if len(lists) > 1:
        raise UnclearRoster(
            f"The class could be on any of the sheets {_listed(lists)}. Choose the sheet.", lists[0]
        )
    return lists[0]


def _holds_a_list(grid: CellGrid) -> bool:
    if header := find_header(grid):
        return bool(grid.filled_rows(header))
    try:
        return unheaded_columns(grid)[0].roll is not None
    except UnclearRoster:
        return False


def _read_grid(
    grid: CellGrid, columns: Columns | None, header_row: int | None, skip_rows: frozenset[int]
) -> Roster:
    _check_choices(grid, columns, header_row)
    # A row that the teacher leaves out must not sway the search for the header or the columns.
    searched = replace(grid, hidden_rows=grid.hidden_rows | skip_rows)
    header = find_header(searched) if header_row is None else header_row
    blocks = find_blocks(searched, header) if columns is None else []
    try:
        if blocks:
            roster = _read_blocks(grid, blocks, skip_rows)
        else:
            roster = _read_block(grid, header, columns, columns is not None, skip_rows)
    except UnclearRoster as error:
        error.grid, error.header_row, error.in_blocks = grid, header, bool(blocks)
        raise
    unread = unread_names(searched, header, [roster.columns, *roster.beside])
    return replace(
        roster, notes=(*roster.notes, *unread, *_second_looks(roster), *_missing_rolls(roster.pupils))
    )


def _read_block(
    grid: CellGrid, header: int, columns: Columns | None, chosen: bool, skip_rows: frozenset[int]
) -> Roster:
    searched = replace(grid, hidden_rows=grid.hidden_rows | skip_rows)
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
        error.columns = columns
        raise
    return Roster(tuple(pupils), grid, header, columns, tuple(skipped), tuple(notes))


def _read_blocks(grid: CellGrid, blocks: list[ListBlock], skip_rows: frozenset[int]) -> Roster:
    parts = [_read_block(only(grid, it.span), it.header, it.columns, False, skip_rows) for it in blocks]
    pupils = [replace(pupil, block=block) for block, part in enumerate(parts) for pupil in part.pupils]
    check_count(pupils)
    columns = [part.columns for part in parts]
    letters = [column_letter(each.name[0]) for each in columns]
    notes = [
        f"The names stand side by side, in columns {', '.join(letters[:-1])} and {letters[-1]}. All are read."
    ]
    header = parts[0].header_row
    if clash := _same_roll(pupils):
        first, second = clash
        if not header or role_of(grid.cell(header, columns[0].roll)) is not Role.SERIAL:
            message = (
                f"Row {second.row}: {second.name} in column {letters[second.block]} has the roll number "
                f"{second.roll}, and so has {first.name} in column {letters[first.block]}. "
                "If these are two classes, choose the columns of one."
            )
            raise UnclearRoster(message, grid, second.row)
        pupils = [replace(pupil, roll="") for pupil in pupils]
        columns = [Columns(each.name) for each in columns]
        notes.append("The serial numbers start again in each block, so they are not taken as roll numbers.")
    else:
        notes += dict.fromkeys(note for part in parts for note in part.notes)
    skipped = {(each.row, each.explained): each for part in parts for each in part.skipped}
    in_order = tuple(sorted(skipped.values(), key=lambda each: each.row))
    return Roster(tuple(pupils), grid, header, columns[0], in_order, tuple(notes), beside=tuple(columns[1:]))


def _same_roll(pupils: list[ListedPupil]) -> tuple[ListedPupil, ListedPupil] | None:
    by_roll: dict[str, ListedPupil] = {}
    for pupil in pupils:
        if pupil.roll and (earlier := by_roll.setdefault(roll_key(pupil.roll), pupil)) is not pupil:
            return earlier, pupil
    return None


def _second_looks(roster: Roster) -> list[str]:
    notes = [
        f"Row {pupil.row}: “{pupil.name}” is read as a student's name. Leave the row out if it is not one."
        for pupil in roster.pupils
        if is_summary(pupil.name)
    ]
    side = SideColumns(roster.grid, roster.header_row)
    classes = {side.class_of(pupil.row) for pupil in roster.pupils} - {""}
    if len(classes) > 1:
        notes.append(
            f"The list names {len(classes)} classes or sections. The students of all of them are read."
        )
    return notes


def _check_choices(grid: CellGrid, columns: Columns | None, header_row: int | None) -> None:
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


def _missing_rolls(pupils: Collection[ListedPupil]) -> list[str]:
    names = Counter(pupil.name for pupil in pupils if not pupil.roll)
    notes = [f"No roll number is given for {names.total()} of the {len(pupils)} students."] if names else []
    return notes + [
        f"{count} students are named {name}, with no roll number to tell them apart."
        for name, count in names.items()
        if count > 1
    ]
