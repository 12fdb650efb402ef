"""The grid of paper marks: a row for each pupil of a class test, and a cell for each question.

Any class test has a grid. For a worksheet, `marked_worksheets.open_grid` first makes the test. Then:

    grid = load_grid(connection, group, test_id)          # who has which set, and what is entered
    load_paper(connection, test_id, grid.rows[0].paper)   # that set's questions, by position from 1
    save_rows(database, group, test_id, [RowChange(pupil_id, {1: picked(2), 2: BLANK})], now)

`test.rules.label(position)` is a question's number as printed. A `SchoolClass` is proof that the class is
the caller's.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

from sqlalchemy import Connection, select

from quizapp.errors import QuizError
from quizapp.exams.paper_cells import PaperCell
from quizapp.exams.sitting import Sitting, TimedTest
from quizapp.services.accounts.identity import lock_learner
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import Pupil, SchoolClass, pupils_of
from quizapp.services.common.errors import NotFound
from quizapp.services.timed import paper_sittings
from quizapp.services.timed.linked_tests import entitled, family_of, original_of
from quizapp.services.timed.paper_sittings import PaperRow, keep_row, load_rows
from quizapp.services.timed.queries import find_sittings, load_sitting, load_test, seats_of, sets_printed
from quizapp.services.timed.setup import enrol, withdraw
from quizapp.store.database import Database
from quizapp.store.tables.sittings import sittings

_NOT_LISTED = "That student is not in this class, or this test is not for them."


@dataclass(frozen=True, slots=True)
class GridRow:
    pupil: Pupil
    seat: Sitting | None  # None until it is known which set they had
    paper: int | None  # their set, from 1
    absent: bool = False
    cells: Mapping[int, PaperCell] = field(default_factory=dict)  # by position; only those entered
    replaces_online: bool = False  # they took it online too, and the teacher chose the paper
    printed: bool = False  # a copy of the test was printed for them

    @property
    def online(self) -> bool:
        """They began the test online. That is what counts, and any cells are only kept."""
        return self.seat is not None and self.seat.began_online

    @property
    def counts(self) -> Literal["paper", "online", "paper-of-both", "online-of-both"]:
        if self.online:
            return "online-of-both" if self.cells and not self.absent else "online"
        return "paper-of-both" if self.replaces_online else "paper"


@dataclass(frozen=True, slots=True)
class MarksGrid:
    test: TimedTest
    rows: list[GridRow]  # in the order of the register


@dataclass(frozen=True, slots=True)
class RowChange:
    """What is not named stays as it is. Sending a change again is harmless."""

    pupil_id: int
    cells: Mapping[int, PaperCell | None] = field(default_factory=dict)  # None clears a cell
    absent: bool | None = None  # with None, entering a cell ends an absence
    paper: int | None = None
    # For a position named here, the cell is changed only if it now holds one of these.
    seen: Mapping[int, Sequence[PaperCell | None]] = field(default_factory=dict)
    sets_seen: Sequence[int | None] | None = None  # and likewise the set
    # If given, the pupil is made absent only if no other cell has been entered.
    filled_seen: Collection[int] | None = None
    seen_present: bool = False  # whoever entered the cells knew of no absence, and so they do not end one

    def refused(self, saved: GridRow) -> list[int | Literal["set", "absent", "present"]]:
        """The cells and fields that stay as they were, since someone else had changed the row first."""
        found: list[int | Literal["set", "absent", "present"]] = []
        if self.paper not in (None, saved.paper):
            found.append("set")
        if self.absent and saved.cells and not saved.absent:
            found.append("absent")
        if self.seen_present and self.absent is None and saved.absent and any(self.cells.values()):
            found.append("present")
        return [*found, *(at for at, cell in self.cells.items() if saved.cells.get(at) != cell)]


def load_grid(connection: Connection, group: SchoolClass, test_id: int) -> MarksGrid:
    """A pupil who has left the class is listed only if they sat the test."""
    test, _ = load_class_test(connection, group, test_id)
    seats = {seat.learner_id: seat for seat in find_sittings(connection, seats_of(test_id))}
    entered = load_rows(connection, seats_of(test_id))
    twice = set(connection.scalars(select(sittings.c.learner_id).filter_by(test_id=test_id, replaced=True)))
    pupils = pupils_of(connection, group.id, former_too=True)
    expected = set(entitled(connection, test, [pupil.id for pupil in pupils if not pupil.ended_at]))
    printed, rows = sets_printed(connection, test_id), []
    for pupil in pupils:
        if seat := seats.get(pupil.id):
            row = entered.get(seat.id, PaperRow(printed.get(pupil.id, seat.paper)))
            if seat.started_at or row.cells or not pupil.ended_at:
                rows.append(
                    GridRow(
                        pupil, seat, row.paper, row.absent, row.cells, pupil.id in twice, pupil.id in printed
                    )
                )
        elif pupil.id in expected:
            paper = 1 if test.papers == 1 else printed.get(pupil.id)
            rows.append(GridRow(pupil, None, paper, printed=pupil.id in printed))
    return MarksGrid(test, rows)


def save_rows(
    database: Database, group: SchoolClass, test_id: int, changes: Sequence[RowChange], now: datetime
) -> MarksGrid:
    with database.write() as connection:
        return record_rows(connection, group, test_id, changes, now)


def record_rows(
    connection: Connection, group: SchoolClass, test_id: int, changes: Sequence[RowChange], now: datetime
) -> MarksGrid:
    """All or nothing, inside the caller's write. Returns the grid as it then stands.

    A cell that does not fit its question is kept and does not count: `paper_cells.mark_row` says why.
    """
    grid = _locked_grid(connection, group, test_id, [change.pupil_id for change in changes])
    rows = {row.pupil.id: row for row in grid.rows}
    for change in changes:
        before = rows[change.pupil_id]
        row = _changed(grid.test, before, change)
        if row is None or (row.paper, row.absent, row.cells) == (before.paper, before.absent, before.cells):
            continue
        seat_id = (
            before.seat.id if before.seat else enrol(connection, test_id, [change.pupil_id])[change.pupil_id]
        )
        seat = load_sitting(connection, seat_id, change.pupil_id, lock=True)
        keep_row(connection, seat, row, now)
        rows[change.pupil_id] = replace(
            before, seat=seat, paper=row.paper, absent=row.absent, cells=row.cells
        )
    _reseat_make_ups(connection, grid.test, [rows[change.pupil_id].pupil for change in changes], now)
    return load_grid(connection, group, test_id)


def choose_what_counts(
    database: Database, group: SchoolClass, test_id: int, pupil_id: int, paper: bool, now: datetime
) -> None:
    """For a pupil who took the test both online and on paper. The other is kept, so this can be undone."""
    with database.write() as connection:
        grid = _locked_grid(connection, group, test_id, [pupil_id])
        for seat in (row.seat for row in grid.rows if row.pupil.id == pupil_id and row.seat):
            locked = load_sitting(connection, seat.id, pupil_id, lock=True)
            if paper:
                paper_sittings.count_the_paper(connection, locked, now)
            else:
                paper_sittings.count_the_online_sitting(connection, locked)


def _locked_grid(
    connection: Connection, group: SchoolClass, test_id: int, pupil_ids: Sequence[int]
) -> MarksGrid:
    """Every learner is locked before any sitting, which is the order of the job that logs answers."""
    lock_open_class(connection, group)
    grid = load_grid(connection, group, test_id)
    load_test(connection, test_id, lock=True)
    if not {row.pupil.id for row in grid.rows} >= set(pupil_ids):
        raise NotFound(_NOT_LISTED)
    for pupil_id in sorted(set(pupil_ids)):
        lock_learner(connection, pupil_id)
    return grid


def _changed(test: TimedTest, before: GridRow, change: RowChange) -> PaperRow | None:
    """None for a pupil who had no set, and so is in no list of marks."""
    if not all(1 <= at <= test.rules.questions for at in change.cells):
        raise QuizError("This paper has no such question.")
    behind = change.sets_seen is not None and before.paper not in change.sets_seen
    paper = before.paper if change.paper is None or behind else change.paper
    if paper is None and any(change.cells.values()):
        raise QuizError(f"Say which set {before.pupil.name} had, before you enter the answers.")
    if paper is None:
        return None
    if not 1 <= paper <= test.papers:
        raise QuizError(f"There is no set {paper}. The sets are from 1 to {test.papers}.")
    allowed = {
        at: cell
        for at, cell in change.cells.items()
        if at not in change.seen or before.cells.get(at) in change.seen[at]
    }
    entering = any(cell and cell != before.cells.get(at) for at, cell in allowed.items())
    absent = (
        before.absent and (change.seen_present or not entering) if change.absent is None else change.absent
    )
    if change.filled_seen is not None and before.cells.keys() - set(change.filled_seen):
        absent = absent and before.absent
    cells = {at: cell for at, cell in {**before.cells, **allowed}.items() if cell}
    return PaperRow(paper, absent, cells)


def _reseat_make_ups(connection: Connection, test: TimedTest, pupils: Sequence[Pupil], now: datetime) -> None:
    """Whoever turns out to have sat the test needs no make-up, and whoever turns out not to have does."""
    present = [pupil.id for pupil in pupils if not pupil.ended_at]
    for other in family_of(connection, test):
        if other != test.id and (make_up := load_test(connection, other)).is_make_up:
            owed = entitled(connection, make_up, present)
            withdraw(connection, other, [each for each in present if each not in owed])
            # The make-up of another batch is not theirs to join.
            if make_up.original_id == original_of(test) and not make_up.has_closed(now):
                enrol(connection, other, owed)
