"""Read and write transactions that behave alike on SQLite and PostgreSQL."""

import sqlite3
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Executable, Row, exc

from quizapp.store.engines import postgres_engine, sqlite_engine
from quizapp.store.errors import StoreError, StoreUnavailable
from quizapp.store.location import Location
from quizapp.store.turns import Turn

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
_DRIVER_ERRORS = (exc.DBAPIError, exc.TimeoutError, sqlite3.Error)
_MOST_IDLE = 32


class Database:
    """One for each process, shared by its threads. `patience` is how many seconds to wait for a lock."""

    def __init__(self, location: Location, patience: float = 5.0) -> None:
        self.location = location
        self.patience = patience
        self.is_sqlite = location.database_url is None
        if location.database_url is None:
            self.engine = sqlite_engine(location.sqlite_file, patience)
        else:
            self.engine = postgres_engine(location.database_url, patience)
        # SQLite's own wait for a lock sleeps and polls; queueing here hands over at once.
        self._write_lock = threading.Lock()
        self._thread = threading.local()
        self.turn = Turn()
        # SQLAlchemy's pool takes longer to lend a connection than SQLite takes to answer on it.
        self._idle: list[Connection] = []

    def first(
        self, statement: Executable, parameters: Mapping[str, Any] | None = None
    ) -> "Row[*tuple[Any, ...]] | None":
        """The first row of one query, without the cost of opening a transaction for it."""
        with self.borrow() as connection:
            return connection.execute(statement, parameters).first()

    def borrow(self) -> "_Loan":
        """A connection with no transaction begun. Nothing is committed."""
        return _Loan(self)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Every query inside sees the same moment. Nothing is committed."""
        with self.borrow() as connection:
            if self.is_sqlite:
                driver_of(connection).execute("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection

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
            with self.borrow() as connection:
                if self.is_sqlite:
                    driver_of(connection).execute("BEGIN IMMEDIATE")
                yield connection
                self.turn.give_up()  # Others can work while this waits for the disk.
                # SQLAlchemy knows of no transaction if only prepared statements have run.
                (connection if connection.in_transaction() else driver_of(connection)).commit()
        finally:
            self._thread.writing = False
            if self.is_sqlite:
                self._write_lock.release()

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()
        self.engine.dispose()

    def _take(self) -> Connection:
        try:
            return self._idle.pop()
        except IndexError:
            return self.engine.connect()

    def _put_back(self, connection: Connection) -> None:
        if not self.is_sqlite or connection.invalidated or len(self._idle) >= _MOST_IDLE:
            connection.close()
            return
        if connection.get_transaction():
            connection.rollback()
        # SQLAlchemy does not know of a transaction that was begun on the driver, or whose commit failed.
        if (driver := driver_of(connection)).in_transaction:
            driver.rollback()
        self._idle.append(connection)


class _Loan:
    __slots__ = ("_connection", "_database")

    def __init__(self, database: Database) -> None:
        self._database = database

    def __enter__(self) -> Connection:
        try:
            self._connection = self._database._take()
        except _DRIVER_ERRORS as error:
            raise_if_unavailable(error)
            raise
        return self._connection

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        try:
            self._database._put_back(self._connection)
        except _DRIVER_ERRORS as later:
            raise_if_unavailable(later)
            raise
        if isinstance(error, _DRIVER_ERRORS):
            raise_if_unavailable(error)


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
    elif isinstance(error, exc.OperationalError):
        state = getattr(cause, "sqlstate", None) or ""
        if state == "53100":
            raise StoreUnavailable("The database server's disk is full.") from error
        if state.startswith(("40", "55")):
            raise StoreUnavailable(_LOCKED) from error
        raise StoreUnavailable("The database server cannot be reached.") from error
