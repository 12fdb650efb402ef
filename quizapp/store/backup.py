"""A backup is one SQLite file, whichever database it was taken from."""

import os
import sqlite3
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from quizapp.store.copying import copy_rows
from quizapp.store.database import Database, raise_if_unavailable
from quizapp.store.errors import StoreError, naming_the_cause
from quizapp.store.location import Location
from quizapp.store.revisions import stored_revision, upgrade


@naming_the_cause()
def back_up(location: Location, file: Path) -> None:
    """One moment's data, taken without stopping writers. `file` is replaced whole or not at all."""
    file = file.resolve()
    if file.parent == location.folder.resolve() and location.is_own_file(file.name):
        raise StoreError(f"{file} is part of the live data. Choose another name for the backup.")
    if not file.parent.is_dir():
        raise StoreError(f"The folder {file.parent} does not exist.")
    if file.exists() and not file.is_file():
        raise StoreError(f"{file} is not an ordinary file. Give a file name for the backup.")
    with TemporaryDirectory(prefix=".quizapp-partial-", dir=file.parent) as folder:
        copy = Location(Path(folder))
        if location.database_url:
            _copy_postgres(location, copy)
        elif location.sqlite_file.exists():
            copy_sqlite(location.sqlite_file, copy.sqlite_file)
        else:
            raise StoreError(f"There is no data in {location.folder} yet. Is QUIZAPP_DATA_DIR right?")
        with closing(sqlite3.connect(copy.sqlite_file)) as connection:
            connection.execute("PRAGMA journal_mode=DELETE")  # So that it opens from a read-only disk.
        check_soundness(copy.sqlite_file, "The live data")
        copy.sqlite_file.chmod(0o600)
        with copy.sqlite_file.open("rb+") as written:
            os.fsync(written.fileno())
        copy.sqlite_file.replace(file)
    _sync_folder(file.parent)


def keep_copy(location: Location, reason: str) -> Path:
    file = new_backup_path(location, reason)
    back_up(location, file)
    return file


def new_backup_path(location: Location, reason: str) -> Path:
    location.backups.mkdir(parents=True, exist_ok=True)
    return location.backups / f"{datetime.now(UTC):%Y%m%d-%H%M%S-%f}-{reason}.sqlite3"


def copy_sqlite(source: Path, target: Path) -> None:
    """One read transaction on the source and one write transaction on the target."""
    try:
        with closing(sqlite3.connect(source)) as origin, closing(sqlite3.connect(target)) as copy:
            origin.backup(copy, progress=_give_up_if_locked)
    except sqlite3.Error as error:
        # Even reading needs room, for the -shm file.
        is_io = getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_IOERR
        hint = " Is one of the disks full?" if is_io else ""
        raise StoreError(f"Could not copy {source}: {error}.{hint}") from error


def check_soundness(file: Path, called: str) -> None:
    try:
        with closing(sqlite3.connect(file)) as connection:
            sound = connection.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
            sound = sound and connection.execute("PRAGMA foreign_key_check").fetchone() is None
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        raise_if_unavailable(error)
        sound = False
    if not sound:
        raise StoreError(f"{called} is damaged or incomplete. Nothing was changed.")


def _give_up_if_locked(status: int, remaining: int, total: int) -> None:
    # The driver would try again for ever.
    if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        raise sqlite3.OperationalError("another program has the database locked")


def _copy_postgres(location: Location, copy: Location) -> None:
    with closing(Database(location)) as live, closing(Database(copy)) as fresh, live.read() as source:
        revision = stored_revision(source)
        if revision is None:
            raise StoreError("That PostgreSQL database holds no quizapp data yet.")
        with fresh.write() as target:
            upgrade(target, revision)
            copy_rows(source, target)


def _sync_folder(folder: Path) -> None:
    if os.name != "nt":
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
