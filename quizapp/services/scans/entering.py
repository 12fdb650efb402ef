"""From a page that was read to the grid of paper marks: at once if all is plain, or else by the teacher."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime

from sqlalchemy import Connection, insert, select, update

from quizapp.bubbles.readings import PageReading
from quizapp.errors import QuizError
from quizapp.exams.paper_cells import BLANK, PaperCell, awarded, picked
from quizapp.services.assignments.class_tests import load_class_test
from quizapp.services.assignments.paper_marks import MarksGrid, RowChange, load_grid, record_rows
from quizapp.services.assignments.terms import lock_open_class
from quizapp.services.classes.records import SchoolClass, load_class
from quizapp.services.common.errors import Forbidden, NotFound
from quizapp.services.common.tokens import fingerprint
from quizapp.services.scans.review import (
    DISCARDED,
    PageReview,
    RowToConfirm,
    ScannedPage,
    load_page,
    other_photos,
    review_page,
)
from quizapp.store.database import Database
from quizapp.store.tables.scans import bubble_sheets, scan_files, scan_pages

_GONE = "This student is no longer in the class, so the sheet cannot be entered."


class UndecidedSheet(QuizError):
    """Nothing was saved, and the teacher must look at the page again."""


@dataclass(frozen=True, slots=True)
class SheetDecision:
    # By position: an option's place from 0 as digits, "blank", "wrong", or "keep" for what the grid has.
    choices: Mapping[int, str]
    seen: str  # the `stamp` of the review that she was shown
    absent: bool = False
    paper: int | None = None  # the set that they wrote, where the sheet and the grid differ


def keep_page(
    connection: Connection,
    class_id: int,
    sent_by: int | None,
    file_id: int,
    number: int,
    read: PageReading,
    now: datetime,
) -> None:
    """Inside the job's write, which acts for the teacher who sent the file."""
    test_id = connection.execute(select(bubble_sheets.c.test_id).filter_by(code=read.sheet)).scalar_one()
    where = {"file_id": file_id, "number": number, "sheet": read.sheet, "sheet_page": read.page}
    what = {"outcome": "to-check", "readings": list(map(asdict, read.rows)), "picture": read.picture}
    made = connection.execute(insert(scan_pages).values(where | what).returning(scan_pages.c.id)).scalar_one()
    try:
        group = load_class(connection, class_id, sent_by or 0, lock=True)
        lock_open_class(connection, group)
    except QuizError:
        return  # She no longer teaches the class, or it is archived. The page waits for one who can enter it.
    page = load_page(connection, test_id, made)
    others = other_photos(connection, test_id, page)
    review = review_page(load_grid(connection, group, test_id), page, others)
    if review is None:
        _close(connection, page, "not-in-class")
    elif _adds_nothing(review, others):
        _close(connection, page, "twice")
    else:
        for poorer in (other for other in others if other.outcome == "to-check" and page.agrees_with(other)):
            _close(connection, poorer, "twice")
        if not review.to_confirm and not review.cautions:
            record_rows(
                connection, group, test_id, [RowChange(page.pupil_id, page.clear, paper=page.paper)], now
            )
            _close(connection, page, "entered")


def _adds_nothing(review: PageReview, others: list[ScannedPage]) -> bool:
    """Whether another photo of this sheet says the same, and is as clear or is already in the grid."""
    page, cells = review.page, review.row.cells

    def covers(other: ScannedPage) -> bool:
        if other.outcome == "to-check":
            return len(other.clear) >= len(page.clear)
        # Where both photos differ from the grid, the teacher has corrected it since.
        differing = {each.position for each in review.to_confirm if not each.reading.doubt}
        return differing <= other.clear.keys() and all(row.position + 1 in cells for row in page.readings)

    return any(map(covers, filter(page.agrees_with, others)))


def open_review(
    database: Database, group: SchoolClass, test_id: int, page_id: int
) -> tuple[MarksGrid, PageReview]:
    _for_its_teachers(group)
    with database.read() as connection:
        return _review(connection, group, test_id, page_id)


def page_picture(database: Database, group: SchoolClass, test_id: int, page_id: int) -> bytes:
    _for_its_teachers(group)
    with database.read() as connection:
        load_class_test(connection, group, test_id)
        found = select(scan_pages.c.picture).filter_by(id=page_id).join(scan_files).filter_by(test_id=test_id)
        picture: bytes | None = connection.scalar(found)
    if picture is None:
        raise NotFound("This picture has been deleted.")
    return picture


def stamp(review: PageReview) -> str:
    """It changes if anything that the teacher is asked about does, as when a colleague types in the grid."""
    entered = [(each.position, each.entered) for each in review.to_confirm]
    return fingerprint(repr((entered, review.cautions, review.row.paper)))[:16]


def confirm_page(
    database: Database, group: SchoolClass, test_id: int, page_id: int, decision: SheetDecision, now: datetime
) -> PageReview:
    """Enters the page and deletes its picture. A page that is already entered is left as it is."""
    with database.write() as connection:
        lock_open_class(connection, group)
        grid, review = _review(connection, group, test_id, page_id)
        page = review.page
        if page.outcome == "entered":
            return review
        if decision.seen != stamp(review):
            raise UndecidedSheet("This student’s marks changed just now. Nothing was saved. Look again.")
        if decision.absent:
            change = RowChange(page.pupil_id, absent=True)
        else:
            decided = {each.position: _cell(grid, each, decision.choices) for each in review.to_confirm}
            paper = _set_written(review, decision)
            change = RowChange(page.pupil_id, page.clear | decided, absent=False, paper=paper)
        record_rows(connection, group, test_id, [change], now)
        _close(connection, page, "entered")
        return review


def discard_page(database: Database, group: SchoolClass, test_id: int, page_id: int) -> None:
    with database.write() as connection:
        lock_open_class(connection, group)
        load_class_test(connection, group, test_id)
        ours = scan_pages.c.file_id.in_(select(scan_files.c.id).filter_by(test_id=test_id))
        waiting = update(scan_pages).filter_by(id=page_id, outcome="to-check").where(ours)
        connection.execute(waiting.values(DISCARDED))


def _for_its_teachers(group: SchoolClass) -> None:
    if group.only_looking:
        raise Forbidden("Only the teachers of this class can see its answer sheets.")


def _review(
    connection: Connection, group: SchoolClass, test_id: int, page_id: int
) -> tuple[MarksGrid, PageReview]:
    grid = load_grid(connection, group, test_id)
    page = load_page(connection, test_id, page_id)
    if not (review := review_page(grid, page, other_photos(connection, test_id, page))):
        raise NotFound(_GONE)
    return grid, review


def _cell(grid: MarksGrid, row: RowToConfirm, choices: Mapping[int, str]) -> PaperCell:
    offered = {str(option): picked(option) for option in range(row.question.options)}
    offered |= {"blank": BLANK, "wrong": awarded(grid.test.rules.section_of(row.position).wrong)}
    if row.entered:
        offered["keep"] = row.entered
    if (choice := choices.get(row.position, "")) not in offered:
        raise UndecidedSheet(f"Choose an answer for question {row.question.label}. Nothing was saved.")
    return offered[choice]


def _set_written(review: PageReview, decision: SheetDecision) -> int:
    if "other-set" not in review.cautions:
        return review.page.paper
    if decision.paper is None or decision.paper not in (review.page.paper, review.row.paper):
        raise UndecidedSheet("Choose the set that this student wrote. Nothing was saved.")
    return decision.paper


def _close(connection: Connection, page: ScannedPage, outcome: str) -> None:
    connection.execute(update(scan_pages).filter_by(id=page.id).values(outcome=outcome, picture=None))
