"""Open an installation's database, bringing it up to this release first."""

import sqlite3
from contextlib import closing

from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from quizapp.store.backup import keep_copy
from quizapp.store.database import Database, driver_of
from quizapp.store.errors import StoreError, cause_of, naming_the_cause
from quizapp.store.location import Location
from quizapp.store.revisions import known_revisions, stored_revision, upgrade

OLDEST_SQLITE = (3, 35)  # The first with RETURNING.
_MIGRATION_LOCK = 0x7175697A
_WAIT_FOR_ANOTHER_MIGRATION = 600.0


def open_database(location: Location | None = None, patience: float = 5.0) -> Database:
    location = location or Location.from_environment()
    if location.database_url is None and sqlite3.sqlite_version_info < OLDEST_SQLITE:
        raise StoreError(
            f"This Python uses SQLite {sqlite3.sqlite_version}, and quizapp needs "
            f"{'.'.join(map(str, OLDEST_SQLITE))} or newer. Install a Python that brings its own SQLite, as "
            "those from python.org, uv and conda do, or set QUIZAPP_DATABASE_URL to use PostgreSQL."
        )
    location.make_folder()
    migrate(location)
    return Database(location, patience)


@naming_the_cause()
def migrate(location: Location, back_up: bool = True) -> bool:
    """Whether this process migrated. All the steps are one transaction, so a crash leaves the old data."""
    try:
        with closing(Database(location, _WAIT_FOR_ANOTHER_MIGRATION)) as database:
            return _migrate(database, back_up)
    except DBAPIError as error:
        raise StoreError(f"The data could not be upgraded, and is as it was: {cause_of(error)}") from error


def _migrate(database: Database, back_up: bool) -> bool:
    latest = known_revisions()[-1]
    with database.read() as connection:
        if stored_revision(connection) == latest:
            return False
        if database.is_sqlite:
            # Altering a table means dropping it, which must not cascade. The switch is ignored inside
            # a transaction. This is the only connection so far, so the write below gets it.
            driver_of(connection).rollback()
            driver_of(connection).execute("PRAGMA foreign_keys=OFF")
    with database.write() as connection:
        if not database.is_sqlite:
            connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
        revision = stored_revision(connection)
        if revision == latest:
            return False
        if revision is not None and back_up:
            keep_copy(database.location, f"before-upgrade-from-{revision}")
        upgrade(connection)
        if database.is_sqlite and connection.execute(text("PRAGMA foreign_key_check")).first():
            raise StoreError("The upgrade would leave rows that refer to nothing, so it was undone.")
        return True
