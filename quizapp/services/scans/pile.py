"""How far a test's pile of bubble sheets has got: what is being read, what waits, and what was refused."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select, update

from quizapp.services.assignments.paper_marks import MarksGrid, load_grid
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import Pupil, SchoolClass, pupil_ids
from quizapp.services.scans.printing import gets_a_sheet, rows_of_paper
from quizapp.services.scans.receiving import KEPT_FOR, UNFINISHED
from quizapp.services.scans.review import DISCARDED, USED
from quizapp.services.timed.linked_tests import batches_of
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes, taught_by
from quizapp.store.tables.scans import bubble_sheets, scan_files, scan_pages
from quizapp.store.tables.sittings import timed_tests


@dataclass(frozen=True, slots=True)
class OtherTest:
    """The test to which a stray sheet belongs, if it is in one of this teacher's classes."""

    id: int
    title: str
    class_id: int
    class_name: str


@dataclass(frozen=True, slots=True)
class PilePage:
    id: int
    file_name: str
    number: int | None  # in a file of several pages
    outcome: str
    pupil: Pupil | None
    other_test: OtherTest | None
    other_batch: bool  # the sheet belongs to another class that takes this test
    deleted_at: datetime

    @property
    def is_used(self) -> bool:
        return self.outcome in USED


@dataclass(frozen=True, slots=True)
class Pile:
    grid: MarksGrid
    has_bubbles: bool
    has_written: bool
    unread: int  # pages, counting a file that has not been opened as one
    pages: list[PilePage]
    missing: list[Pupil]  # they have a sheet whose answers are not all in the grid, and no photo that waits

    def having(self, outcome: str) -> list[PilePage]:
        return [page for page in self.pages if page.outcome == outcome]

    @property
    def unused(self) -> list[PilePage]:
        return [page for page in self.pages if not page.is_used]


def load_pile(database: Database, group: SchoolClass, test_id: int) -> Pile:
    with database.read() as connection:
        grid = load_grid(connection, group, test_id)
        options = [row.options for row in rows_of_paper(connection, grid.test, 1)]
        pages = _pages(connection, group, grid)
        read = select(func.count()).where(scan_pages.c.file_id == scan_files.c.id).scalar_subquery()
        in_hand = (scan_files.c.test_id == test_id) & scan_files.c.state.in_(UNFINISHED)
        unread = sum(connection.scalars(select(scan_files.c.pages - read).where(in_hand)))
        printed = select(*bubble_sheets.c["learner_id", "questions"]).filter_by(test_id=test_id)
        bubbled = {
            sheet.learner_id: {at for at, (_, count) in enumerate(sheet.questions, 1) if count}
            for sheet in connection.execute(printed)
        }
    waiting = [page.pupil for page in pages if page.outcome == "to-check"]
    missing = [
        row.pupil
        for row in gets_a_sheet(grid)
        if bubbled.get(row.pupil.id, set()) - row.cells.keys()
        and not (row.absent or row.online or row.pupil in waiting)
    ]
    return Pile(grid, any(options) or bool(bubbled), not all(options), unread, pages, missing)


def count_waiting(database: Database, group: SchoolClass, test_id: int) -> int:
    """Pages that wait for the teacher, and so are not in the marks."""
    pages = select(func.count()).select_from(scan_pages).filter_by(outcome="to-check")
    theirs = bubble_sheets.c.learner_id.in_(pupil_ids(group.id))
    with database.read() as connection:
        return connection.execute(
            pages.join(bubble_sheets).filter_by(test_id=test_id).where(theirs)
        ).scalar_one()


def clear_messages(database: Database, group: SchoolClass, test_id: int, up_to: int) -> None:
    """Those about unused pages, as far as the last that she was shown."""
    with database.write() as connection:
        lock_open_class(connection, group)
        pages = _pages(connection, group, load_grid(connection, group, test_id))
        shown = scan_pages.c.id.in_([page.id for page in pages if page.id <= up_to and not page.is_used])
        connection.execute(update(scan_pages).where(shown).values(DISCARDED))


def _pages(connection: Connection, group: SchoolClass, grid: MarksGrid) -> list[PilePage]:
    pupils = {row.pupil.id: row.pupil for row in grid.rows}
    batches = set(batches_of(connection, grid.test)) - {grid.test.id}
    hers = (
        select(*timed_tests.c["id", "title"], *classes.c["id", "name"])
        .select_from(timed_tests.join(class_tests).join(classes))
        .where(classes.c.id.in_(taught_by(group.teacher_id)), timed_tests.c.id != grid.test.id)
    )
    others = {test[0]: OtherTest(*test) for test in connection.execute(hers)}
    query = (
        select(
            *scan_pages.c["id", "number", "outcome"],
            *scan_files.c["name", "pages", "sent_at"],
            *bubble_sheets.c["learner_id", "test_id"],
        )
        .select_from(scan_pages.join(scan_files))
        .outerjoin(bubble_sheets, scan_pages.c.sheet == bubble_sheets.c.code)
        .where(scan_files.c.test_id == grid.test.id, scan_pages.c.outcome != "discarded")
    )
    return [
        PilePage(
            row.id,
            row.name,
            row.number if row.pages > 1 else None,
            # A student can leave the class while their page waits.
            "not-in-class" if row.outcome == "to-check" and row.learner_id not in pupils else row.outcome,
            pupils.get(row.learner_id),
            others.get(row.test_id),
            row.test_id in batches,
            row.sent_at + KEPT_FOR,
        )
        for row in connection.execute(query.order_by(scan_pages.c.id))
    ]
