"""The note that a class test keeps of someone who opened its paper and then deleted themselves.

It holds the register's name and roll and the time: no answer, no mark, and nothing that leads to a learner.
"""

from datetime import datetime, timedelta

from sqlalchemy import Connection, delete, insert, select

from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_tests, deleted_papers
from quizapp.store.tables.classes import memberships
from quizapp.store.tables.sittings import sittings, timed_tests

KEPT_FOR = timedelta(days=30)  # after the test closes

_OPENED = (
    select(sittings.c.test_id, memberships.c.name, memberships.c.roll, sittings.c.started_at)
    .join_from(sittings, class_tests, class_tests.c.test_id == sittings.c.test_id)
    .join(memberships, memberships.c.class_id == class_tests.c.class_id)
    .where(memberships.c.learner_id == sittings.c.learner_id, sittings.c.started_at.is_not(None))
    .where(~sittings.c.on_paper)
)


def would_leave_a_note(database: Database, learner_id: int) -> bool:
    return database.first(_OPENED.where(sittings.c.learner_id == learner_id).limit(1)) is not None


def leave_notes(connection: Connection, learner_id: int) -> None:
    """Inside the write that deletes the learner."""
    theirs = sittings.c.learner_id == learner_id
    # So that no paper is opened between here and the deletion.
    connection.execute(select(sittings.c.id).where(theirs).order_by(sittings.c.id).with_for_update()).all()
    if rows := connection.execute(_OPENED.where(theirs)).mappings().all():
        connection.execute(insert(deleted_papers), [dict(row) for row in rows])


def forget_old_notes(database: Database, now: datetime) -> None:
    old = select(timed_tests.c.id).where(timed_tests.c.closes_at < now - KEPT_FOR)
    with database.write() as connection:
        connection.execute(delete(deleted_papers).where(deleted_papers.c.test_id.in_(old)))
