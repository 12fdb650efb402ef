"""Open an installation's database, bringing it up to this release first."""

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from quizapp.resources import shipped_folder
from quizapp.store.database import Database, driver_of
from quizapp.store.errors import StoreError
from quizapp.store.location import Location

MIGRATIONS = shipped_folder("migrations")
_MIGRATION_LOCK = 0x7175697A
_WAIT_FOR_ANOTHER_MIGRATION = 600.0


def open_database(location: Location | None = None, patience: float = 5.0) -> Database:
    location = location or Location.from_environment()
    location.make_folder()
    migrate(location)
    return Database(location, patience)


def known_revisions(migrations: Path = MIGRATIONS) -> list[str]:
    """Read from the file names, so that a start with nothing to do never imports Alembic."""
    return sorted(file.name[:4] for file in (migrations / "versions").glob("[0-9][0-9][0-9][0-9]_*.py"))


def stored_revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    revision: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return revision


def migrate(location: Location, migrations: Path = MIGRATIONS) -> bool:
    """Whether this process migrated. All the steps are one transaction, so a crash leaves the old data."""
    known = known_revisions(migrations)
    database = Database(location, _WAIT_FOR_ANOTHER_MIGRATION)
    try:
        with database.read() as connection:
            if _checked_revision(connection, known) == known[-1]:
                return False
            if database.is_sqlite:
                # Altering a table means dropping it, which must not cascade. The switch is ignored inside
                # a transaction. The pool holds this one connection, so the write below gets it.
                driver_of(connection).rollback()
                driver_of(connection).execute("PRAGMA foreign_keys=OFF")
        with database.write() as connection:
            if not database.is_sqlite:
                connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _MIGRATION_LOCK})
            if _checked_revision(connection, known) == known[-1]:
                return False
            _upgrade(connection, migrations)
            return True
    finally:
        database.close()


def _checked_revision(connection: Connection, known: list[str]) -> str | None:
    revision = stored_revision(connection)
    if revision is not None and revision not in known:
        raise StoreError(
            f"This data was written by a newer release of quizapp (data version {revision}; this release "
            f"knows up to {known[-1]}). Nothing was changed. Upgrade quizapp to open it."
        )
    return revision


def _upgrade(connection: Connection, migrations: Path) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(migrations).replace("%", "%%"))
    command.upgrade(config, "head")
    if connection.dialect.name == "sqlite" and connection.execute(text("PRAGMA foreign_key_check")).first():
        raise StoreError("The upgrade would leave rows that refer to nothing, so it was undone.")
