"""Read and write transactions that behave alike on SQLite and PostgreSQL."""

import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from sqlalchemy import Connection, Executable, Row, exc

from quizapp.store.engines import READ_ONLY, postgres_engine, sqlite_engine
from quizapp.store.errors import StoreError, StoreUnavailable
from quizapp.store.location import Location

_LOCKED = "The database is busy."
_SQLITE_PASSING_FAULTS = {
    sqlite3.SQLITE_BUSY: _LOCKED,
    sqlite3.SQLITE_LOCKED: _LOCKED,
    sqlite3.SQLITE_PROTOCOL: _LOCKED,
    sqlite3.SQLITE_FULL: "The server's disk is full.",
    sqlite3.SQLITE_IOERR: "The server's disk is full or failing.",
    sqlite3.SQLITE_READONLY: "The database file cannot be written to.",
    sqlite3.SQLITE_CANTOPEN: "The database file cannot be opened.",
}


class Database:
    """One for each process, shared by its threads. `patience` is how many seconds to wait for a lock."""

    def __init__(self, location: Location, patience: float = 5.0) -> None:
        self.location = location
        self.patience = patience
        self.is_sqlite = location.database_url is None
        if location.database_url is None:
            self.engine = sqlite_engine(location.sqlite_file, patience)
            self._begin_read, self._begin_write = "BEGIN", "BEGIN IMMEDIATE"
        else:
            self.engine = postgres_engine(location.database_url, patience)
            # Set for each transaction, since a pooler such as PgBouncer keeps nothing between two of them.
            self._begin_write = f"SET LOCAL lock_timeout = {round(patience * 1000)}"
            self._begin_read = f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {self._begin_write}"
        # SQLite's own wait for a lock sleeps and polls; queueing here hands over at once.
        self._write_lock = threading.Lock()
        self._thread = threading.local()

    def first(
        self, statement: Executable, parameters: Mapping[str, Any] | None = None
    ) -> "Row[*tuple[Any, ...]] | None":
        with self.read() as connection:
            return connection.execute(statement, parameters).first()

    def read(self) -> AbstractContextManager[Connection]:
        """Every query inside sees the same moment. Nothing is committed."""
        return self._transaction(self._begin_read)

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits durably on leaving, or rolls back on an exception.

        SQLite has one writer at a time. PostgreSQL has many, so select `with_for_update()`
        any row whose new value depends on its old one.
        """
        if getattr(self._thread, "writing", False):
            raise RuntimeError("A write is already open on this thread: pass its connection on.")
        if self.is_sqlite and not self._write_lock.acquire(timeout=self.patience):
            raise StoreUnavailable(_LOCKED)
        self._thread.writing = True
        try:
            with self._transaction(self._begin_write) as connection:
                yield connection
                _commit(connection)
        finally:
            self._thread.writing = False
            if self.is_sqlite:
                self._write_lock.release()

    def close(self) -> None:
        """Closes the idle connections. The next transaction opens a new one."""
        self.engine.dispose()

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                connection.exec_driver_sql(begin)
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            raise_if_unavailable(error)
            raise


def _commit(connection: Connection) -> None:
    try:
        connection.commit()
    except exc.DBAPIError:
        # SQLite keeps a transaction open when its commit fails, and the pool would lend it out like that.
        connection.invalidate()
        raise


def driver_of(connection: Connection) -> Any:
    return connection.connection.dbapi_connection


def raise_if_unavailable(error: Exception) -> None:
    """Tell a fault of the machine, which passes, from a fault in our SQL, which does not."""
    cause = getattr(error, "orig", error)
    if isinstance(cause, sqlite3.Error):
        code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        if code in _SQLITE_PASSING_FAULTS:
            raise StoreUnavailable(_SQLITE_PASSING_FAULTS[code]) from error
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise StoreError(
                "The database file is damaged. `quizapp restore` brings back a backup."
            ) from error
    elif isinstance(error, exc.TimeoutError):
        raise StoreUnavailable(_LOCKED) from error
    elif getattr(cause, "sqlstate", None) == READ_ONLY:
        raise StoreUnavailable("The database can only be read just now.") from error
    elif isinstance(error, exc.OperationalError):
        state = getattr(cause, "sqlstate", None) or ""
        if state == "53100":
            raise StoreUnavailable("The database server's disk is full.") from error
        if state.startswith(("40", "55")):
            raise StoreUnavailable(_LOCKED) from error
        raise StoreUnavailable("The database server cannot be reached.") from error
