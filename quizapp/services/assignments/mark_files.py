"""The grid of paper marks as a spreadsheet, and a filled one read back: previewed, then all or nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import Connection

from quizapp.errors import QuizError
from quizapp.exams.cell_notation import ASKS, Asks, EntryMode, asks_for, read_cell, spread, write_cell
from quizapp.exams.paper_cells import PaperCell, mark_cell, picked
from quizapp.exams.sitting import TimedTest
from quizapp.exports.spreadsheets import Cell, Sheet
from quizapp.questions.question import Question
from quizapp.rosters.mark_table import MarkTable, TableRow, damage_in, read_mark_table
from quizapp.rosters.roster import column_letter, roll_key
from quizapp.services.assignments.grid_display import papers_for, problem_with, show_row
from quizapp.services.assignments.paper_marks import GridRow, MarksGrid, RowChange, load_grid, record_rows
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.matching import is_same_name, is_short_for
from quizapp.services.classes.records import SchoolClass
from quizapp.services.common.tokens import fingerprint
from quizapp.services.timed.queries import load_paper
from quizapp.store.database import Database

_ANSWER_OR_MARKS = "This could be an answer or marks. Say below what the numbers are."


@dataclass(frozen=True, slots=True)
class ImportedRow:
    before: GridRow
    change: RowChange
    texts: dict[int, tuple[str, str]]  # by position: what was there, and what will be


@dataclass(frozen=True, slots=True)
class MarksPreview:
    """Nothing can be saved while it has faults."""

    table: MarkTable
    rows: list[ImportedRow] = field(default_factory=list)  # those that change something
    faults: list[str] = field(default_factory=list)

    @property
    def must_say_what_numbers_are(self) -> bool:
        return any(fault.endswith(_ANSWER_OR_MARKS) for fault in self.faults)

    @property
    def digest(self) -> str:
        """Tells whether what is about to be saved, and what it replaces, is what was shown."""
        return fingerprint(repr([(row.change, row.texts) for row in self.rows]))


def grid_sheet(connection: Connection, grid: MarksGrid, mode: EntryMode) -> Sheet:
    """Each heading says what its numbers are, so the file means the same whenever it comes back."""
    test, papers = grid.test, papers_for(connection, grid.test, grid.rows)
    shown = [show_row(test, papers, row, mode) for row in grid.rows]
    headings: list[Cell] = ["Roll", "Name", "Set", "Absent"]
    columns: dict[int, Asks] = {}
    for at in papers[1]:
        # Remedial sets may differ in having options. A letter is an option in any column.
        kinds = {asks_for(paper[at], mode) for paper in papers.values()}
        columns[at] = max(kinds, key=ASKS.index)
        most = f" (of {shown[0].cells[at - 1].most})" if shown and columns[at] == "marks" else ""
        headings.append(f"Q{test.rules.label(at)} {columns[at]}{most}")
    rows = [
        [row.pupil.roll, row.pupil.name, row.paper, "yes" if row.absent else ""]
        + [write_cell(row.cells.get(at), asks) for at, asks in columns.items()]
        for row in grid.rows
    ]
    return Sheet("Marks", [headings, *rows], frozen_columns=2, to_fill=True)


def preview_marks(
    database: Database, group: SchoolClass, test_id: int, source: bytes, numbers: EntryMode | None
) -> MarksPreview:
    """`numbers` says what a number is under a heading that does not."""
    with database.read() as connection:
        grid = load_grid(connection, group, test_id)
    labels = [grid.test.rules.label(at + 1) for at in range(grid.test.rules.questions)]
    table = read_mark_table(source, labels)
    with database.read() as connection:
        return _preview(connection, grid, table, numbers)


def import_marks(
    database: Database,
    group: SchoolClass,
    test_id: int,
    shown: MarksPreview,
    numbers: EntryMode | None,
    now: datetime,
) -> None:
    with database.write() as connection:
        lock_open_class(connection, group)
        found = _preview(connection, load_grid(connection, group, test_id), shown.table, numbers)
        if found.faults or (found.rows and found.digest != shown.digest):
            raise QuizError("The grid has changed meanwhile, so nothing was saved. Check it again.")
        record_rows(connection, group, test_id, [row.change for row in found.rows], now)


def _preview(
    connection: Connection, grid: MarksGrid, table: MarkTable, numbers: EntryMode | None
) -> MarksPreview:
    preview, met = MarksPreview(table), dict[int, int]()
    for row in table.rows:
        says_little = not row.cells and row.absent is None
        try:
            before = _pupil_of(row, grid.rows)
            if (first := met.setdefault(before.pupil.id, row.number)) != row.number:
                raise QuizError(f"{before.pupil.name} is in row {first} too.")
            paper = _set_of(row, before, grid.test)
        except QuizError as error:
            if not says_little:
                preview.faults.append(f"Row {row.number}: {error}")
            continue
        if paper is not None:
            questions = load_paper(connection, grid.test.id, paper)
            reader = _RowReader(grid.test, table, row, questions, numbers, preview.faults)
            if imported := reader.against(before, paper):
                preview.rows.append(imported)
    return preview


def _pupil_of(row: TableRow, known: Sequence[GridRow]) -> GridRow:
    """Whatever the row gives must agree with the register, and fit one pupil alone."""
    named = [each for each in known if row.name and is_same_name(row.name, each.pupil.name)]
    if row.roll:
        holders = [each for each in known if roll_key(each.pupil.roll) == roll_key(row.roll)]
        alike = [each for each in holders if not row.name or is_short_for(row.name, each.pupil.name)]
        if holders and (not alike or (named and not any(each in named for each in alike))):
            raise QuizError(
                f"Roll number {row.roll} is {holders[0].pupil.name}, but this row says {row.name}."
            )
        named = alike or [each for each in named if not each.pupil.roll]
    if len(named) == 1:
        return named[0]
    if not (row.roll or row.name):
        raise QuizError("It has marks, but no roll number or name.")
    who = " ".join(filter(None, (row.name, row.roll and f"(roll number {row.roll})")))
    if named:
        raise QuizError(f"More than one student fits {who}. Give both the roll number and the name.")
    raise QuizError(f"{who} is not on this test’s list. Correct the row, or delete it.")


def _set_of(row: TableRow, before: GridRow, test: TimedTest) -> int | None:
    sets = [str(number + 1) for number in range(test.papers)]
    if (typed := row.paper.casefold().removeprefix("set").strip()) and typed not in sets:
        raise QuizError(f"There is no set {row.paper[:20]}. The sets are from 1 to {test.papers}.")
    if row.cells and not (typed or before.paper):
        raise QuizError(f"Say which set {before.pupil.name} had, in a column headed “Set”.")
    return int(typed) if typed else before.paper


@dataclass(frozen=True, slots=True)
class _RowReader:
    test: TimedTest
    table: MarkTable
    row: TableRow
    questions: Mapping[int, Question]
    numbers: EntryMode | None
    faults: list[str]

    def against(self, before: GridRow, paper: int) -> ImportedRow | None:
        """An empty cell leaves what is there. None if the row changes nothing."""
        asks = {at: self._asks(at) for at in self.questions}
        cells, texts = {}, {}
        for at, text in spread(self.row.cells, asks).items():
            try:
                if cell := self._cell(at, text, asks[at], before.cells.get(at)):
                    cells[at] = cell
                    # In a column of options every number has its prefix, so the preview cannot mislead.
                    texts[at] = write_cell(before.cells.get(at), "option"), write_cell(cell, "option")
            except QuizError as error:
                column = self.table.questions.get(at)
                where = (
                    f"Cell {column_letter(column.column)}{self.row.number}"
                    if column
                    else f"Row {self.row.number}"
                )
                self.faults.append(f"{where}, question {self.test.rules.label(at)}, “{text[:40]}”: {error}")
        absent = before.absent and not self.row.cells if self.row.absent is None else self.row.absent
        if absent and cells:
            self.faults.append(f"Row {self.row.number}: {before.pupil.name} is absent, but has marks too.")
        # Many registers have A for absent.
        if set(cells.values()) == {picked(0)} and all(
            text.upper() == "A" and asks[at] == "marks" for at, text in self.row.cells.items()
        ):
            self.faults.append(
                f"Row {self.row.number}: A in a column of marks could mean absent, or option A. "
                "Write AB for absent, or (a) for the option."
            )
        if not cells and (paper, absent) == (before.paper, before.absent):
            return None
        return ImportedRow(before, RowChange(before.pupil.id, cells, absent, paper), texts)

    def _asks(self, position: int) -> Asks:
        column = self.table.questions.get(position)
        said = next((each for each in ASKS if column and each == column.holds), None)
        return said or asks_for(self.questions[position], self.numbers or "answers")

    def _cell(self, position: int, text: str, asks: Asks, present: PaperCell | None) -> PaperCell | None:
        """None if that is what the grid has already."""
        if damage := damage_in(text):
            raise QuizError(damage)
        column = self.table.questions.get(position)
        unsaid = column and not column.holds and not self.numbers
        if unsaid and read_cell(text, "marks") != read_cell(text, "answer"):
            raise QuizError(_ANSWER_OR_MARKS)
        cell, section = read_cell(text, asks), self.test.rules.section_of(position)
        if cell is None or cell == present:
            return None
        if problem := mark_cell(self.questions[position], section, cell).problem:
            raise QuizError(problem_with(cell, asks, section.right, problem))
        return cell
