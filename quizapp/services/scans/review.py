"""Setting a page that was read beside the student's row of the grid, to see what the teacher must decide."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from sqlalchemy import Connection, select

from quizapp.bubbles.geometry import BubbleRow
from quizapp.bubbles.readings import RowReading
from quizapp.exams.paper_cells import BLANK, PaperCell, picked
from quizapp.services.assignments.paper_marks import GridRow, MarksGrid
from quizapp.services.common.errors import NotFound
from quizapp.store.tables.scans import bubble_sheets, scan_files, scan_pages

USED = ("entered", "to-check")
# The row stays, or a PDF that is still being read would seem to have missed that page.
DISCARDED: dict[str, Any] = {"outcome": "discarded", "readings": [], "picture": None}

# About the sheet as a whole.
Caution = Literal["empty", "absent", "online", "other-set", "second-photo"]


@dataclass(frozen=True, slots=True)
class ScannedPage:
    id: int
    file_name: str
    outcome: str
    pupil_id: int
    paper: int
    sheet_page: int
    questions: tuple[BubbleRow, ...]  # of the whole sheet
    readings: tuple[RowReading, ...]

    @property
    def clear(self) -> dict[int, PaperCell]:
        """The rows that were read with no doubt, by the grid's position."""
        sure = (row for row in self.readings if not row.doubt)
        return {row.position + 1: BLANK if row.option is None else picked(row.option) for row in sure}

    def agrees_with(self, other: "ScannedPage") -> bool:
        theirs = other.clear
        return self.paper == other.paper and all(
            theirs.get(at, cell) == cell for at, cell in self.clear.items()
        )


@dataclass(frozen=True, slots=True)
class RowToConfirm:
    """It is doubtful, or the grid says something else."""

    position: int  # the grid's, from 1
    question: BubbleRow
    reading: RowReading
    entered: PaperCell | None


@dataclass(frozen=True, slots=True)
class PageReview:
    page: ScannedPage
    row: GridRow
    to_confirm: tuple[RowToConfirm, ...]
    cautions: tuple[Caution, ...]


def load_pages(connection: Connection, test_id: int, *conditions: Any) -> list[ScannedPage]:
    """Those that are in the grid or wait for the teacher, in the order in which they were read."""
    query = (
        select(
            *scan_pages.c["id", "outcome", "sheet_page", "readings"],
            *bubble_sheets.c["learner_id", "paper", "questions"],
            scan_files.c.name,
        )
        .select_from(
            scan_pages.join(scan_files).join(bubble_sheets, scan_pages.c.sheet == bubble_sheets.c.code)
        )
        .where(scan_files.c.test_id == test_id, scan_pages.c.outcome.in_(USED), *conditions)
    )
    return [
        ScannedPage(
            row.id,
            row.name,
            row.outcome,
            row.learner_id,
            row.paper,
            row.sheet_page,
            tuple(BubbleRow(*each) for each in row.questions),
            tuple(RowReading(**each) for each in row.readings),
        )
        for row in connection.execute(query.order_by(scan_pages.c.id))
    ]


def load_page(connection: Connection, test_id: int, page_id: int) -> ScannedPage:
    if not (found := load_pages(connection, test_id, scan_pages.c.id == page_id)):
        raise NotFound("This picture has been deleted. Go back to the bubble sheets of the test.")
    return found[0]


def other_photos(connection: Connection, test_id: int, page: ScannedPage) -> list[ScannedPage]:
    """Of the same page of the same student's sheet."""
    same = (bubble_sheets.c.learner_id == page.pupil_id, scan_pages.c.sheet_page == page.sheet_page)
    return load_pages(connection, test_id, *same, scan_pages.c.id != page.id)


def review_page(grid: MarksGrid, page: ScannedPage, others: Sequence[ScannedPage]) -> PageReview | None:
    """None for a student who has no row, having left the class."""
    row = next((row for row in grid.rows if row.pupil.id == page.pupil_id), None)
    if row is None:
        return None
    clear = page.clear
    to_confirm = tuple(
        RowToConfirm(at, page.questions[at - 1], reading, row.cells.get(at))
        for at, reading in ((reading.position + 1, reading) for reading in page.readings)
        if reading.doubt or row.cells.get(at, clear[at]) != clear[at]
    )
    applies: dict[Caution, bool] = {
        "empty": not any(reading.doubt or reading.option is not None for reading in page.readings),
        "absent": row.absent,
        "online": row.online,
        "other-set": row.paper not in (None, page.paper),
        "second-photo": not all(map(page.agrees_with, others)),
    }
    return PageReview(page, row, to_confirm, tuple(caution for caution, holds in applies.items() if holds))
