"""Going down the rows. Each is a pupil, is skipped for a stated reason, or stops the reading."""

import re
from collections import Counter
from collections.abc import Collection

from quizapp.rosters import cells
from quizapp.rosters.headings import NAMES, NUMBERS, Role, is_label, is_total, role_of
from quizapp.rosters.people import SideColumns
from quizapp.rosters.roster import (
    CellGrid,
    Columns,
    ListedPupil,
    Skipped,
    UnclearRoster,
    check_count,
    roll_key,
)
from quizapp.rosters.summaries import Likeness, UsualRow, is_summary, is_suspect

_LABEL = "a title, total or note"
_WEEKDAY = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?", re.IGNORECASE)
_SIGNED = re.compile(r"\(?(mrs?|ms|dr|smt|shri|prof)[. ]|श्रीमती |श्री ", re.IGNORECASE)


class Listing:
    """The rows of one grid under one choice of columns.

    `chosen` means that the teacher picked the columns. Checks that only doubt our own guess then give way,
    while those that find a damaged cell stay.
    """

    def __init__(self, grid: CellGrid, header: int, columns: Columns, chosen: bool) -> None:
        self.grid, self.header, self.columns, self.chosen = grid, header, columns, chosen
        body = grid.filled_rows(header)
        rolls = [self.roll(row) for row in body if self.roll(row) and self.name(row)]
        self.usual_shape = _commonest([cells.shape(roll) for roll in rolls])
        self.usual_length = int(_commonest([str(len(grid.rows[row - 1])) for row in body]) or 0)
        self.last_pupil = max((row for row in body if self.has_usual_roll(row) and self.name(row)), default=0)
        self.top = {_filled(row) for row in grid.rows[:header]}
        self.usual = UsualRow(grid, header, columns, {row: self.name(row) for row in body})
        self.side = SideColumns(grid, header)
        self.by_roll: dict[str, ListedPupil] = {}
        self.by_sender: dict[tuple[str, ...], ListedPupil] = {}

    def roll(self, row: int) -> str:
        return cells.tidy_roll(self.grid.cell(row, self.columns.roll))

    def name(self, row: int) -> str:
        return cells.join_name([self.grid.cell(row, column) for column in self.columns.name])

    def has_usual_roll(self, row: int) -> bool:
        return "9" in self.usual_shape and cells.shape(self.roll(row)) == self.usual_shape

    def unclear(self, row: int, cause: str) -> UnclearRoster:
        return UnclearRoster(f"Row {row}: {cause}.", self.grid, row)

    def read(self, skip_rows: Collection[int]) -> tuple[list[ListedPupil], list[Skipped]]:
        pupils: list[ListedPupil] = []
        skipped = []
        for row, values in enumerate(self.grid.rows, 1):
            if not any(values) or row == self.header:
                continue
            reason = "left out by you" if row in skip_rows else self.reason_to_skip(row)
            if reason := reason or self.repeats_a_pupil(pupil := self.pupil(row)):
                skipped.append(Skipped(row, reason, self.gist(row)))
            else:
                pupils.append(pupil)
            check_count(pupils)
        return pupils, skipped

    def gist(self, row: int) -> str:
        """Enough of a row to know it by. A plain title needs no second look."""
        values = _filled(self.grid.rows[row - 1])
        if row < self.header and is_label(values[0]):
            return ""
        named = cells.looks_like_name(self.name(row))
        return (f"{self.roll(row)} {self.name(row)}".strip() if named else ", ".join(values))[:60]

    def repeats_a_pupil(self, pupil: ListedPupil) -> str | None:
        row, side = pupil.row, self.side
        earlier = self.by_roll.setdefault(roll_key(pupil.roll), pupil) if pupil.roll else pupil
        if earlier is pupil and side.sender(row):
            earlier = self.by_sender.setdefault((_spelling(pupil.name), *side.sender(row)), pupil)
        if earlier is pupil:
            return None
        if self.grid.rows[earlier.row - 1] == self.grid.rows[row - 1]:
            return f"a copy of row {earlier.row}"
        if roll_key(earlier.roll) != roll_key(pupil.roll):
            if self.chosen:
                return None
            twice = f"{pupil.name} is in row {earlier.row} too, with the same address and another roll number"
            raise self.unclear(row, f"{twice}. Leave out the wrong row")
        alike = _spelling(earlier.name) == _spelling(pupil.name)
        if side.is_log and alike and side.class_of(earlier.row) == side.class_of(row):
            return f"the same student as in row {earlier.row}"
        both = f"{pupil.name} has the roll number {pupil.roll}, and so has {earlier.name}"
        raise self.unclear(row, f"{both} in row {earlier.row}. Correct the duplicate roll number")

    def reason_to_skip(self, row: int) -> str | None:
        values = _filled(self.grid.rows[row - 1])
        roll, name = self.roll(row), self.name(row)
        if row in self.grid.hidden_rows:
            return "hidden in the spreadsheet"
        if row < self.header:
            if (
                not self.chosen
                and self.has_usual_roll(row)
                and cells.looks_like_name(name)
                and not is_label(name)
            ):
                raise self.unclear(
                    row, f"“{name}” looks like a student, but is above the header in row {self.header}"
                )
            return "above the header"
        if values in self.top or self.repeats_header(row):
            return "a repeat of the title or header"
        if all(re.fullmatch(r"[-–—_=*:+.` ]+", value) for value in values):
            return "a ruled line"
        if len(values) > 1 and [value.strip("()-") for value in values] == [
            str(number) for number in range(1, len(values) + 1)
        ]:
            return "column numbers"
        if not name and len(values) == 1 and self.is_serial(row):
            return "a serial number with no student"
        if self.side.is_staff(row):
            return "a teacher or an administrator"
        if self.side.is_test_account(row, name):
            return "the course's test account"
        if is_suspect(name) and not is_total(roll):
            return _LABEL if self.is_summary(row, name) else None
        return _LABEL if self.is_note(row, roll, name, values) else None

    def is_summary(self, row: int, name: str) -> bool:
        likeness = self.usual.likeness(row)
        if likeness is Likeness.EITHER and not self.chosen:
            raise self.unclear(
                row,
                f"“{name}” could be a student, or a total or note. "
                "Leave the row out, or choose the columns to keep it",
            )
        return likeness is Likeness.SUMMARY

    def repeats_header(self, row: int) -> bool:
        if not self.header or role_of(self.grid.cell(row, self.columns.name[0])) not in NAMES:
            return False
        used = [*self.columns.name, self.columns.roll]
        return all(
            role_of(self.grid.cell(row, at)) == role_of(self.grid.cell(self.header, at)) for at in used
        )

    def is_serial(self, row: int) -> bool:
        column = next(at for at, value in enumerate(self.grid.rows[row - 1], 1) if value)
        heading = self.grid.cell(self.header, column) if self.header else ""
        return role_of(heading) is Role.SERIAL and self.grid.cell(row, column).isdecimal()

    def is_note(self, row: int, roll: str, name: str, values: tuple[str, ...]) -> bool:
        if is_total(roll) or (not cells.looks_like_name(name) and is_summary(values[0])):
            return True
        if not roll and self.usual.vouches_for(row):
            return False
        if name and roll and not is_label(roll):
            return is_label(name) and not cells.looks_like_roll(roll)
        if name and self.has_usual_roll(row):
            return False
        if self.usual.begins_with_label(row) or (not roll and is_label(name)):
            return True
        if not roll and not name:
            # A name in another column may be a pupil whose row has slipped.
            slipped = any(cells.looks_like_name(value) and not value.islower() for value in values)
            known = any(is_label(value) or is_summary(value) for value in values)
            return known or not slipped or all(map(_WEEKDAY.fullmatch, values))
        # Below the list: a teacher's signature, or a sentence too long to be a name.
        below = 0 < self.last_pupil < row and len(values) == 1
        return below and bool(_SIGNED.match(values[0]) or values[0].count(" ") > 5)

    def pupil(self, row: int) -> ListedPupil:
        roll, name = self.roll(row), self.name(row)
        if not name:
            start = roll or _filled(self.grid.rows[row - 1])[0]
            raise self.unclear(
                row, f"“{start[:40]}” has no name beside it. Add the name, or leave the row out"
            )
        if fault := cells.name_fault(name):
            raise self.unclear(row, f"the name “{name[:40]}” {fault}")
        if fault := cells.roll_fault(roll):
            raise self.unclear(row, f"the roll number “{roll[:40]}” {fault}")
        if cells.UNCALCULATED in name:
            raise self.unclear(row, f"part of the name {cells.name_fault(cells.UNCALCULATED)}")
        if not self.chosen and (doubt := self.doubt(row, roll, name)):
            raise self.unclear(row, f"{doubt}. Correct the row, leave it out, or choose the columns")
        return ListedPupil(roll, name, row)

    def doubt(self, row: int, roll: str, name: str) -> str | None:
        if self.spills(row):
            return "it has more cells than the other rows; a name with a comma in it needs quotation marks"
        if self.columns.roll and not roll and not cells.is_not_given(self.grid.cell(row, self.columns.roll)):
            return f"“{name}” has no roll number"
        if roll and not cells.has_digit(roll):
            return f"“{roll}” does not look like a roll number"
        if cells.is_date(roll):
            return f"the roll number “{roll}” looks like a date"
        if cells.is_contact(name) or (name[0].isdecimal() and cells.looks_like_roll(name)):
            return f"“{name}” does not look like a name"
        if not roll and role_of(name) in (NUMBERS - {Role.RECORD}) | {Role.NAME}:
            return f"“{name}” looks like a heading"
        if not roll and not self.header and cells.has_digit(name):
            return f"“{name}” could be a title, or a name and a roll number in one cell"
        return None

    def spills(self, row: int) -> bool:
        """Whether an unquoted separator has pushed this row's cells to the right."""
        values = self.grid.rows[row - 1]
        length = len(self.grid.rows[self.header - 1]) if self.header else self.usual_length
        after_name = self.grid.cell(row, max(self.columns.name) + 1)
        longer = any(values[length:]) or len(values) > max(length, self.usual_length)
        return longer and cells.looks_like_name(after_name)


def _filled(values: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(filter(None, values))


def _spelling(name: str) -> str:
    return re.sub(r"[ .,'’]", "", name.casefold())


def _commonest(items: list[str]) -> str:
    return Counter(items).most_common(1)[0][0] if items else ""
