"""Whether this process can do its job."""

from sqlalchemy import select

from quizapp.store.database import Database
from quizapp.store.tables.learners import learners


def check_store(database: Database) -> None:
    """Raises StoreError if the database does not answer."""
    database.first(select(learners.c.id).limit(1))
