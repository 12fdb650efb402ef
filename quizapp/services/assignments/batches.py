"""The classes that take one test, as a teacher of one of them may know them."""

from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, func, select

from quizapp.exams.sitting import TimedTest
from quizapp.services.classes.records import SchoolClass, load_class, pupil_ids
from quizapp.services.common.errors import NotFound
from quizapp.services.timed.linked_tests import batches_of
from quizapp.store.tables.assignments import class_tests
from quizapp.store.tables.classes import classes
from quizapp.store.tables.sittings import sittings, timed_tests


@dataclass(frozen=True, slots=True)
class ClassBatch:
    test_id: int
    class_id: int | None  # None, as the name is, once the class is deleted
    name: str | None
    opens_at: datetime | None
    closes_at: datetime
    archived: bool
    is_own: bool  # the viewer may open its class, and so may see its pupils' names


def class_batches(connection: Connection, test: TimedTest, viewer_id: int) -> list[ClassBatch]:
    """In the order in which they were added. A test for one class has one."""
    rows = connection.execute(
        select(timed_tests.c.id, classes.c.id, classes.c.name, *timed_tests.c["opens_at", "closes_at"])
        .add_columns(classes.c.archived_at)
        .select_from(timed_tests.outerjoin(class_tests).outerjoin(classes))
        .where(timed_tests.c.id.in_(batches_of(connection, test)))
        .order_by(timed_tests.c.id)
    ).all()
    return [
        ClassBatch(
            test_id, class_id, name, opens, closes, bool(archived), _may_open(connection, class_id, viewer_id)
        )
        for test_id, class_id, name, opens, closes, archived in rows
    ]


def seated_elsewhere(connection: Connection, group: SchoolClass, test: TimedTest) -> int:
    """How many of the class's pupils have their paper in another batch."""
    if test.joint_id is None:
        return 0
    others = (timed_tests.c.joint_id == test.joint_id) & (timed_tests.c.id != test.id)
    theirs = ~sittings.c.set_aside & sittings.c.learner_id.in_(pupil_ids(group.id))
    query = select(func.count()).select_from(sittings.join(timed_tests)).where(others, theirs)
    return connection.execute(query).scalar_one()


def _may_open(connection: Connection, class_id: int | None, viewer_id: int) -> bool:
    try:
        return class_id is not None and bool(load_class(connection, class_id, viewer_id))
    except NotFound:
        return False
