"""Read and write transactions that behave alike on SQLite and PostgreSQL."""

import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Executable, Row, exc

from quizapp.store.engines import READ_ONLY, postgres_engine, sqlite_engine
from quizapp.store.errors import DatabaseLocked, DiskFull, StoreError, StoreUnavailable
from quizapp.store.location import Location
from quizapp.store.waiting import Writers

_BEFORE_THE_REPLY = 0.9  # of the patience, so that a refusal has arrived by the end of it
_ONE_TRY = 0.003  # seconds
_SQLITE_LOCKED = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL)
_SQLITE_FULL = {
    sqlite3.SQLITE_FULL: "The server's disk is full.",
    sqlite3.SQLITE_IOERR: "The server's disk is full or failing.",
}
_SQLITE_PASSING_FAULTS = {
    sqlite3.SQLITE_READONLY: "The database file cannot be written to.",
    sqlite3.SQLITE_CANTOPEN: "The database file cannot be opened.",
}


class Database:
    """One for each process, shared by its threads. `patience` is how many seconds to wait for a lock."""

    def __init__(self, location: Location, patience: float = 5.0) -> None:
        self.location = location
        self.patience = patience
        self._longest_wait = patience * _BEFORE_THE_REPLY
        self.is_sqlite = location.database_url is None
        if location.database_url is None:
            self.engine = sqlite_engine(location.sqlite_file, self._longest_wait)
            self._begin_read = "BEGIN"
        else:
            self.engine = postgres_engine(location.database_url, patience)
            self._begin_read = f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; {_lock_timeout(patience)}"
        # On PostgreSQL a waiting write holds one of the pool's connections, and readers need some.
        self.writers = Writers(most_waiting=64 if self.is_sqlite else 16)
        # SQLite's own wait for a lock sleeps and polls; queueing here hands over at once.
        self._write_lock = threading.Lock()
        self._thread = threading.local()

    def first(
        self, statement: Executable, parameters: Mapping[str, Any] | None = None
    ) -> "Row[*tuple[Any, ...]] | None":
        # One statement is a transaction by itself. On PostgreSQL, `read` also limits its wait for a lock.
        with self._connection() if self.is_sqlite else self.read() as connection:
            return connection.execute(statement, parameters).first()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Every query inside sees the same moment. Nothing is committed."""
        with self._connection() as connection:
            connection.exec_driver_sql(self._begin_read)
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """Commits durably on leaving, or rolls back on an exception.

        SQLite has one writer at a time. PostgreSQL has many, so select `with_for_update()`
        any row whose new value depends on its old one.
        """
        if getattr(self._thread, "writing", False):
            raise RuntimeError("A write is already open on this thread: pass its connection on.")
        seconds = self.writers.seconds_to_wait(self._longest_wait)
        transaction = self._sqlite_write(seconds) if self.is_sqlite else self._postgres_write(seconds)
        self._thread.writing = True
        try:
            with self.writers.one_more(), transaction as connection:
                yield connection
                _commit(connection)
                self.writers.committed_at = time.monotonic()
        except DatabaseLocked:
            self.writers.locked_out_at = time.monotonic()
            raise
        except DiskFull:
            self.writers.disk_full_at = time.monotonic()
            raise
        finally:
            self._thread.writing = False

    def close(self) -> None:
        """Closes the idle connections. The next transaction opens a new one."""
        self.engine.dispose()

    @contextmanager
    def _sqlite_write(self, seconds: float) -> Iterator[Connection]:
        """The wait for this process's other writers and the wait for other processes share `seconds`."""
        give_up = time.monotonic() + seconds
        if not self._write_lock.acquire(timeout=seconds):
            raise DatabaseLocked
        try:
            with self._connection() as connection:
                self._begin_by(connection, give_up)
                yield connection
        finally:
            self._write_lock.release()

    def _begin_by(self, connection: Connection, give_up: float) -> None:
        """In many short waits, or a busy worker beside this one could keep the lock for seconds."""
        driver = driver_of(connection)
        driver.execute(f"PRAGMA busy_timeout = {_milliseconds(min(_ONE_TRY, give_up - time.monotonic()))}")
        try:
            while True:
                try:
                    connection.exec_driver_sql("BEGIN IMMEDIATE")
                    return
                except exc.OperationalError as error:
                    if _sqlite_code(error.orig) != sqlite3.SQLITE_BUSY or time.monotonic() >= give_up:
                        raise
        finally:
            driver.execute(f"PRAGMA busy_timeout = {_milliseconds(self._longest_wait)}")

    @contextmanager
    def _postgres_write(self, seconds: float) -> Iterator[Connection]:
        with self._connection() as connection:
            connection.exec_driver_sql(_lock_timeout(seconds))
            yield connection

    @contextmanager
    def _connection(self) -> Iterator[Connection]:
        try:
            with self.engine.connect() as connection:
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            raise_if_unavailable(error)
            raise


def _lock_timeout(seconds: float) -> str:
    """Set for each transaction, since a pooler such as PgBouncer keeps nothing between two of them."""
    return f"SET LOCAL lock_timeout = {_milliseconds(seconds)}"


def _sqlite_code(error: BaseException | None) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _milliseconds(seconds: float) -> int:
    return max(1, round(seconds * 1000))  # To PostgreSQL, 0 means for ever.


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
        code = _sqlite_code(cause)
        if code in _SQLITE_LOCKED:
            raise DatabaseLocked from error
        if code in _SQLITE_FULL:
            raise DiskFull(_SQLITE_FULL[code]) from error
        if code in _SQLITE_PASSING_FAULTS:
            raise StoreUnavailable(_SQLITE_PASSING_FAULTS[code]) from error
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            raise StoreError(
                "The database file is damaged. `quizapp restore` brings back a backup."
            ) from error
    elif isinstance(error, exc.TimeoutError):
        raise DatabaseLocked from error
    elif getattr(cause, "sqlstate", None) == READ_ONLY:
        raise StoreUnavailable("The database can only be read just now.") from error
    elif isinstance(error, exc.OperationalError):
        state = getattr(cause, "sqlstate", None) or ""
        if state == "53100":
            raise DiskFull("The database server's disk is full.") from error
        if state.startswith(("40", "55")):
            raise DatabaseLocked from error
        raise StoreUnavailable("The database server cannot be reached.") from error
