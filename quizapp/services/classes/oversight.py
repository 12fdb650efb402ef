"""What administrators can see, and telling pupils so. A site with none says nothing."""

from sqlalchemy import Connection, bindparam, select, update

from quizapp.services.accounts.administrators import HAS_ADMINISTRATOR
from quizapp.services.classes.records import IS_PRESENT
from quizapp.store.database import Database
from quizapp.store.tables.assignments import class_worksheets
from quizapp.store.tables.classes import memberships

_UNTOLD = select(memberships.c.class_id).where(
    memberships.c.learner_id == bindparam("learner"),
    IS_PRESENT,
    ~memberships.c.knows_of_administrators,
    HAS_ADMINISTRATOR,
)


def site_has_administrator(database: Database) -> bool:
    with database.read() as connection:
        return bool(connection.scalar(select(HAS_ADMINISTRATOR)))


def class_of_worksheet(database: Database, worksheet_id: int) -> int | None:
    row = database.first(select(class_worksheets.c.class_id).filter_by(worksheet_id=worksheet_id))
    return row.class_id if row else None


def must_be_told(database: Database, learner_id: int) -> bool:
    return database.first(_UNTOLD, {"learner": learner_id}) is not None


def acknowledge(database: Database, learner_id: int) -> None:
    with database.write() as connection:
        note_told(connection, learner_id)


def note_told(connection: Connection, learner_id: int) -> None:
    theirs = update(memberships).where(memberships.c.learner_id == learner_id, HAS_ADMINISTRATOR)
    connection.execute(theirs.values(knows_of_administrators=True))
