"""A one-row query for the few places where SQLAlchemy's own work would cost more than the query does."""

import sqlite3
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Select
from sqlalchemy.dialects.sqlite.pysqlite import dialect as sqlite_dialect

from quizapp.store.database import Database, raise_if_unavailable

_SQLITE = sqlite_dialect(paramstyle="named")


class Lookup:
    """Made once, at import. Its parameters must be plain strings or integers."""

    def __init__(self, query: "Select[*tuple[Any, ...]]") -> None:
        self._query = query
        compiled = query.compile(dialect=_SQLITE)
        self._sql = str(compiled)
        self._constants = {
            name: bind.value for bind, name in compiled.bind_names.items() if not bind.required
        }
        self._readers = [
            column.type.dialect_impl(_SQLITE).result_processor(_SQLITE, None)
            for column in query.selected_columns
        ]

    def first(self, database: Database, parameters: Mapping[str, str | int]) -> Sequence[Any] | None:
        if not database.is_sqlite:
            return database.first(self._query, parameters)
        try:
            pooled = database.engine.raw_connection()
            try:
                driver: Any = pooled.dbapi_connection
                rows = driver.execute(self._sql, {**self._constants, **parameters}).fetchall()
            finally:
                pooled.close()
        except sqlite3.Error as error:
            raise_if_unavailable(error)
            raise
        if not rows:
            return None
        return [read(cell) if read else cell for read, cell in zip(self._readers, rows[0], strict=True)]
