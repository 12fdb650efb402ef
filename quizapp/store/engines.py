"""Engine set-up for SQLite and PostgreSQL."""

import sqlite3
import time
from pathlib import Path
from typing import Any

from pydantic_core import from_json, to_json
from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.exc import ArgumentError

from quizapp.store.errors import StoreError

READ_ONLY = "25006"  # PostgreSQL's code for a write that a standby, or a server set to read only, refuses.

_SHARED: dict[str, Any] = {
    # Parameters would carry typed answers and password hashes into the log.
    "hide_parameters": True,
    # Several times as quick as the standard library's, above all with the model's floats.
    "json_serializer": lambda value: to_json(value).decode(),
    "json_deserializer": from_json,
}


def sqlite_engine(file: Path, patience: float) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(file)),
        # The driver's own BEGIN is deferred and skips DDL, so Database says BEGIN itself.
        connect_args={"timeout": patience, "isolation_level": None, "check_same_thread": False},
        # More than a server has threads, so that nobody waits for a connection.
        pool_size=32,
        max_overflow=-1,
        pool_use_lifo=True,
        **_SHARED,
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _record: object) -> None:
        _use_write_ahead_log(connection, patience)
        connection.execute("PRAGMA synchronous=FULL")
        connection.execute("PRAGMA foreign_keys=ON")

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection, patience: float) -> None:
    # When two processes switch a new file at once, SQLite refuses one without waiting.
    give_up = time.monotonic() + patience
    while True:
        try:
            connection.execute("PRAGMA journal_mode=WAL")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > give_up:
                raise
            time.sleep(0.02)


def postgres_engine(address: str, patience: float) -> Engine:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgresql", "postgres"):
        raise StoreError(
            "The database address must look like postgresql://user:password@host/database. "
            "To use SQLite, leave QUIZAPP_DATABASE_URL unset."
        )
    if "@" in (url.host or ""):
        # The rest of the password would be taken for the host, which errors name.
        raise StoreError("In the database address, write an @ in the password as %40.")
    try:
        engine = create_engine(
            url.set(drivername="postgresql+psycopg"),
            connect_args={
                "application_name": "quizapp",  # How a restore sees that a server is running.
                "connect_timeout": 10,
                "client_encoding": "utf8",
                "prepare_threshold": None,  # A pooler may run the next statement on another connection.
            },
            pool_pre_ping=True,  # A connection that was dropped while idle is replaced before it is used.
            pool_use_lifo=True,
            pool_size=10,
            max_overflow=14,
            pool_timeout=patience,
            **_SHARED,
        )
    except ImportError as error:
        raise StoreError('PostgreSQL needs its driver: pip install "psycopg[binary]"') from error

    @event.listens_for(engine, "handle_error")
    def reconnect_if_read_only(context: ExceptionContext) -> None:
        # After a failover the same address leads to a server that takes writes, but only a new connection.
        if getattr(context.original_exception, "sqlstate", None) == READ_ONLY:
            context.is_disconnect = True

    return engine
