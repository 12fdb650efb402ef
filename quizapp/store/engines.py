"""Engine set-up for SQLite and PostgreSQL."""

import sqlite3
import time
from pathlib import Path
from typing import Any

from pydantic_core import from_json
from sqlalchemy import URL, Engine, NullPool, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from quizapp.store.errors import StoreError
from quizapp.store.json_text import write_json

_SHARED: dict[str, Any] = {
    # Parameters would carry typed answers and password hashes into the log.
    "hide_parameters": True,
    # Several times as quick as the standard library's, above all with the model's floats.
    "json_serializer": write_json,
    "json_deserializer": from_json,
}


def sqlite_engine(file: Path, patience: float) -> Engine:
    engine = create_engine(
        URL.create("sqlite", database=str(file)),
        # The driver's own BEGIN is deferred and skips DDL, so Database says BEGIN itself.
        connect_args={"timeout": patience, "isolation_level": None, "check_same_thread": False},
        poolclass=NullPool,  # Database keeps them.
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
        return create_engine(
            url.set(drivername="postgresql+psycopg"),
            connect_args={
                "application_name": "quizapp",  # How a restore sees that a server is running.
                "connect_timeout": 10,
                "client_encoding": "utf8",
                "options": f"-c lock_timeout={round(patience * 1000)} {url.query.get('options', '')}",
            },
            pool_use_lifo=True,
            pool_size=10,
            max_overflow=14,
            pool_timeout=patience,
            **_SHARED,
        )
    except ImportError as error:
        raise StoreError('PostgreSQL needs its driver: pip install "psycopg[binary]"') from error
