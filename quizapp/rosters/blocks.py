"""A list printed in two or more blocks side by side, to save paper or to part boys from girls."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from quizapp.rosters.cells import looks_like_name, looks_like_roll, shape, tidy_roll
from quizapp.rosters.columns import column_headings, column_values, could_be_names, find_header, mostly
from quizapp.rosters.headings import NAMES, NUMBERS, Role, is_label, is_relative, role_of
from quizapp.rosters.roster import CellGrid, Columns, column_letter

_GROUP = re.compile(
    r"(names? of (the )?)?(boy|girl)s?['’]?s?( names?)?|छात्राएँ|छात्राएं|बालक|बालिका", re.IGNORECASE
)
_SEARCHED_ROWS = 10
_MOST_BLOCKS = 12


class ListBlock(NamedTuple):
    span: range  # its columns
    header: int
    columns: Columns | None  # None where its own headings say


def only(grid: CellGrid, span: range) -> CellGrid:
    """The same grid with every other column emptied, so that rows and columns keep their numbers."""
    before = ("",) * (span.start - 1)
    return replace(grid, rows=tuple(before + row[span.start - 1 : span.stop - 1] for row in grid.rows))


def find_blocks(grid: CellGrid, header: int) -> list[ListBlock]:
    """Two or more, or none."""
    header = header or next(
        (row for row in grid.filled_rows()[:_SEARCHED_ROWS] if sum(map(_is_group, grid.rows[row - 1])) > 1), 0
    )
    blocks = (_by_headings(grid, header) if header else []) or _by_numbering(grid, header)
    return blocks if 1 < len(blocks) <= _MOST_BLOCKS else []


def _is_group(heading: str) -> bool:
    return _GROUP.fullmatch(heading) is not None


def _spans(grid: CellGrid, starts: list[int]) -> list[range]:
    return [range(start, stop) for start, stop in pairwise([1, *starts[1:], grid.width + 1])]


def _by_headings(grid: CellGrid, header: int) -> list[ListBlock]:
    """The headings repeat: each column of names has the same numbers beside it, or none has any."""
    headings = column_headings(grid, header)
    values = column_values(grid, grid.filled_rows(header))
    roles = {at: Role.NAME if _is_group(text) else role_of(text) for at, text in headings.items()}
    names = [at for at in values if roles[at] is Role.NAME and mostly(looks_like_name, values[at])]
    names = names or [at for at in values if roles[at] is Role.FIRST]
    names = [at for at in names if at not in grid.hidden_columns]
    above = [grid.cell(header - 1, at) for at in names] if header > 1 else []
    if len(names) < 2 or any(map(is_relative, above)):
        return []
    if len({headings[at].casefold() for at in names if not _is_group(headings[at])}) > 1 and not any(
        role in NUMBERS for role in roles.values()
    ):
        return []
    lead = names[0] - min(at for at, role in roles.items() if role in NAMES | NUMBERS)
    starts = [at - lead for at in names]
    spans = _spans(grid, starts)
    numbers = [
        tuple(at - start for at in span if roles[at] in NUMBERS)
        for start, span in zip(starts, spans, strict=True)
    ]
    if len(set(numbers)) > 1 or any(start <= name for name, start in zip(names, starts[1:], strict=False)):
        return []
    blocks = []
    for name, start, span, own in zip(names, starts, spans, numbers, strict=True):
        grouped = Columns((name,), start + own[-1] if own else None) if _is_group(headings[name]) else None
        blocks.append(ListBlock(span, header, grouped))
    return blocks


def _by_numbering(grid: CellGrid, header: int) -> list[ListBlock]:
    """With no headings to say so, the numbers of one block must run on into the next."""
    headings = column_headings(grid, header) if header else {}
    values = column_values(grid, grid.filled_rows(header))
    starts = [
        at
        for at in values
        if mostly(looks_like_roll, values[at])
        and mostly(looks_like_name, values.get(at + 1, []))
        and could_be_names(values[at + 1])
    ]
    for at in starts[1:]:
        if role_of(headings.get(at, "")) is Role.EXTRA or role_of(headings.get(at + 1, "")) is Role.EXTRA:
            return []
    if not 1 < len(starts) <= _MOST_BLOCKS or not _run_on([values[at] for at in starts]):
        return []
    blocks = []
    for at, span in zip(starts, _spans(grid, starts), strict=True):
        shared = header if header and not looks_like_roll(headings[at]) else 0
        blocks.append(ListBlock(span, find_header(only(grid, span)) or shared, Columns((at + 1,), at)))
    return blocks


def _run_on(columns: list[list[str]]) -> bool:
    rolls = [
        tidy_roll(cell) for cells in columns for cell in cells if looks_like_roll(cell) and not is_label(cell)
    ]
    numbers = [int(re.findall(r"\d+", roll)[-1]) for roll in rolls]
    if len(set(map(shape, rolls))) != 1 or len(set(numbers)) < len(numbers):
        return False
    return max(numbers) - min(numbers) < len(numbers) * 1.5


def unread_names(grid: CellGrid, header: int, read: list[Columns]) -> list[str]:
    """A note for each other column that may be more of the class."""
    headings = column_headings(grid, header) if header else {}
    used = {at for columns in read for at in (*columns.name, columns.roll)}
    notes = []
    for at, cells in column_values(grid, grid.filled_rows(header)).items():
        heading = headings.get(at, "")
        if at in used or at in grid.hidden_columns or len(set(cells)) * 2 <= len(cells):
            continue
        unnamed = not heading or (role_of(heading) is None and looks_like_roll(headings.get(at - 1, "")))
        numbered = role_of(heading) is None and role_of(headings.get(at - 1, "")) in NUMBERS
        if not (unnamed or numbered or _is_group(heading) or role_of(heading) is Role.NAME):
            continue
        names = [cell for cell in cells if looks_like_name(cell) and not is_label(cell)]
        if len(names) * 2 > len(cells) and could_be_names(cells):
            notes.append(
                f"Column {column_letter(at)} (“{names[0][:40]}”) was not read. "
                "If it lists more students, read the list again and choose that column."
            )
    return notes
