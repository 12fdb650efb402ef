"""Whether this process can do its job."""

from sqlalchemy import false, select

from quizapp.store.database import Database
from quizapp.store.tables.learners import learners


def check_store(database: Database) -> None:
    """Raises StoreError if the database does not answer, or has been made read-only."""
    # It locks no row, but a read-only PostgreSQL refuses it.
    database.first(select(learners.c.id).where(false()).with_for_update())
