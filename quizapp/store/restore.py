"""Putting other data in an installation's place: a backup, or SQLite's data into PostgreSQL."""

from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import Connection, text

from quizapp.store.backup import check_soundness, copy_sqlite, keep_copy, new_backup_path
from quizapp.store.copying import copy_rows, count_rows, stored_tables
from quizapp.store.database import Database
from quizapp.store.errors import StoreError, StoreUnavailable, cause_of, naming_the_cause
from quizapp.store.in_use import folder_in_use
from quizapp.store.location import Location
from quizapp.store.migrate import migrate, open_database
from quizapp.store.revisions import stored_revision
from quizapp.store.schema import all_tables

# A server fills these merely by starting.
_BOOKKEEPING = ("installation", "invitations", "site_acts", "throttles")
_OTHER_SERVERS = text(
    "SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() "
    "AND application_name = 'quizapp' AND pid <> pg_backend_pid()"
)


@naming_the_cause()
def restore(location: Location, file: Path) -> Path | None:
    """Returns where the replaced data is kept, if there was any."""
    with (
        folder_in_use(location, alone=True),
        TemporaryDirectory(prefix=".restore-", dir=location.folder) as name,
    ):
        staged = Location(Path(name))
        _stage(file, staged)
        return _into_postgres(staged, location) if location.database_url else _into_sqlite(staged, location)


@naming_the_cause()
def move_to_postgres(folder: Path, database_url: str) -> dict[str, int]:
    """Returns each table's count, the same on both sides. The SQLite file stays where it is."""
    origin = Location(folder)
    if not origin.sqlite_file.exists():
        raise StoreError(f"There is no SQLite data in {folder}. Is QUIZAPP_DATA_DIR right?")
    with (
        folder_in_use(origin, alone=True),
        closing(open_database(Location(folder, database_url))) as postgres,
        closing(open_database(origin)) as sqlite,
        sqlite.read() as source,
        postgres.write() as target,
    ):
        _refuse_if_served(target)
        if any(count_rows(target, table) for table in all_tables() if table.name not in _BOOKKEEPING):
            raise StoreError("That PostgreSQL database already holds quizapp data. Give an empty one.")
        return copy_rows(source, target)


def _stage(file: Path, staged: Location) -> None:
    """Check and upgrade a copy, so that neither the backup nor the live data is touched by a bad one."""
    not_ours = StoreError(f"{file} is not a quizapp backup. Nothing was changed.")
    with file.open("rb") as stream:
        if stream.read(16) != b"SQLite format 3\x00":
            raise not_ours
    try:
        copy_sqlite(file, staged.sqlite_file)
    except StoreError as error:
        raise StoreError(f"{error} Nothing was changed.") from error
    check_soundness(staged.sqlite_file, str(file))
    with closing(Database(staged)) as database:
        with database.read() as connection:
            if stored_revision(connection) is None:
                raise not_ours
        migrate(staged, back_up=False)
        with database.read() as connection:
            found = stored_tables(connection)
    for table in all_tables():
        if table.name not in found or set(table.c.keys()) - set(found[table.name].c.keys()):
            raise StoreError(f"{file} lacks some or all of the table {table.name}. Nothing was changed.")


def _into_sqlite(staged: Location, location: Location) -> Path | None:
    live, kept = location.sqlite_file, None
    if live.exists():
        try:
            check_soundness(live, "The live data")
        except StoreUnavailable:
            raise
        except StoreError:
            # It cannot be copied as a database, but someone may yet salvage it.
            kept = new_backup_path(location, "damaged")
            for suffix in ("-wal", "-shm", ""):
                if (part := Path(f"{live}{suffix}")).exists():
                    part.replace(f"{kept}{suffix}")
        else:
            try:
                kept = keep_copy(location, "before-restore")
                copy_sqlite(staged.sqlite_file, live)
            except StoreError as error:
                raise StoreError(f"Could not restore: {cause_of(error)}. The data is as it was.") from error
            return kept
    copy_sqlite(staged.sqlite_file, live)
    return kept


def _into_postgres(staged: Location, location: Location) -> Path:
    with closing(open_database(location)) as live, closing(Database(staged)) as backup:
        with backup.read() as source, live.write() as target:
            _refuse_if_served(target)
            kept = keep_copy(location, "before-restore")
            copy_rows(source, target)
        return kept


def _refuse_if_served(connection: Connection) -> None:
    # A connection that we have just closed can be listed for a moment longer.
    for _ in range(20):
        if not connection.scalar(_OTHER_SERVERS):
            return
        connection.execute(text("SELECT pg_sleep(0.05), pg_stat_clear_snapshot()"))
    raise StoreError("quizapp is running on this database. Stop it on every machine, then try again.")
