"""A class list on its way through the preview. The form carries the file, so the server keeps nothing."""

import base64
import re
from dataclasses import dataclass

from flask import request

from quizapp.rosters.reader import read_roster
from quizapp.rosters.roster import MAX_BYTES, CellGrid, Columns, Roster, RosterError, UnclearRoster
from quizapp.services.common.tokens import fingerprint
from quizapp.web.forms.numbers import whole_number

_NAME_FIELDS = ("name", "name2", "name3")
_SHOWN_ROWS, _SHOWN_COLUMNS = 6, 60
_LONGEST_SKIP = 2000
_ROW_NUMBERS = re.compile(r"[0-9]{1,5}(?:[\s,]+[0-9]{1,5})*[\s,]*|")


@dataclass(frozen=True)
class ListPreview:
    """Has a `roster` or a `problem`, and either way what the teacher needs to choose the columns."""

    source: bytes
    picked: bool
    skipped: str  # the rows to leave out, as typed
    grid: CellGrid
    header_row: int
    columns: Columns | None
    sheets: tuple[str, ...]
    roster: Roster | None = None
    problem: str | None = None
    faulty_row: int | None = None
    in_blocks: bool = False

    @property
    def selected(self) -> Columns | None:
        """The columns that the form starts with. Those of one block would drop the blocks beside it."""
        return None if self.in_blocks else self.columns

    @property
    def carried(self) -> str:
        return carried(self.source)

    @property
    def digest(self) -> str:
        """Tells whether what is about to be imported is what was shown."""
        return fingerprint(repr(self.roster and self.roster.pupils))

    @property
    def shown_rows(self) -> list[int]:
        first = self.grid.filled_rows()[:_SHOWN_ROWS]
        below = self.grid.filled_rows(self.header_row)[:3]
        return sorted({*first, *below, *filter(None, (self.header_row, self.faulty_row))})

    @property
    def shown_columns(self) -> list[int]:
        rows, every = self.grid.filled_rows()[:200], range(1, self.grid.width + 1)
        filled = [column for column in every if any(self.grid.cell(row, column) for row in rows)]
        used = filter(None, (*self.columns.name, self.columns.roll)) if self.columns else ()
        return sorted({*filled[:_SHOWN_COLUMNS], *used})


def read_list() -> ListPreview:
    """Raises RosterError where there is nothing to show or choose from."""
    source, form = sent_table(), request.form
    # Columns chosen on one sheet mean nothing on another.
    same_sheet = form.get("sheet", "") == form.get("shown_sheet", "")
    # Until the teacher picks columns, the reader keeps all its own checks.
    picked = same_sheet and ("pick" in form or "picked" in form)
    skipped = f"{form.get('skip', '')} {form.get('skip_too', '')}".strip() if same_sheet else ""
    readable = len(skipped) <= _LONGEST_SKIP and _ROW_NUMBERS.fullmatch(skipped)
    try:
        roster = read_roster(
            source,
            columns=_columns() if picked else None,
            header_row=whole_number(form.get("header")) if picked else None,
            sheet=form.get("sheet") or None,
            skip_rows={int(row) for row in re.findall("[0-9]+", skipped)} if readable else (),
        )
    except UnclearRoster as it:
        partly = (it.grid, it.header_row, it.columns, it.sheets)
        return ListPreview(
            source, picked, skipped, *partly, problem=str(it), faulty_row=it.row, in_blocks=it.in_blocks
        )
    found = (source, picked, skipped, roster.grid, roster.header_row, roster.columns, roster.sheets)
    if not readable:
        return ListPreview(
            *found,
            problem="Give the rows to leave out as numbers, such as 4, 17.",
            in_blocks=bool(roster.beside),
        )
    return ListPreview(*found, roster, in_blocks=bool(roster.beside))


def carried(source: bytes) -> str:
    """For the hidden field `source`, from which `sent_table` reads it again."""
    return base64.urlsafe_b64encode(source).decode()


def sent_table() -> bytes:
    if "source" in request.form:
        try:
            return base64.urlsafe_b64decode(request.form["source"])
        except ValueError:
            raise RosterError("The list was damaged on its way here. Choose it again.") from None
    upload, pasted = request.files.get("file"), request.form.get("pasted", "")
    if upload and upload.filename and pasted.strip():
        raise RosterError("There is both a file and a pasted list. Give one of them.")
    if upload and upload.filename:
        return upload.stream.read(MAX_BYTES + 1)
    if not pasted.strip():
        raise RosterError("Choose a file, or paste the list.")
    return pasted.encode("utf-8-sig")


def _columns() -> Columns | None:
    chosen = [request.form.get(name, "") for name in (*_NAME_FIELDS, "roll")]
    if not any(chosen):
        return None
    *names, roll = map(whole_number, chosen)
    return Columns(tuple(column for column in names if column is not None), roll)
