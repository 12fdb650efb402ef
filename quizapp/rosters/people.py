"""What an export's other columns say about a person: that they teach, or that they are listed twice."""

import re

from quizapp.rosters.roster import CellGrid

_ROLE = re.compile(r"user ?type|\(user_type\)|^roles?$")
_STAFF = re.compile(
    r"(facility_|class_|non-editing |editing|super ?)?(coach|admin|teacher|manager|instructor|ta)"
)
_CLASS = re.compile(
    r"^((enter |select )?your )?(class|section|sec|division|div|std|batch)\W*$|enrolled_in|^कक्षा$"
)
_WHEN = re.compile(
    r"time ?stamp|^(start(ed)?|completion|submission|submitted)( on| at| time)?$|^attempt$|टाइमस्टैम्प"
)
_EMAIL = re.compile(r"e-?mail|^username$")


class SideColumns:
    def __init__(self, grid: CellGrid, header: int) -> None:
        self.grid = grid
        self.headings = [cell.casefold() for cell in grid.rows[header - 1]] if header else []
        self.roles, self.classes, self.emails = map(self._headed, (_ROLE, _CLASS, _EMAIL))
        self.is_log = bool(self._headed(_WHEN))  # a row for each form sent, or each attempt

    def _headed(self, pattern: re.Pattern[str]) -> list[int]:
        return [at for at, heading in enumerate(self.headings, 1) if pattern.search(heading)]

    def _cells(self, row: int, columns: list[int]) -> tuple[str, ...]:
        return tuple(filter(None, (self.grid.cell(row, at).casefold() for at in columns)))

    def is_staff(self, row: int) -> bool:
        return any(map(_STAFF.fullmatch, self._cells(row, self.roles)))

    def is_test_account(self, row: int, name: str) -> bool:
        """Canvas adds one to a course when its teacher tries the student's view."""
        if name not in ("Student, Test", "Test Student") or "sis user id" not in self.headings:
            return False
        return not self.grid.cell(row, self.headings.index("sis user id") + 1)

    def class_of(self, row: int) -> str:
        return re.sub(r"\W", "", "".join(self._cells(row, self.classes)))

    def sender(self, row: int) -> tuple[str, ...]:
        """The address from which a form or an attempt came, if the list has it."""
        return self._cells(row, self.emails) if self.is_log else ()
