"""Everything that a class has been set, a page at a time."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select

from quizapp.questions.catalogue import Catalogue
from quizapp.services.assignments.effort import count_done
from quizapp.services.assignments.homework import Homework, homework_from
from quizapp.services.classes.records import SchoolClass, pupil_ids
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests, class_worksheets, homework
from quizapp.store.tables.sittings import sittings, timed_tests
from quizapp.store.tables.worksheets import worksheets

PAGE_SIZE = 10


@dataclass(frozen=True, slots=True)
class ListedTest:
    id: int
    title: str
    opens_at: datetime | None
    closes_at: datetime
    paper_only: bool
    seated: int
    started: int
    finished: int


@dataclass(frozen=True, slots=True)
class ListedSheets:
    batch: int
    title: str
    remedial: bool
    created_at: datetime
    pupils: int


@dataclass(frozen=True, slots=True)
class Overview:
    pupils: int
    homework: list[tuple[Homework, int]]  # with how many have done it
    tests: list[ListedTest]
    sheets: list[ListedSheets]
    more: bool


def overview(database: Database, catalogue: Catalogue, group: SchoolClass, page: int = 1) -> Overview:
    """The newest PAGE_SIZE of each kind on the first page."""
    set_here = select(homework).filter_by(class_id=group.id).order_by(homework.c.id.desc())
    # As on the test's own page, an absentee who has since left the class is not counted.
    counted = sittings.c.started_at.is_not(None) | sittings.c.learner_id.in_(pupil_ids(group.id))
    seated = (sittings.c.test_id == timed_tests.c.id) & ~sittings.c.set_aside & counted
    tests = (
        select(*timed_tests.c["id", "title", "opens_at", "closes_at", "paper_only"])
        .add_columns(*(func.count(column) for column in sittings.c["id", "started_at", "finished_at"]))
        .select_from(class_tests.join(timed_tests).outerjoin(sittings, seated))
        .where(class_tests.c.class_id == group.id)
        .group_by(timed_tests.c.id)
        .order_by(timed_tests.c.id.desc())
    )
    batch = (
        class_worksheets.c.batch,
        worksheets.c.title,
        class_worksheets.c.remedial,
        worksheets.c.created_at,
    )
    sheets = (
        select(*batch, func.sum(worksheets.c.sets))
        .join_from(class_worksheets, worksheets)
        .where(class_worksheets.c.class_id == group.id)
        .group_by(*batch)
        .order_by(class_worksheets.c.batch.desc())
    )
    with database.read() as connection:
        found = [
            connection.execute(query.limit(PAGE_SIZE + 1).offset((page - 1) * PAGE_SIZE)).all()
            for query in (set_here, tests, sheets)
        ]
        works = [homework_from(row) for row in found[0][:PAGE_SIZE]]
        pupils = connection.scalars(pupil_ids(group.id)).all()
        done = count_done(connection, catalogue, works, pupils)
    return Overview(
        len(pupils),
        [(work, done[work.id]) for work in works],
        [ListedTest(*row) for row in found[1][:PAGE_SIZE]],
        [ListedSheets(*row) for row in found[2][:PAGE_SIZE]],
        more=any(len(rows) > PAGE_SIZE for rows in found),
    )


def usual_audience(connection: Connection, group: SchoolClass) -> str | None:
    """The level of the class's latest homework, or else of its latest test or sheets, to offer again."""
    for order in (homework.c.id, class_tests.c.test_id, class_worksheets.c.worksheet_id):
        table = order.table
        latest = select(table.c.audience).filter_by(class_id=group.id).order_by(order.desc()).limit(1)
        if table is class_tests:
            # One that only holds a worksheet's marks has no level of its own.
            latest = latest.join(timed_tests).where(~timed_tests.c.paper_only)
        if row := connection.execute(latest).first():
            audience: str | None = row.audience
            return audience
    return None
