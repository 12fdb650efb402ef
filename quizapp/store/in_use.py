"""Keeps a restore and a running server from using one data folder at the same time.

The lock is SQLite's own, on a file of its own: it works on every system, many servers can share it,
and it goes with a process that is killed.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from quizapp.store.errors import StoreError
from quizapp.store.location import Location


@contextmanager
def folder_in_use(location: Location, *, alone: bool = False) -> Iterator[None]:
    location.make_folder()
    location.lock_file.touch()
    with closing(sqlite3.connect(location.lock_file, timeout=0.5, isolation_level=None)) as lock:
        try:
            lock.execute("BEGIN EXCLUSIVE" if alone else "BEGIN")
            lock.execute("SELECT count(*) FROM sqlite_master").fetchall()
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise StoreError(f"Cannot use the data folder {location.folder}: {error}.") from error
            if alone:
                raise StoreError("quizapp is running on this data. Stop it, then try again.") from error
            raise StoreError("This data is being restored or moved. Try again when that ends.") from error
        yield
